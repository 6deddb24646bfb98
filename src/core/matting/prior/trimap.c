/* A trimap, as a belief.
 *
 * People paint gray along the edge, with a brush. So the middle of the gray is
 * a drawn outline like any other. Where the gray is wider than the brush it
 * covers hair or a part that was left open, and the middle says little.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include <math.h>

#include "core/distance.h"
#include "core/histogram.h"
#include "core/matting/prior/mask.h"

/* The brush's radius is that which this share of the gray's length is within,
 * but no brush is larger than this, in the overview's units. */
#define BRUSH_SHARE 0.3
#define LARGEST_BRUSH 20.0F

/* The roughness for that radius. */
#define ROUGHNESS 1.5F

/* So many pixels beyond the brush's radius, the gray is open. Each of them adds
 * to the slack, and makes the chance fall more slowly from the middle. */
#define OPEN_WIDTH 4.0F
#define SLACK_BY_WIDTH 2.0F
#define MOST_SLACK 16.0F

static float
brush_radius (GfTask *task, const GfImage *offsets, const GfImage *radii)
{
  const GfImage in_middle = gf_image_clone (task, radii);

  GF_FOR_PIXELS (x, y, offsets->rect)
    if (fabsf (*gf_pixel (offsets, 0, x, y)) > 0.5F)
      *gf_pixel (&in_middle, 0, x, y) = INFINITY;
  return floorf (gf_quantile (task, &in_middle, BRUSH_SHARE)) + 1;
}

/* Half a step of 8 bits is allowed for rounding. */
float
gf_trimap_value (float coverage)
{
  return coverage > 1 - 0.5F / 255 ? 1 : coverage > 0.5F / 255 ? 0.5F : 0;
}

GfBelief
gf_believe_trimap (GfTask *task, const GfOverview *overview,
                   const GfDrawing *drawing)
{
  GfBelief belief = gf_belief_new (task, overview, drawing);
  const GfMark mark = gf_mark (task);
  const GfImage small = gf_reduce (task, overview, drawing->mask, gf_coverage);

  /* In a reduced trimap, a thin stroke is only a little off gray. */
  const GfImage offsets = gf_distance_to (task, &small, -1, 0.49F);
  const GfImage radii = gf_distance_to (task, &small, 0.51F, 2);

  GF_FOR_PIXELS (x, y, small.rect)
    {
      const float to_back = *gf_pixel (&offsets, 0, x, y);
      const float to_front = *gf_pixel (&radii, 0, x, y);

      *gf_pixel (&offsets, 0, x, y) = (to_back - to_front) / 2;
      *gf_pixel (&radii, 0, x, y) = (to_back + to_front) / 2;
    }

  const float brush = fminf (brush_radius (task, &offsets, &radii),
                             LARGEST_BRUSH * overview->unit);

  GF_FOR_PIXELS (x, y, small.rect)
    {
      const float value = *gf_pixel (&small, 0, x, y);
      const bool is_gray = value >= GF_ROUNDING && value <= 1 - GF_ROUNDING;
      const float excess
          = is_gray ? fmaxf (*gf_pixel (&radii, 0, x, y) - brush, 0) : 0;

      *gf_pixel (&belief.chance, 0, x, y) = gf_ramp (
          *gf_pixel (&offsets, 0, x, y), -excess - 0.1F, excess + 0.1F);
      *gf_pixel (&belief.slack, 0, x, y)
          = fminf (SLACK_BY_WIDTH * excess, MOST_SLACK);
      if (drawing->edge != GF_EDGE_HARD)
        *gf_pixel (&belief.openness, 0, x, y) = gf_ramp (excess, 0, OPEN_WIDTH);
      if (!is_gray)
        *gf_pixel (&belief.limits, 0, x, y) = value > 0.5F;
    }
  gf_image_copy (&belief.openness, &belief.hairiness);
  belief.roughness = ROUGHNESS * brush;
  gf_release (task, mark);
  return belief;
}
