/* Weighing the explanations of a pixel's color. See
 * core/matting/alpha/mixture.h.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/isa.h"

/* One explanation: the color lies near a line segment, along which α runs from
 * `alpha` to `alpha` + `range`. A pure color is a segment with no length.
 * Vectors are whitened, so that distances are in standard deviations. */
typedef struct
{
  float whitening[6];
  float start[3];
  float along[3];

  /* A color's place along the segment is `project` · (color - `start`) +
   * `bias`. */
  float project[3], bias;
  float alpha, range;
  float variance; /* of α, if this explanation is the right one */
  float weight;
} GfExplanation;

enum
{
  GF_BATCH = 256
};

/* Pixels, and the sums of weight, weight · α and weight · α² for each. */
typedef struct
{
  float color[3][GF_BATCH];
  float chance[GF_BATCH],
      softness[GF_BATCH]; /* see core/matting/alpha/odds.h */
  float share[GF_BATCH];  /* how much the explanations at hand count */
  float sums[3][GF_BATCH];
  int count;
} GfBatch;

typedef struct
{
  /* Adds to the batch's sums. */
  void (*weigh) (const GfExplanation *explanations, int count, GfBatch *batch);
} GfMixtureKernels;

GF_DECLARE_KERNELS (GfMixtureKernels, gf_mixture_kernels);
