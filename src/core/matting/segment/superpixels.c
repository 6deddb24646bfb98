/* SLIC on a lattice.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/segment/superpixels.h"

#include <math.h>
#include <stdlib.h>

#include "core/matting/segment/contours.h"
#include "core/resize.h"
#include "core/slope.h"
#include "core/whiten.h"

enum
{
  /* Of a superpixel in the thumbnail. It is even, so that no pixel is equally
   * near to two seeds. */
  SIDE = 8,
  ROUNDS = 4,
};

#define COUNT 3000
#define LEAST_SIDE 3.0

/* The difference in color that counts as much as a side's distance. */
#define COMPACTNESS 0.04F

/* Light and shade say less about a thing than its hue does. */
#define LIGHTNESS 0.36F

/* A step between pale colors says more than one between vivid ones, as in
 * DIN99. Chroma is multiplied by the gain, and grows as a logarithm from VIVID
 * on. */
#define PALE_GAIN 1.5F
#define VIVID 15

/* Brings the texture to the scale of the colors. */
#define TEXTURE 39

/* The channels of a seed: a color, and a place from the middle of its cell. */
enum
{
  COLUMN = 3,
  ROW,
  FEATURES
};

static GfImage
thumbnail_of (GfTask *task, const GfSuperpixels *self, const GfImage *image)
{
  const GfResizing resizing = { self->extent, self->thumbnail, GF_RESIZE_AREA };
  const GfImage thumbnail
      = gf_image_new (task, self->thumbnail, image->channels, false);

  gf_resize (task, &resizing, image, &thumbnail);
  return thumbnail;
}

static int *
owner_of (const GfSuperpixels *self, int x, int y)
{
  return &self->owners[(ptrdiff_t) y * self->thumbnail.width + x];
}

/* Sets each seed to the mean of its pixels. One that has none stays. */
static void
move_seeds (GfTask *task, const GfSuperpixels *self, const GfImage *photo,
            const GfImage *seeds)
{
  const GfMark mark = gf_mark (task);
  double (*sums)[FEATURES + 1]
      = gf_alloc_zeros (task, seeds->plane_stride, sizeof *sums);

  GF_FOR_PIXELS (x, y, photo->rect)
    {
      double *sum = sums[*owner_of (self, x, y)];

      for (int c = 0; c < 3; c++)
        sum[c] += *gf_pixel (photo, c, x, y);
      sum[COLUMN] += x;
      sum[ROW] += y;
      sum[FEATURES]++;
    }
  GF_FOR_PIXELS (x, y, seeds->rect)
    {
      const double *sum = sums[y * seeds->stride + x];
      const double middle[FEATURES]
          = { [COLUMN] = (x + 0.5) * SIDE - 0.5, (y + 0.5) * SIDE - 0.5 };

      *gf_pixel (&self->sizes, 0, x, y) = (float) sum[FEATURES] / (SIDE * SIDE);
      for (int c = 0; c < FEATURES && sum[FEATURES] > 0; c++)
        *gf_pixel (seeds, c, x, y)
            = (float) (sum[c] / sum[FEATURES] - middle[c]);
    }
  gf_release (task, mark);
}

/* For the square of pixels that has this seed at its lower right. */
static void
choose_seeds (const GfSuperpixels *self, const GfImage *photo,
              const GfImage *seeds, int column, int row)
{
  const float nearness = COMPACTNESS * COMPACTNESS / (SIDE * SIDE);
  const GfRect four
      = gf_rect_intersect ((GfRect) { column - 1, row - 1, 2, 2 }, seeds->rect);
  const GfRect square = gf_rect_intersect (
      (GfRect) { column * SIDE - SIDE / 2, row * SIDE - SIDE / 2, SIDE, SIDE },
      photo->rect);
  float least[SIDE][SIDE];

  GF_FOR_PIXELS (u, v, four)
    {
      const float seed[3] = GF_COLOR_AT (seeds, u, v);
      const bool is_first = u == four.x && v == four.y;
      const float seed_x = *gf_pixel (seeds, COLUMN, u, v);
      const float seed_y = *gf_pixel (seeds, ROW, u, v);

      GF_FOR_PIXELS (x, y, square)
        {
          const float color[3] = GF_COLOR_AT (photo, x, y);
          const float apart[3] = GF_MINUS (color, seed);
          const float dx = (float) (x - u * SIDE) - (SIDE - 1) / 2.0F - seed_x;
          const float dy = (float) (y - v * SIDE) - (SIDE - 1) / 2.0F - seed_y;
          const float distance
              = GF_DOT (apart, apart) + nearness * (dx * dx + dy * dy);
          float *best = &least[y - square.y][x - square.x];
          const bool wins = is_first || distance < *best;

          *best = wins ? distance : *best;
          *owner_of (self, x, y)
              = wins ? (int) (v * seeds->stride + u) : *owner_of (self, x, y);
        }
    }
}

static float
lab_curve (float value)
{
  return value > 0.008856F ? cbrtf (value) : 7.787F * value + 16 / 116.0F;
}

/* Any photo is taken for sRGB, since only differences matter. */
static void
set_lab (const float *color, const GfImage *colors, int x, int y)
{
  float v[3];

  for (int c = 0; c < 3; c++)
    v[c] = color[c] > 0.04045F ? powf ((color[c] + 0.055F) / 1.055F, 2.4F)
                               : color[c] / 12.92F;

  const float fx = lab_curve (0.4340F * v[0] + 0.3762F * v[1] + 0.1898F * v[2]);
  const float fy = lab_curve (0.2126F * v[0] + 0.7152F * v[1] + 0.0722F * v[2]);
  const float fz = lab_curve (0.0177F * v[0] + 0.1095F * v[1] + 0.8728F * v[2]);
  const float a = 500 * (fx - fy);
  const float b = 200 * (fy - fz);
  const float chroma = hypotf (a, b) / VIVID + 1e-4F;
  const float gain = PALE_GAIN * log1pf (chroma) / chroma;

  *gf_pixel (colors, 0, x, y) = LIGHTNESS * 116 * fy;
  *gf_pixel (colors, 1, x, y) = gain * a;
  *gf_pixel (colors, 2, x, y) = gain * b;
}

/* The mean root of the slope, in which an edge at the rim counts for little. */
static void
measure_texture (const GfSuperpixels *self, const GfImage *photo)
{
  const GfImage texture = gf_image_channels (&self->colors, 3, 1);

  gf_image_fill (&texture, 0);
  GF_FOR_PIXELS (x, y, photo->rect)
    texture.data[*owner_of (self, x, y)] += sqrtf (gf_slope_at (photo, x, y));
  GF_FOR_PIXELS (x, y, texture.rect)
    *gf_pixel (&texture, 0, x, y)
        *= TEXTURE / fmaxf (*gf_pixel (&self->sizes, 0, x, y) * SIDE * SIDE, 1);
}

static float
difference (const GfImage *image, int way, int x, int y)
{
  const ptrdiff_t step = gf_way_dy (way) * image->stride + gf_way_dx (way);
  float sum = 0;

  for (int c = 0; c < image->channels; c++)
    {
      const float *p = gf_pixel (image, c, x, y);

      sum += (p[step] - *p) * (p[step] - *p);
    }
  return sqrtf (sum);
}

static void
measure_borders (const GfSuperpixels *self, const GfImage *photo,
                 const GfImage *means)
{
  gf_image_fill (&self->borders, 0);
  gf_image_fill (&self->sharpness, 0);
  for (int across = GF_RIGHT; across < GF_WAYS; across += 2)
    {
      const GfRect pixels = gf_with_neighbor (self->thumbnail, across);

      GF_FOR_PIXELS (x, y, pixels)
        {
          const int a = *owner_of (self, x, y);
          const int b = *owner_of (self, x + gf_way_dx (across),
                                   y + gf_way_dy (across));

          for (int way = 0; way < GF_WAYS && a != b; way++)
            if (abs (a - b)
                == gf_way_dy (way) * self->borders.stride + gf_way_dx (way))
              {
                const ptrdiff_t at
                    = way * self->borders.plane_stride + gf_min (a, b);

                self->borders.data[at] += 1.0F / SIDE;
                self->sharpness.data[at]
                    += difference (photo, across, x, y) / SIDE;
              }
        }
    }
  GF_FOR_BORDERS (way, x, y, self)
    *gf_pixel (&self->sharpness, way, x, y)
        /= *gf_pixel (&self->borders, way, x, y) * difference (means, way, x, y)
           + 1e-6F;
}

GfImage
gf_differences (GfTask *task, const GfSuperpixels *self,
                const GfImage *features)
{
  const GfImage result = gf_image_new (task, features->rect, GF_WAYS, false);

  GF_FOR_BORDERS (way, x, y, self)
    *gf_pixel (&result, way, x, y) = difference (features, way, x, y);
  return result;
}

float
gf_border_mean (const GfSuperpixels *self, const GfImage *values,
                const GfImage *labels)
{
  double sum = 0;
  double length = 1e-9;

  GF_FOR_BORDERS (way, x, y, self)
    if (!labels
        || *gf_pixel (labels, 0, x, y) != *gf_neighbor (labels, way, x, y))
      {
        sum += *gf_pixel (&self->borders, way, x, y)
               * *gf_pixel (values, way, x, y);
        length += *gf_pixel (&self->borders, way, x, y);
      }
  return (float) (sum / length);
}

GfSuperpixels
gf_superpixels (GfTask *task, const GfImage *photo)
{
  const GfRect extent = photo->rect;
  const double side = fmax (
      fmax (sqrt ((double) extent.width * extent.height / COUNT), LEAST_SIDE),
      (double) gf_max (extent.width, extent.height) / COUNT);
  const GfRect lattice = { 0, 0, (int) ceil (extent.width / side),
                           (int) ceil (extent.height / side) };
  const GfRect thumbnail = gf_rect_enlarge (lattice, SIDE);
  const GfSuperpixels self = {
    gf_image_new (task, lattice, GF_SUPERPIXEL_FEATURES, false),
    gf_image_new (task, lattice, 1, false),
    gf_image_new (task, lattice, GF_WAYS, false),
    gf_image_new (task, lattice, GF_WAYS, false),
    gf_image_new (task, lattice, GF_WAYS, false),
    gf_image_new (task, lattice, GF_WAYS, false),
    (float) side,
    extent,
    thumbnail,
    gf_alloc (task, (size_t) thumbnail.width * thumbnail.height, sizeof (int)),
  };
  const GfMark mark = gf_mark (task);
  const GfImage small = thumbnail_of (task, &self, photo);
  const GfImage seeds = gf_image_new (task, lattice, FEATURES, false);
  const GfImage means = gf_image_channels (&seeds, 0, 3);
  const GfRect squares = { 0, 0, lattice.width + 1, lattice.height + 1 };

  GF_FOR_PIXELS (x, y, thumbnail)
    *owner_of (&self, x, y) = (int) (y / SIDE * seeds.stride + x / SIDE);
  move_seeds (task, &self, &small, &seeds);
  for (int round = 0; round < ROUNDS; round++)
    {
      GF_FOR_PIXELS (column, row, squares)
        choose_seeds (&self, &small, &seeds, column, row);
      move_seeds (task, &self, &small, &seeds);
    }

  GF_FOR_PIXELS (x, y, lattice)
    set_lab ((float[]) GF_COLOR_AT (&seeds, x, y), &self.colors, x, y);
  measure_texture (&self, &small);
  measure_borders (&self, &small, &means);
  gf_find_contours (task, &self);
  gf_release (task, mark);
  return self;
}

GfImage
gf_superpixel_means (GfTask *task, const GfSuperpixels *self,
                     const GfImage *pixels)
{
  const GfImage means = gf_image_full (task, self->sizes.rect, 1, 0);
  const GfMark mark = gf_mark (task);
  const GfImage small = thumbnail_of (task, self, pixels);

  GF_FOR_PIXELS (x, y, small.rect)
    means.data[*owner_of (self, x, y)] += *gf_pixel (&small, 0, x, y);
  GF_FOR_PIXELS (x, y, means.rect)
    *gf_pixel (&means, 0, x, y)
        /= fmaxf (*gf_pixel (&self->sizes, 0, x, y) * SIDE * SIDE, 1);
  gf_release (task, mark);
  return means;
}

GfImage
gf_superpixel_paint (GfTask *task, const GfSuperpixels *self,
                     const GfImage *values)
{
  const GfImage pixels = gf_image_new (task, self->extent, 1, false);
  const GfMark mark = gf_mark (task);
  const GfImage small = gf_image_new (task, self->thumbnail, 1, false);
  const GfResizing resizing
      = { self->thumbnail, self->extent,
          self->side > SIDE ? GF_RESIZE_LINEAR : GF_RESIZE_AREA };

  GF_FOR_PIXELS (x, y, small.rect)
    *gf_pixel (&small, 0, x, y) = values->data[*owner_of (self, x, y)];
  gf_resize (task, &resizing, &small, &pixels);
  gf_release (task, mark);
  return pixels;
}
