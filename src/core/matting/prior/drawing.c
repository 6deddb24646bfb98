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

GfFraming
gf_frame_mask (const GfSparse *mask)
{
  const GfRect picture = mask->source.extent;
  const GfRect inner = { 1, 1, picture.width - 2, picture.height - 2 };
  const GfRange range = gf_sparse_range (mask, picture, 0);
  const float half = (range.low + range.high) / 2;

  if (range.low == range.high)
    return (GfFraming) { picture, false, USUAL_SHARE * side_of (picture) };

  const GfRect hole
      = gf_sparse_bounds (mask, (GfRange) { 0, nextafterf (1, 0) });

  if (gf_rect_lies_inside (hole, inner))
    return (GfFraming) {
      hole, true, side_of (gf_sparse_bounds (mask, (GfRange) { 0, half }))
    };
  return (GfFraming) {
    gf_sparse_bounds (mask, (GfRange) { FLT_MIN, 1 }), false,
    fmin (side_of (gf_sparse_bounds (mask, (GfRange) { half, 1 })),
          THINNESS * sqrt (gf_sparse_sum (mask) / range.high))
  };
}

int
gf_automatic_radius (const GfSparse *mask)
{
  return gf_max (3, (int) lround (CARELESS * gf_frame_mask (mask).side));
}

GfRect
gf_painted_bounds (const GfFraming *framing, const GfDrawing *drawing)
{
  return gf_sparse_bounds (drawing->hints,
                           framing->is_hole
                               ? (GfRange) { GF_HINT_REMOVE, GF_HINT_HAIR }
                               : (GfRange) { GF_HINT_HAIR, GF_HINT_KEEP });
}

GfRect
gf_region_of (const GfFraming *framing, const GfDrawing *drawing)
{
  const GfRect picture = drawing->mask->source.extent;
  const int margin = gf_max ((int) (MARGIN * framing->side), LEAST_MARGIN);
  const GfRect painted = gf_painted_bounds (framing, drawing);
  const GfRect region = gf_rect_grow (
      framing->drawn, gf_max (margin, drawing->radius + margin / 2), picture);

  /* Most strokes leave the region as it is, and with it all that is cached. */
  if (gf_rect_lies_inside (painted,
                           gf_rect_grow (framing->drawn, margin / 2, picture)))
    return region;
  return gf_rect_union (region, gf_rect_grow (painted, 2 * margin, picture));
}
