/* Telling a box or a loop from a lasso.
 *
 * Two signs are weighed. The subject that an enclosure holds lies far from most
 * of its rim. And along a lasso, the colors change more across the rim than
 * they do further in. Either alone is wrong about one time in twenty. A
 * rectangle is a box unless both speak plainly against it.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/segment/enclosure.h"

#include <math.h>

#include "core/distance.h"
#include "core/filter/mean.h"
#include "core/slope.h"

/* In superpixels: the distances from the subject that are near and far. */
#define NEAR 1
#define FAR 3

/* A far rim counts this much more where it has not even that difference in
 * color. */
#define FLAT_WEIGHT 1.4F
#define VISIBLE 3.0F

/* What the second sign counts beside the first, and where they are even. */
#define CONTRAST_WEIGHT 2.1F
#define EVEN (-0.29F)
#define EVEN_FOR_RECTANGLE (-0.75F)

/* A lasso with this much of the border in it follows a skyline, or is inverted.
 */
#define LANDSCAPE 0.45F

/* The mean color nearby of the superpixels at these depths in the mask. */
static GfImage
ring_colors (GfTask *task, const GfSuperpixels *superpixels,
             const GfImage *offsets, float from, float to, double sigma)
{
  const GfImage colors = gf_image_channels (&superpixels->colors, 0, 3);
  const GfImage weight = gf_image_new (task, colors.rect, 1, false);

  GF_FOR_PIXELS (x, y, colors.rect)
    *gf_pixel (&weight, 0, x, y) = *gf_pixel (offsets, 0, x, y) > from
                                           && *gf_pixel (offsets, 0, x, y) < to
                                       ? 1
                                       : 1e-4F;
  return gf_means (task, &colors, &weight, GF_WINDOW_GAUSSIAN,
                   sqrt (3) * sigma);
}

/* The share of the lattice's border that the mask covers. */
static float
border_share (const GfImage *cover)
{
  const GfRect rect = cover->rect;
  float sum = 0;

  for (int x = 0; x < rect.width; x++)
    sum += *gf_pixel (cover, 0, x, 0)
           + *gf_pixel (cover, 0, x, rect.height - 1);
  for (int y = 0; y < rect.height; y++)
    sum += *gf_pixel (cover, 0, 0, y) + *gf_pixel (cover, 0, rect.width - 1, y);
  return sum / (float) (2 * (rect.width + rect.height));
}

bool
gf_is_enclosure (GfTask *task, const GfSuperpixels *superpixels,
                 const GfImage *cover, const GfImage *labels, bool is_box)
{
  if (!is_box && border_share (cover) > LANDSCAPE)
    return false;

  const GfMark mark = gf_mark (task);
  const GfImage offsets = gf_signed_distance (task, cover, 0.5F);
  const GfImage to_subject = gf_distance_to (task, labels, 1, 1);
  const GfImage outer
      = ring_colors (task, superpixels, &offsets, -2.2F, -0.6F, 1.5);
  const GfImage inner
      = ring_colors (task, superpixels, &offsets, 0.6F, 2.2F, 1.5);
  const GfImage deep = ring_colors (task, superpixels, &offsets, 2.6F, 5, 2.5);
  const float even = is_box ? EVEN_FOR_RECTANGLE : EVEN;
  double sum = 0;

  GF_FOR_PIXELS (x, y, offsets.rect)
    if (*gf_pixel (&offsets, 0, x, y) == 0.5F)
      {
        const float across = gf_difference_at (&outer, &inner, x, y);
        const float further = gf_difference_at (&inner, &deep, x, y);
        const float far = gf_ramp (*gf_pixel (&to_subject, 0, x, y), NEAR, FAR);

        sum += far * (1 + FLAT_WEIGHT * gf_ramp (across, VISIBLE, VISIBLE / 4))
               - CONTRAST_WEIGHT * across / (across + further + 0.7F) - even;
      }
  gf_release (task, mark);
  return sum > 0 && gf_image_range (labels).high > 0;
}
