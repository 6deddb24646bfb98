/* Rows of a map, beside the least and the greatest value around each pixel.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/isa.h"

/* A row that is interpolated between two others as it is used, so that it never
 * exists at the full size. */
typedef struct
{
  const float *upper, *lower;
  float share; /* of the lower */
} GfBlendedRow;

typedef struct
{
  GfBlendedRow low, high;
} GfRangeRow;

typedef struct
{
  /* Adds scale · change to the row, and clamps it to the range. */
  void (*confine) (float *row, float scale, GfBlendedRow change,
                   GfRangeRow range, int count);

  /* Pushes each value away from the middle of its range, up to the ends. */
  void (*harden) (const float *soft, GfRangeRow range, float *hard, int count);
} GfRangeKernels;

GF_DECLARE_KERNELS (GfRangeKernels, gf_range_kernels);
