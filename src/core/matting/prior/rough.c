/* The outline of a rough mask.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/alpha/estimate.h"
#include "core/matting/distance.h"
#include "core/matting/segment/search.h"

/* A radius above the usual one is this much of a hint that the mask is rough.
 */
#define ROUGHNESS_BY_RADIUS 0.6F

/* Soft parts of the mask are free however wide they are. */
static void
set_limits (const GfSearch *search, float radius)
{
  const GfImage opacity = gf_image_alpha (&search->overview->photo);

  GF_FOR_PIXELS (x, y, search->limits.rect)
    {
      const float offset = *gf_pixel (&search->offsets, 0, x, y);
      const float side = offset > 0;
      const float value = *gf_pixel (&search->overview->mask, 0, x, y);

      *gf_pixel (&search->limits, 0, x, y)
          = fabsf (offset) >= radius && fabsf (value - side) < GF_ROUNDING
                ? side
            : *gf_pixel (&opacity, 0, x, y) > 0 ? 0.5F
                                                : 0;
    }
}

/* Enlarging blurs the limit, so it lies a little short of the radius. With a
 * radius too small for that, the tiles enforce it. */
static float
limit_in (const GfOverview *overview, int radius)
{
  const float given = (float) radius / overview->scale;

  return overview->scale > 1 && given >= GF_SMALL_RADIUS ? given - 3 : given;
}

GfOutline
gf_outline_of_rough_mask (GfTask *task, const GfOverview *overview, int radius)
{
  const float given = (float) radius / overview->scale;
  const GfRange range = gf_image_range (&overview->mask);
  const GfSearch search = {
    .overview = overview,
    .offsets
    = gf_signed_distance (task, &overview->mask, (range.low + range.high) / 2),
    .limits = gf_image_new (task, overview->mask.rect, 1, false),
    .roughness = fminf (given, fmaxf (GF_USUAL_RADIUS * overview->unit,
                                      ROUGHNESS_BY_RADIUS * given)),
    .stray = 1,
  };

  set_limits (&search, limit_in (overview, radius));
  return (GfOutline) { .offsets = gf_search_outline (task, &search),
                       .limits = search.limits };
}
