/* The subject's own colors, where the photo shows them blended with the
 * background: F in I = αF + (1 - α)B.
 *
 * This is blur fusion (Forte, 2021). F and B start as their means over a
 * window, and each takes a share of what the equation then leaves unexplained.
 * Passes with ever smaller windows follow. The wide ones are made once, on the
 * overview, and the narrow ones for each tile.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/overview.h"

/* Smooth colors of the two sides, on a coarse grid over a region. */
typedef struct
{
  GfRect region;
  GfImage means; /* B in three channels, and then F */
} GfSideColors;

GfSideColors gf_side_colors (GfTask *task, const GfOverview *overview,
                             const GfImage *alpha);

/* How far beyond a tile gf_foreground() looks, in a picture that is `shrink`
 * times smaller. */
int gf_foreground_reach (GfRect region, int shrink);

/* F or B for `photo`, which is as gf_read_photo() gives it and part of such a
 * picture. */
GfImage gf_foreground (GfTask *task, const GfSideColors *colors, int shrink,
                       const GfImage *photo, const GfImage *alpha,
                       bool of_subject);
