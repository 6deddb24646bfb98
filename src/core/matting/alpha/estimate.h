/* α for an overview, around an outline that has been placed. Each pixel's color
 * gives a guess, which is made to agree with its neighbors. The band in which
 * that happens is narrow on a hard edge and wide in hair.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/alpha/mixture.h"
#include "core/matting/overview.h"

/* A radius of fewer of the overview's pixels is enforced at full size. */
enum
{
  GF_SMALL_RADIUS = 8
};

/* One channel each, with the overview's rectangle. */
typedef struct
{
  /* Each pixel's distance from the outline, positive in the subject. */
  GfImage offsets;

  /* 0 or 1 where α must be that, and anything between where it is free. */
  GfImage limits;

  /* See core/matting/alpha/hair.h. gf_estimate() finds it. */
  GfImage hairiness;

  /* For a trimap, how much wider than elsewhere its gray is. That much of it
   * may be soft, whatever the outline. Otherwise this has no data. */
  GfImage slack;
} GfOutline;

typedef struct
{
  GfOverview overview;
  GfOutline outline;
  GfImage belief;
  GfImage alpha;
  const GfMixture *mixture;
  GfImage strands; /* see core/matting/strands.h */
} GfEstimate;

/* The two ways to come by an outline. A trimap has only 0, ½ and 1. */
GfOutline gf_outline_of_trimap (GfTask *task, const GfOverview *overview);
GfOutline gf_outline_of_rough_mask (GfTask *task, const GfOverview *overview,
                                    int radius);

GfEstimate gf_estimate (GfTask *task, const GfOverview *overview,
                        const GfOutline *outline);

/* Minimizes αᵀLα + Σ (α - mean)² / variance, to scale, for the two channels of
 * `guess`, which it overwrites. Known pixels get their value. */
void gf_smooth_guess (GfTask *task, const GfImage *photo, const GfImage *belief,
                      const GfImage *guess, int steps, const GfImage *alpha);

/* The matte at full size. It differs from `mask` only within `radius` of a soft
 * pixel or a step; with no radius, only in the soft pixels. */
const GfSparse *gf_estimate_enlarge (GfTask *task, const GfEstimate *estimate,
                                     const GfSource *photo,
                                     const GfSparse *mask, int radius);

/* The same for a part of a trimap, in place, with no loose strands. Of the
 * estimate it needs only the overview, the belief, α and the mixture. */
void gf_estimate_enlarge_part (GfTask *task, const GfEstimate *estimate,
                               const GfSource *photo, const GfImage *part);
