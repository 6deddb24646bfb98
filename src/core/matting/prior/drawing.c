/* The part of the picture that a drawing is about.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/prior/drawing.h"

#include <float.h>
#include <math.h>

#include "core/matting/prior/hints.h"

/* As shares of the subject's side: the background that is taken in around it,
 * and the automatic radius. */
#define MARGIN 0.2
#define CARELESS 0.09
#define LEAST_MARGIN 32

/* A thin subject counts as no more than so many times the root of its area. */
#define THINNESS 4.4

/* With no mask, the subject is taken to have this share of the picture's side.
 */
#define USUAL_SHARE 0.75

static double
side_of (GfRect rect)
{
  return sqrt ((double) rect.width * rect.height);
}

/* A mask whose background is a hole in it is framed by that hole. */
static bool
is_inside_out (const GfSparse *mask)
{
  const GfRect picture = mask->source.extent;
  const GfRect hole = gf_sparse_bounds (mask, (GfRange) { 0, 1 - FLT_EPSILON });

  return !gf_rect_is_empty (hole)
         && gf_rect_lies_inside (
             hole, (GfRect) { 1, 1, picture.width - 2, picture.height - 2 });
}

static double
subject_side (const GfSparse *mask)
{
  const GfRect picture = mask->source.extent;
  const GfRange range = gf_sparse_range (mask, picture, 0);
  const float half = (range.low + range.high) / 2;

  if (range.low == range.high)
    return USUAL_SHARE * side_of (picture);
  if (is_inside_out (mask))
    return side_of (gf_sparse_bounds (mask, (GfRange) { 0, half }));
  return fmin (side_of (gf_sparse_bounds (mask, (GfRange) { half, 1 })),
               THINNESS * sqrt (gf_sparse_sum (mask) / range.high));
}

int
gf_automatic_radius (const GfSparse *mask)
{
  return gf_max (3, (int) lround (CARELESS * subject_side (mask)));
}

GfFraming
gf_frame_drawing (const GfDrawing *drawing)
{
  const GfRect picture = drawing->mask->source.extent;
  const bool is_hole = is_inside_out (drawing->mask);
  const double side = subject_side (drawing->mask);
  const int margin = gf_max ((int) (MARGIN * side), LEAST_MARGIN);
  const GfRect drawn = gf_sparse_bounds (
      drawing->mask,
      is_hole ? (GfRange) { 0, 1 - FLT_EPSILON } : (GfRange) { FLT_MIN, 1 });
  const GfRect painted = gf_sparse_bounds (
      drawing->hints, is_hole ? (GfRange) { GF_HINT_REMOVE, GF_HINT_HAIR }
                              : (GfRange) { GF_HINT_HAIR, GF_HINT_KEEP });

  if (gf_rect_is_empty (drawn))
    return (GfFraming) { picture, side };

  const GfRect region = gf_rect_grow (
      drawn, gf_max (margin, drawing->radius + margin / 2), picture);

  /* Most strokes leave the region as it is, and with it all that is cached. */
  if (gf_rect_lies_inside (painted, gf_rect_grow (drawn, margin / 2, picture)))
    return (GfFraming) { region, side };
  return (GfFraming) {
    gf_rect_union (region, gf_rect_grow (painted, 2 * margin, picture)), side
  };
}
