/* A coarse grid over an image.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/filter/patches.h"

#include <math.h>

/* Of gf_fill_in_patches(): the mean weight at which the wider window counts as
 * much, and the widest σ. */
#define LITTLE_WEIGHT 0.002F
#define WIDEST 1000

/* Their number is odd, so that no pixel lies on a border between two and a
 * mirrored picture has mirrored patches. */
GfPatches
gf_patches (GfRect extent, int side)
{
  const GfResizing up
      = { { 0, 0, extent.width / side | 1, extent.height / side | 1 },
          extent,
          GF_RESIZE_LINEAR };

  return (GfPatches) { up, up.from, side };
}

static int
first_pixel (int patch, int patches, int pixels)
{
  return (int) ((2.0 * patch * pixels + patches - 1) / (2 * patches));
}

GfRect
gf_patch_pixels (const GfPatches *patches, GfRect extent, GfRect patch)
{
  const GfRect all = patches->rect;
  const int x = first_pixel (patch.x, all.width, extent.width);
  const int y = first_pixel (patch.y, all.height, extent.height);

  return (GfRect) { x, y,
                    first_pixel (patch.x + 1, all.width, extent.width) - x,
                    first_pixel (patch.y + 1, all.height, extent.height) - y };
}

GfImage
gf_patch_means (GfTask *task, const GfPatches *patches, const GfImage *image,
                const GfImage *weight)
{
  const GfImage means
      = gf_image_new (task, patches->rect, image->channels, true);
  const GfImage totals = gf_image_alpha (&means);
  const float area = (float) (patches->side * patches->side);

  gf_image_fill (&means, 0);
  gf_image_fill (&totals, 0);
  GF_FOR_PIXELS (x, y, patches->up.to)
    {
      const float share = weight ? *gf_pixel (weight, 0, x, y) : 1;

      if (share == 0)
        continue;

      float *sums = gf_patch_of (patches, &means, x, y);

      totals.data[sums - means.data] += share;
      for (int c = 0; c < image->channels; c++)
        sums[c * means.plane_stride] += share * *gf_pixel (image, c, x, y);
    }

  GF_FOR_PIXELS (x, y, means.rect)
    {
      float *total = gf_pixel (&totals, 0, x, y);

      for (int c = 0; c < image->channels && *total > 0; c++)
        *gf_pixel (&means, c, x, y) /= *total;
      *total /= area;
    }
  return means;
}

GfImage
gf_blur_patches (GfTask *task, const GfPatches *patches, const GfImage *means,
                 float sigma)
{
  return gf_means (task, means, NULL, GF_WINDOW_GAUSSIAN,
                   sqrt (3) * sigma / patches->side);
}

GfImage
gf_fill_in_patches (GfTask *task, const GfPatches *patches,
                    const GfImage *means, float sigma)
{
  const GfImage near = gf_blur_patches (task, patches, means, sigma);
  const GfMark mark = gf_mark (task);

  if (sigma
      < (float) gf_min (patches->up.to.width + patches->up.to.height, WIDEST)
            / 4)
    {
      const GfImage weights = gf_image_alpha (means);
      const GfImage weight = gf_blur_patches (task, patches, &weights, sigma);
      const GfImage far = gf_fill_in_patches (task, patches, means, 4 * sigma);

      for (int c = 0; c < near.channels; c++)
        GF_FOR_PIXELS (x, y, near.rect)
          *gf_pixel (&near, c, x, y)
              += (*gf_pixel (&far, c, x, y) - *gf_pixel (&near, c, x, y))
                 * LITTLE_WEIGHT
                 / (LITTLE_WEIGHT + *gf_pixel (&weight, 0, x, y));
    }
  gf_release (task, mark);
  return near;
}

GfImage
gf_enlarge_patches (GfTask *task, const GfPatches *patches,
                    const GfImage *means)
{
  const GfImage pixels
      = gf_image_new (task, patches->up.to, means->channels, false);

  gf_resize (task, &patches->up, means, &pixels);
  return pixels;
}
