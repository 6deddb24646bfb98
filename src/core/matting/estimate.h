/* α for the overview: a guess from each color, made to agree with its
 * neighbors.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/mixture.h"
#include "core/matting/overview.h"

typedef struct
{
  GfOverview overview;
  GfImage belief;
  GfImage alpha;
  const GfMixture *mixture;
} GfEstimate;

/* Its images are for the caller to fill. */
GfEstimate gf_estimate_new (GfTask *task, const GfOverview *overview);

/* Finds α from the belief, and from samples that have the two channels of
 * `weight`: see gf_mixture_new(). */
void gf_estimate_solve (GfTask *task, GfEstimate *estimate,
                        const GfImage *weight);

/* Minimizes αᵀLα + Σ (α - mean)² / variance, to scale, for the two channels of
 * `guess`, which it overwrites. Known pixels get their value. */
void gf_smooth_guess (GfTask *task, const GfImage *photo, const GfImage *belief,
                      const GfImage *guess, int steps, const GfImage *alpha);

/* The two ways to come by a belief. A trimap has only 0, ½ and 1. */
GfEstimate gf_estimate_from_trimap (GfTask *task, const GfOverview *overview);
GfEstimate gf_estimate_from_rough_mask (GfTask *task,
                                        const GfOverview *overview, int radius);

/* The matte at full size. It differs from `mask` only within `radius` of a soft
 * pixel or a step; with no radius, only in the soft pixels. */
const GfSparse *gf_estimate_enlarge (GfTask *task, const GfEstimate *estimate,
                                     const GfSource *photo,
                                     const GfSparse *mask, int radius);
