/* A quick first answer after a stroke.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/sketch.h"

#include "core/matting/alpha/estimate.h"

/* New Hair is solved in a window with this margin, if that has no more than so
 * many pixels. */
#define MARGIN 32
#define MOST_PIXELS 40000

GfSketch
gf_sketch_new (GfTask *task, const GfOverview *overview)
{
  const GfImage planes = gf_image_new (task, overview->extent, 3, false);

  gf_image_fill (&planes, 0);
  return (GfSketch) { gf_image_channels (&planes, 0, 1),
                      gf_image_channels (&planes, 1, 1),
                      gf_image_channels (&planes, 2, 1) };
}

void
gf_sketch_reset (GfTask *task, const GfSketch *sketch,
                 const GfOverview *overview, const GfBelief *belief,
                 const GfSparse *matte)
{
  const GfImage alpha = gf_reduce (task, overview, matte, gf_coverage);

  gf_image_copy (&alpha, &sketch->alpha);
  gf_image_copy (&belief->chance, &sketch->sides);
  gf_image_copy (&belief->openness, &sketch->openness);
}

/* Returns the part of `hair` that it has solved. */
static GfRect
solve_hair (GfTask *task, const GfSketch *sketch, const GfOverview *overview,
            const GfBelief *belief, GfEdgeKind edge, GfRect hair)
{
  const GfRect window = gf_rect_grow (hair, MARGIN, overview->extent);

  if (gf_rect_is_empty (hair) || window.width * window.height > MOST_PIXELS)
    return (GfRect) { 0 };

  const GfImage photo = gf_window_on (&overview->photo, window);
  const GfOverview part
      = { .extent = photo.rect, .unit = overview->unit, .photo = photo };
  const GfBelief local = gf_belief_copy (task, belief, window);
  const GfOutlineCosts costs = gf_outline_costs (task, &part);
  const GfImage offsets = gf_place_outline (task, &part, &costs, &local);
  GfImage alpha = gf_estimate (task, &part, &local, &offsets, edge).edge.alpha;

  alpha.rect = window;
  GF_FOR_PIXELS (x, y, hair)
    if (*gf_pixel (&belief->openness, 0, x, y) > 0)
      *gf_pixel (&sketch->alpha, 0, x, y) = *gf_pixel (&alpha, 0, x, y);
  return hair;
}

GfRect
gf_sketch_amend (GfTask *task, const GfSketch *sketch,
                 const GfOverview *overview, const GfBelief *belief,
                 GfEdgeKind edge)
{
  const GfResizing down
      = { gf_enlargement (overview).to, overview->extent, GF_RESIZE_AREA };
  GfRect hair = { 0 };

  GF_FOR_PIXELS (x, y, overview->extent)
    if (*gf_pixel (&belief->openness, 0, x, y)
        > *gf_pixel (&sketch->openness, 0, x, y))
      hair = gf_rect_union (hair, (GfRect) { x, y, 1, 1 });

  GfRect change = solve_hair (task, sketch, overview, belief, edge, hair);

  GF_FOR_PIXELS (x, y, overview->extent)
    {
      const float side = *gf_pixel (&belief->chance, 0, x, y);
      float *alpha = gf_pixel (&sketch->alpha, 0, x, y);

      if (*alpha != side
          && (side != *gf_pixel (&sketch->sides, 0, x, y)
              || *gf_pixel (&belief->strokes, 0, x, y) != 0))
        {
          *alpha = side;
          change = gf_rect_union (change, (GfRect) { x, y, 1, 1 });
        }
    }
  gf_image_copy (&belief->chance, &sketch->sides);
  gf_image_copy (&belief->openness, &sketch->openness);
  if (gf_rect_is_empty (change))
    return change;
  return gf_in_picture (
      overview, gf_resize_support (&down, gf_rect_grow (change, 1, down.to)));
}
