/* Reading the thumbnail, and telling land from sky, lights and empty areas.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/haze/thumbnail.h"

#include <assert.h>

#include "core/erode.h"
#include "core/filter/mean.h"
#include "core/frame.h"
#include "core/histogram.h"
#include "core/resize.h"

#define THUMBNAIL_SIDE 384.0

/* Radii. */
#define SHADOW_PATCH 0.016
#define TEXTURE_PATCH 0.008
#define SMALLEST_BLOB 0.008

/* Where all else is left out, even what is left out must count. */
#define LEAST_WEIGHT 2e-4F

int
gf_thumbnail_radius (const GfImage *image, double share)
{
  return gf_max (
      1, (int) lround (share * sqrt (image->rect.width * image->rect.height)));
}

static GfImage
pick_channel (GfTask *task, const GfImage *image, const float *unit,
              bool greatest)
{
  GfImage picked = gf_image_new (task, image->rect, 1, false);

  picked.alpha = image->alpha;
  for (int c = 0; c < image->channels; c++)
    GF_FOR_PIXELS (x, y, image->rect)
      {
        const float value = *gf_pixel (image, c, x, y) / (unit ? unit[c] : 1);
        float *best = gf_pixel (&picked, 0, x, y);

        if (c == 0 || (value > *best) == greatest)
          *best = value > GF_NEAR_BLACK ? value : GF_NEAR_BLACK;
      }
  return picked;
}

GfImage
gf_least_channel (GfTask *task, const GfImage *image, const float *unit)
{
  return pick_channel (task, image, unit, false);
}

GfImage
gf_greatest_channel (GfTask *task, const GfImage *image)
{
  return pick_channel (task, image, NULL, true);
}

float
gf_weighted_quantile (GfTask *task, const GfImage *image,
                      const GfImage *weights, double fraction)
{
  const GfMark mark = gf_mark (task);
  GfImage weighted = *image;

  assert (gf_rect_equal (weights->rect, image->rect));
  assert (weights->stride == image->stride);
  weighted.alpha = weights->data;

  const GfHistogram histogram
      = gf_histogram (task, gf_image_source (task, &weighted));
  const float value = gf_histogram_quantile (&histogram, fraction);

  gf_release (task, mark);
  return value;
}

/* Far outside black to white lie only light sources and faults, which would
 * swamp every mean. Areas of pure black are canvas, as in the corners of a
 * photo that was turned. The pixels along them are mixed with it. */
static void
hide_empty_pixels (GfTask *task, const GfImage *colors)
{
  const GfMark mark = gf_mark (task);
  const int blob = gf_thumbnail_radius (colors, SMALLEST_BLOB);
  const GfImage greatest = gf_greatest_channel (task, colors);
  const GfImage canvas = gf_find_flat (
      task, &greatest, (GfFlatness) { blob, 2 * blob + 1, GF_NEAR_BLACK });

  for (int c = 0; c < colors->channels; c++)
    GF_FOR_PIXELS (x, y, colors->rect)
      if (fabsf (*gf_pixel (colors, c, x, y)) > 16
          || *gf_pixel (&canvas, 0, x, y) > 0)
        gf_alpha_row (colors, y)[x] = 0;
  gf_release (task, mark);
}

/* Texture is the mean distance of a pixel from its neighbors. The erosion takes
 * lone edges away, such as the skyline. Haze weakens texture as it lightens the
 * shadows, so less is asked for there. */
static void
find_land (GfTask *task, const GfThumbnail *thumbnail)
{
  const GfMark mark = gf_mark (task);
  const GfImage *colors = &thumbnail->colors;
  const int patch = gf_thumbnail_radius (colors, TEXTURE_PATCH);
  const GfImage gray = gf_image_channels (colors, colors->channels / 2, 1);
  const GfImage dark = gf_least_channel (task, &thumbnail->shadows, NULL);
  GfImage distance = gf_image_new (task, gray.rect, 1, false);
  GfImage texture = gf_image_new (task, gray.rect, 1, false);

  gf_mean (task, &gray, GF_WINDOW_BOX, 1, &distance);
  GF_FOR_PIXELS (x, y, gray.rect)
    *gf_pixel (&distance, 0, x, y)
        = fabsf (*gf_pixel (&distance, 0, x, y) - *gf_pixel (&gray, 0, x, y));
  distance.alpha = gray.alpha;
  gf_mean (task, &distance, GF_WINDOW_BOX, patch, &texture);
  texture.alpha = gray.alpha;

  const GfImage opened = gf_opening (task, &texture, 2 * patch);

  GF_FOR_PIXELS (x, y, gray.rect)
    {
      const float room = 1.1F - gf_ramp (*gf_pixel (&dark, 0, x, y), 0, 1);
      const float land
          = gf_ramp (*gf_pixel (&opened, 0, x, y) / room, 0.004F, 0.012F);

      *gf_pixel (&thumbnail->land, 0, x, y)
          = gf_alpha_row (colors, y)[x] * (land + 5 * LEAST_WEIGHT);
    }
  gf_release (task, mark);
}

/* A light is a pale blob that is burned out. One as small as the sun has a glow
 * of a few times its radius. A larger one is a sky, or white canvas. */
static void
find_lights (GfTask *task, const GfThumbnail *thumbnail)
{
  const GfMark mark = gf_mark (task);
  const GfImage *colors = &thumbnail->colors;
  const GfRect rect = colors->rect;
  const int blob = gf_thumbnail_radius (colors, SMALLEST_BLOB);
  const GfImage least = gf_least_channel (task, colors, NULL);
  const GfImage burned = gf_greatest_channel (task, colors);
  double area = 0;

  GF_FOR_PIXELS (x, y, rect)
    {
      float *value = gf_pixel (&burned, 0, x, y);
      const float pale = *gf_pixel (&least, 0, x, y);

      *value = *value > 0.98F && pale > 0.75F;
      area += *value * gf_alpha_row (colors, y)[x] / (rect.width * rect.height);
    }

  const double glow = 1.3 * sqrt (area) * (1 - gf_ramp (area, 0.04F, 0.08F));
  const GfImage cores = gf_erode (task, &burned, blob);
  const GfImage lit = gf_dilate (
      task, &cores, gf_thumbnail_radius (colors, 2 * SMALLEST_BLOB + glow));

  GF_FOR_PIXELS (x, y, rect)
    *gf_pixel (&thumbnail->unlit, 0, x, y)
        = gf_alpha_row (colors, y)[x]
          * (*gf_pixel (&lit, 0, x, y) > 0 ? LEAST_WEIGHT : 1);
  gf_release (task, mark);
}

GfThumbnail
gf_thumbnail_read (GfTask *task, const GfSource *photo)
{
  const GfRect full = photo->extent;
  const double scale
      = fmin (1, THUMBNAIL_SIDE / sqrt ((double) full.width * full.height));
  const GfRect extent = { 0, 0, gf_max (1, (int) lround (scale * full.width)),
                          gf_max (1, (int) lround (scale * full.height)) };
  GfThumbnail thumbnail;

  thumbnail.colors = gf_read_all (
      task, gf_resized_source (task, photo, extent, GF_RESIZE_AREA));
  hide_empty_pixels (task, &thumbnail.colors);
  thumbnail.shadows
      = gf_erode (task, &thumbnail.colors,
                  gf_thumbnail_radius (&thumbnail.colors, SHADOW_PATCH));
  thumbnail.land = gf_image_new (task, extent, 1, false);
  thumbnail.unlit = gf_image_new (task, extent, 1, false);
  find_land (task, &thumbnail);
  find_lights (task, &thumbnail);
  return thumbnail;
}
