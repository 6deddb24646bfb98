/* Blocks of pixels in memory, as one plane of floats for each channel.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <stddef.h>

#include "core/rect.h"
#include "core/task.h"

/* A view: copying the struct shares the pixels. Pixels are addressed by their
 * place in the whole picture, so blocks of one picture line up by themselves.
 */
typedef struct
{
  GfRect rect;
  int channels;           /* not counting alpha */
  float *data;            /* the top left pixel of channel 0 */
  float *alpha;           /* the same for straight alpha; NULL if opaque */
  ptrdiff_t stride;       /* floats from one row to the next */
  ptrdiff_t plane_stride; /* floats from one channel to the next */
} GfImage;

/* An odd number of cache lines, so that rows fall into different cache sets. */
static inline int
gf_padded_width (int width)
{
  return gf_round_up (width, 16) | 16;
}

/* Uninitialized pixels. Rows start on 64 bytes and are padded to 16 floats. */
GfImage gf_image_new (GfTask *task, GfRect rect, int channels, bool has_alpha);

/* These have no alpha: one value all over, and a copy of the channels. */
GfImage gf_image_full (GfTask *task, GfRect rect, int channels, float value);
GfImage gf_image_clone (GfTask *task, const GfImage *image);

static inline float *
gf_pixel (const GfImage *image, int channel, int x, int y)
{
  return image->data + channel * image->plane_stride
         + (y - image->rect.y) * image->stride + (x - image->rect.x);
}

/* The leftmost pixel of row y. */
static inline float *
gf_row (const GfImage *image, int channel, int y)
{
  return gf_pixel (image, channel, image->rect.x, y);
}

/* NULL for an opaque image. */
static inline float *
gf_alpha_row (const GfImage *image, int y)
{
  return image->alpha ? image->alpha + (y - image->rect.y) * image->stride
                      : NULL;
}

/* A view of `rect`, which must lie inside the image. */
GfImage gf_image_crop (const GfImage *image, GfRect rect);

/* A view of `count` channels from `first` on, with the same alpha. */
GfImage gf_image_channels (const GfImage *image, int first, int count);

/* A view of the alpha plane as an opaque image with one channel. */
GfImage gf_image_alpha (const GfImage *image);

/* Sets every channel, but not alpha. */
void gf_image_fill (const GfImage *image, float value);

/* Sets alpha, if the image has it. */
void gf_image_fill_alpha (const GfImage *image, float value);

/* Copies the pixels that the two have in common. Alpha is copied if `to` has
 * it, as 1 if `from` has none. */
void gf_image_copy (const GfImage *from, const GfImage *to);

/* The same for alpha alone. */
void gf_image_copy_alpha (const GfImage *from, const GfImage *to);

/* Fills the channels of `result` with a + scale · b. It may be one of them. */
void gf_image_add (const GfImage *a, float scale, const GfImage *b,
                   const GfImage *result);

/* Sets each pixel that has a NaN or infinite channel to 0, with alpha 0, and
 * clamps alpha to 0..1. An opaque image gains an alpha plane if it needs one.
 * Afterwards alpha is the weight that each pixel has in any statistic. */
void gf_image_drop_bad_pixels (GfTask *task, GfImage *image);
