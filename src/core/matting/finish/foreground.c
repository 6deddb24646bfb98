/* The subject's own colors, by blur fusion.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/finish/foreground.h"

#include <math.h>

#include "core/filter/mean.h"

enum
{
  COARSER = 4,        /* than the overview, for the wide passes */
  WIDEST_RADIUS = 81, /* on that grid; each pass has a third of the last's */
  NARROW_PASSES = 3,
};

/* Keeps a mean defined in a window that has none of its side. */
#define LEAST_WEIGHT 1e-5F

/* Sets `means` to those of the two sides, each weighted by its share. */
static void
blur_sides (GfTask *task, const GfImage *sides, const GfImage *photo,
            const GfImage *alpha, double radius, const GfImage *means)
{
  const GfMark mark = gf_mark (task);
  const GfImage weight = gf_image_new (task, sides->rect, 1, false);
  const GfImage opacity = gf_image_alpha (photo);

  for (int side = 0; side < 2; side++)
    {
      GfImage from = gf_image_channels (sides, 3 * side, 3);
      const GfImage to = gf_image_channels (means, 3 * side, 3);

      GF_FOR_PIXELS (x, y, weight.rect)
        {
          const float share
              = fabsf ((float) !side - *gf_pixel (alpha, 0, x, y));

          *gf_pixel (&weight, 0, x, y)
              = (share * share + LEAST_WEIGHT) * *gf_pixel (&opacity, 0, x, y);
        }
      from.alpha = weight.data;
      gf_mean (task, &from, GF_WINDOW_BOX, radius, &to);
    }
  gf_release (task, mark);
}

static void
fuse (const GfImage *means, const GfImage *photo, const GfImage *alpha,
      const GfImage *sides)
{
  const GfRect rect = sides->rect;

  for (int y = rect.y; y < rect.y + rect.height; y++)
    for (int c = 0; c < 3; c++)
      {
        const float *a = gf_pixel (alpha, 0, rect.x, y);
        const float *color = gf_pixel (photo, c, rect.x, y);
        const float *mean_back = gf_pixel (means, c, rect.x, y);
        const float *mean_front = gf_pixel (means, 3 + c, rect.x, y);
        float *back = gf_row (sides, c, y);
        float *front = gf_row (sides, 3 + c, y);

        for (int x = 0; x < rect.width; x++)
          {
            const float rest
                = color[x] - a[x] * mean_front[x] - (1 - a[x]) * mean_back[x];

            back[x] = mean_back[x] + (1 - a[x]) * rest;
            front[x] = mean_front[x] + a[x] * rest;
          }
      }
}

/* Fills `to` with the nearest pixels of `from`. Unlike means, they still obey
 * the equation. */
static void
pick (const GfImage *from, const GfImage *to)
{
  const GfRect rect = from->rect;

  for (int c = 0; c < to->channels; c++)
    GF_FOR_PIXELS (x, y, to->rect)
      *gf_pixel (to, c, x, y) = *gf_pixel (
          from, c,
          gf_clamp (x * COARSER + COARSER / 2, rect.x, rect.x + rect.width - 1),
          gf_clamp (y * COARSER + COARSER / 2, rect.y,
                    rect.y + rect.height - 1));
}

GfSideColors
gf_side_colors (GfTask *task, const GfOverview *overview, const GfImage *alpha)
{
  const GfRect rect = gf_rect_shrink (overview->extent, COARSER);
  const GfImage means = gf_image_new (task, rect, 6, false);
  const GfMark mark = gf_mark (task);
  const GfImage sides = gf_image_new (task, rect, 6, false);
  const GfImage photo = gf_image_new (task, rect, 3, true);
  const GfImage small_alpha = gf_image_new (task, rect, 1, false);
  const GfImage opacity = gf_image_alpha (&overview->photo);
  const GfImage small_opacity = gf_image_alpha (&photo);

  pick (&overview->photo, &photo);
  pick (&opacity, &small_opacity);
  pick (alpha, &small_alpha);
  for (int side = 0; side < 2; side++)
    {
      const GfImage colors = gf_image_channels (&sides, 3 * side, 3);

      gf_image_copy (&photo, &colors);
    }

  for (int radius = WIDEST_RADIUS; radius >= 1; radius /= 3)
    {
      blur_sides (task, &sides, &photo, &small_alpha, radius, &means);
      fuse (&means, &photo, &small_alpha, &sides);
    }

  gf_release (task, mark);
  return (GfSideColors) { overview->region, means };
}

/* These carry on where the wide passes end, which depends on the size. */
static int
narrow_radius (GfRect region, int shrink, int pass)
{
  const double side = sqrt ((double) region.width * region.height) / shrink;

  return (int) ceil (side / 400 / pow (3, pass));
}

int
gf_foreground_reach (GfRect region, int shrink)
{
  int reach = 0;

  for (int pass = 0; pass < NARROW_PASSES; pass++)
    reach += narrow_radius (region, shrink, pass);
  return reach;
}

/* Beyond the region there is no edge, and any color does. */
static void
enlarge_means (GfTask *task, const GfSideColors *colors, int shrink,
               const GfImage *means)
{
  const GfRect region = gf_rect_shrink (colors->region, shrink);
  const GfResizing up = { colors->means.rect,
                          { 0, 0, region.width, region.height },
                          GF_RESIZE_LINEAR };
  GfImage part = gf_image_crop (means, gf_rect_intersect (means->rect, region));

  if (!gf_rect_equal (part.rect, means->rect))
    gf_image_fill (means, 0.5F);
  part.rect.x -= region.x;
  part.rect.y -= region.y;
  if (!gf_rect_is_empty (part.rect))
    gf_resize (task, &up, &colors->means, &part);
}

GfImage
gf_foreground (GfTask *task, const GfSideColors *colors, int shrink,
               const GfImage *photo, const GfImage *alpha, bool of_subject)
{
  const GfImage sides = gf_image_new (task, photo->rect, 6, false);
  const GfImage means = gf_image_new (task, photo->rect, 6, false);

  enlarge_means (task, colors, shrink, &means);
  fuse (&means, photo, alpha, &sides);
  for (int pass = 0; pass < NARROW_PASSES; pass++)
    {
      blur_sides (task, &sides, photo, alpha,
                  narrow_radius (colors->region, shrink, pass), &means);
      fuse (&means, photo, alpha, &sides);
    }
  return gf_image_channels (&sides, 3 * of_subject, 3);
}
