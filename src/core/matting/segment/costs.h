/* What an outline costs: little where the photo has edges and where its colors
 * change sides, as in GrabCut (Rother and others, 2004).
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/overview.h"
#include "core/matting/segment/min-cut.h"

/* The edge cost for gf_min_cut(): low across the edges of an overview's photo.
 */
GfImage gf_edge_cost (GfTask *task, const GfImage *photo);

/* What each pixel's color says of its side, as a data cost. `limits` is 0 or 1
 * where that is certain, and ½ elsewhere. For `weight` see alpha/mixture.h,
 * and for `stray` alpha/odds.h. */
GfImage gf_color_cost (GfTask *task, const GfImage *photo,
                       const GfImage *limits, const GfImage *weight,
                       const GfImage *stray);

/* A cut is drawn to short outlines, so it rounds corners and drops thin parts.
 * This makes it cheaper where it runs along the contours of `depth`, a signed
 * distance, by the given share of the edge cost. */
void gf_favor_shape (const GfImage *depth, const GfImage *edge_cost,
                     float share, const GfImage *data_cost);

/* A data cost that favors the subject in thin black lines. A drawing's outline
 * belongs to it, though the paper is the same on both sides. */
GfImage gf_ink_cost (GfTask *task, const GfImage *photo);
