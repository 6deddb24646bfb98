/* One connected outline, placed where the photo has edges and where its colors
 * change sides: a minimum cut, as in GrabCut (Rother and others, 2004).
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/overview.h"
#include "core/matting/segment/min-cut.h"

/* How far beyond a pixel gf_outline_ties() looks. */
enum
{
  GF_TIES_REACH = 16
};

/* The ties for gf_min_cut(): weak across the edges of an overview's photo. */
GfImage gf_outline_ties (GfTask *task, const GfImage *photo);

/* What each pixel's color says of its side, as a leaning for gf_min_cut().
 * `limits` is 0 or 1 where that is certain, and anything between elsewhere. For
 * `weight` and `stray`, see core/matting/alpha/mixture.h. */
GfImage gf_color_leaning (GfTask *task, const GfOverview *overview,
                          const GfImage *limits, const GfImage *weight,
                          float stray);

/* A cut is drawn to short outlines, so it rounds corners and drops thin parts.
 * This makes it cheaper where it runs along the contours of `depth`, a signed
 * distance, by the given share of the ties. */
void gf_favor_shape (const GfImage *depth, const GfImage *ties, float share,
                     const GfImage *leaning);

/* A leaning to the subject in thin black lines. A drawing's outline belongs to
 * it, though the paper is the same on both sides. */
GfImage gf_ink_leaning (GfTask *task, const GfImage *photo);

/* The mean of the ties that an outline cuts: about 1 where the photo has no
 * edge, and less the better it lies on edges. */
float gf_outline_weakness (const GfImage *offsets, const GfImage *ties);
