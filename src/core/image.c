/* Blocks of pixels in memory.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/image.h"

#include <assert.h>
#include <math.h>
#include <string.h>

#include "core/kernels/pixels.h"

GfImage
gf_image_new (GfTask *task, GfRect rect, int channels, bool has_alpha)
{
  const ptrdiff_t stride = gf_padded_width (rect.width);
  const ptrdiff_t plane_stride = stride * (rect.height | 1);
  float *data
      = gf_alloc (task, plane_stride, (channels + has_alpha) * sizeof (float));

  return (GfImage) { .rect = rect,
                     .channels = channels,
                     .data = data,
                     .alpha = has_alpha ? data + channels * plane_stride : NULL,
                     .stride = stride,
                     .plane_stride = plane_stride };
}

GfImage
gf_image_full (GfTask *task, GfRect rect, int channels, float value)
{
  const GfImage image = gf_image_new (task, rect, channels, false);

  gf_image_fill (&image, value);
  return image;
}

GfImage
gf_image_clone (GfTask *task, const GfImage *image)
{
  const GfImage clone
      = gf_image_new (task, image->rect, image->channels, false);

  gf_image_copy (image, &clone);
  return clone;
}

GfImage
gf_image_crop (const GfImage *image, GfRect rect)
{
  assert (gf_rect_lies_inside (rect, image->rect));

  GfImage view = *image;

  view.rect = rect;
  view.data = gf_pixel (image, 0, rect.x, rect.y);
  if (image->alpha)
    view.alpha += view.data - image->data;
  return view;
}

GfImage
gf_image_channels (const GfImage *image, int first, int count)
{
  assert (first >= 0 && count >= 0 && first + count <= image->channels);

  GfImage view = *image;

  view.data += first * image->plane_stride;
  view.channels = count;
  return view;
}

GfImage
gf_image_alpha (const GfImage *image)
{
  GfImage view = *image;

  view.data = image->alpha;
  view.alpha = NULL;
  view.channels = 1;
  return view;
}

void
gf_image_fill (const GfImage *image, float value)
{
  const GfRect rect = image->rect;

  for (int c = 0; c < image->channels; c++)
    for (int y = rect.y; y < rect.y + rect.height; y++)
      {
        float *row = gf_row (image, c, y);

        for (int x = 0; x < rect.width; x++)
          row[x] = value;
      }
}

void
gf_image_fill_alpha (const GfImage *image, float value)
{
  const GfImage alpha = gf_image_alpha (image);

  if (image->alpha)
    gf_image_fill (&alpha, value);
}

static void
copy_channels (const GfImage *from, const GfImage *to)
{
  const GfRect rect = to->rect;

  for (int y = rect.y; y < rect.y + rect.height; y++)
    for (int c = 0; c < to->channels; c++)
      memcpy (gf_row (to, c, y), gf_row (from, c, y),
              rect.width * sizeof (float));
}

void
gf_image_copy (const GfImage *from, const GfImage *to)
{
  const GfRect rect = gf_rect_intersect (from->rect, to->rect);

  if (gf_rect_is_empty (rect))
    return;

  const GfImage source = gf_image_crop (from, rect);
  const GfImage target = gf_image_crop (to, rect);

  copy_channels (&source, &target);
  if (target.alpha)
    {
      const GfImage source_alpha = gf_image_alpha (&source);
      const GfImage target_alpha = gf_image_alpha (&target);

      if (source.alpha)
        copy_channels (&source_alpha, &target_alpha);
      else
        gf_image_fill (&target_alpha, 1);
    }
}

void
gf_image_copy_alpha (const GfImage *from, const GfImage *to)
{
  const GfImage only_alpha = gf_image_channels (to, 0, 0);

  gf_image_copy (from, &only_alpha);
}

void
gf_image_add (const GfImage *a, float scale, const GfImage *b,
              const GfImage *result)
{
  assert (gf_rect_lies_inside (result->rect, a->rect));
  assert (gf_rect_lies_inside (result->rect, b->rect));

  const GfPixelKernels *kernels = GF_PICK_KERNELS (gf_pixel_kernels);
  const GfRect rect = result->rect;

  for (int c = 0; c < result->channels; c++)
    for (int y = rect.y; y < rect.y + rect.height; y++)
      {
        const GfRowSum sum
            = { 2,
                { gf_pixel (a, c, rect.x, y), gf_pixel (b, c, rect.x, y) },
                { 1, scale } };

        kernels->sum (&sum, gf_row (result, c, y), rect.width);
      }
}

static void
clear_tainted (float *row, const float *taints, int count)
{
  for (int x = 0; x < count; x++)
    row[x] = taints[x] == 0 ? row[x] : 0;
}

static void
drop_from_row (GfTask *task, GfImage *image, int y)
{
  const int width = image->rect.width;

  if (!image->alpha)
    {
      image->alpha
          = gf_alloc (task, image->stride * image->rect.height, sizeof (float));
      gf_image_fill_alpha (image, 1);
    }

  /* 0 times a bad value is NaN. */
  const GfMark mark = gf_mark (task);
  float *taints = gf_alloc_zeros (task, width, sizeof *taints);

  for (int c = 0; c < image->channels; c++)
    GF_PICK_KERNELS (gf_pixel_kernels)
        ->accumulate (taints, gf_row (image, c, y), NULL, 0, width);
  for (int c = 0; c < image->channels; c++)
    clear_tainted (gf_row (image, c, y), taints, width);
  clear_tainted (gf_alpha_row (image, y), taints, width);
  gf_release (task, mark);
}

void
gf_image_drop_bad_pixels (GfTask *task, GfImage *image)
{
  const GfPixelKernels *kernels = GF_PICK_KERNELS (gf_pixel_kernels);
  const GfRect rect = image->rect;

  for (int y = rect.y; y < rect.y + rect.height; y++)
    {
      for (int c = 0; c < image->channels; c++)
        if (!isfinite (kernels->magnitude (gf_row (image, c, y), rect.width)))
          drop_from_row (task, image, y);

      if (image->alpha)
        kernels->clamp (gf_alpha_row (image, y), rect.width);
    }
}
