/* The outline of a trimap.
 *
 * People paint gray along the edge, with a brush. So the middle of the gray is
 * a drawn outline like any other. Where the gray is wider than the brush it
 * covers hair or a part that was left open, and the middle says little.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/alpha/estimate.h"
#include "core/matting/distance.h"
#include "core/matting/segment/search.h"

/* A color that neither side has goes with the subject: a background is seen
 * more fully than a subject is. See core/matting/alpha/mixture.h. */
#define STRAY 20.0F

/* The brush's radius is that which this share of the gray's length is within,
 * but no brush is larger than this, in the overview's units. */
#define BRUSH_SHARE 0.3
#define LARGEST_BRUSH 20.0F

/* The roughness for that radius, and the slack for each pixel beyond it. */
#define ROUGHNESS 1.5F
#define SLACK_BY_WIDTH 2.0F

enum
{
  WIDTHS = 128
};

static float
brush_radius (const GfImage *offsets, const GfImage *radii)
{
  int counts[WIDTHS] = { 0 };
  int total = 0;
  int radius = 0;

  GF_FOR_PIXELS (x, y, offsets->rect)
    if (fabsf (*gf_pixel (offsets, 0, x, y)) <= 0.5F)
      {
        counts[(int) fminf (*gf_pixel (radii, 0, x, y), WIDTHS - 1)]++;
        total++;
      }
  for (int seen = counts[0]; seen < BRUSH_SHARE * total;)
    seen += counts[++radius];
  return (float) radius + 1;
}

GfOutline
gf_outline_of_trimap (GfTask *task, const GfOverview *overview)
{
  const GfImage *trimap = &overview->mask;
  const GfImage opacity = gf_image_alpha (&overview->photo);
  const GfRect rect = trimap->rect;
  GfSearch search = { .overview = overview,
                      .offsets = gf_image_new (task, rect, 1, false),
                      .limits = gf_image_new (task, rect, 1, false),
                      .slack = gf_image_new (task, rect, 1, false),
                      .stray = STRAY };
  const GfMark mark = gf_mark (task);

  /* In a reduced trimap, a thin stroke is only a little off gray. */
  const GfImage to_back = gf_distance_to (task, trimap, -1, 0.49F);
  const GfImage to_front = gf_distance_to (task, trimap, 0.51F, 2);

  GF_FOR_PIXELS (x, y, rect)
    {
      const float value = *gf_pixel (trimap, 0, x, y);
      const float back = *gf_pixel (&to_back, 0, x, y);
      const float front = *gf_pixel (&to_front, 0, x, y);
      const bool is_gray = value >= GF_ROUNDING && value <= 1 - GF_ROUNDING;

      *gf_pixel (&search.offsets, 0, x, y) = (back - front) / 2;
      *gf_pixel (&search.slack, 0, x, y) = (back + front) / 2;
      *gf_pixel (&search.limits, 0, x, y) = !is_gray ? (float) (value > 0.5F)
                                            : *gf_pixel (&opacity, 0, x, y) > 0
                                                ? 0.5F
                                                : 0;
    }
  gf_release (task, mark);

  const float brush = fminf (brush_radius (&search.offsets, &search.slack),
                             LARGEST_BRUSH * overview->unit);

  GF_FOR_PIXELS (x, y, rect)
    {
      float *slack = gf_pixel (&search.slack, 0, x, y);

      *slack = gf_is_unknown (*gf_pixel (&search.limits, 0, x, y))
                   ? SLACK_BY_WIDTH * fmaxf (*slack - brush, 0)
                   : 0;
    }
  search.roughness = ROUGHNESS * brush;
  return (GfOutline) { .offsets = gf_search_outline (task, &search),
                       .limits = search.limits,
                       .slack = search.slack };
}
