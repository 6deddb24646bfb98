/* Cleaning a no-flash photo with a flash photo, tile by tile.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/denoise/flash.h"

#include <math.h>

#include "core/denoise/hot-pixels.h"
#include "core/filter/filter.h"
#include "core/kernels/detail.h"

/* With less clipped noise than this σ, a second fit makes no visible change. */
#define SIGMA_WORTH_A_REFIT 0.02

/* The first fit needs no fainter edges, and is quicker without them. */
#define LEAST_FIRST_EPSILON 5e-4

/* Only what stands well clear of the noise comes back from the leftover, and
 * even in a clean photo the faintest detail is the flash photo's. */
#define LEFTOVER_MARGIN 1.5
#define LEAST_LEFTOVER_SIGMA 0.01

/* In stops². A ratio that varies by a tenth of a stop is texture, and one that
 * steps by a whole stop is a shadow. */
#define TEXTURE_EPSILON 0.03

enum
{
  LARGEST_CELL = 4,
};

typedef struct
{
  const GfFlash *flash;
  GfDenoiser leftover;
  const GfSink *sink;
} Fusion;

/* On its own, step 1 is the exact filter. The later steps restore the finest
 * detail, so with them it can work on cells. */
static GfFilter
fitting_filter (const GfFlash *flash)
{
  const bool is_alone = flash->leftover == 0 && flash->detail == 0;

  return (GfFilter) {
    .radius = flash->radius,
    .epsilon = flash->epsilon,
    .subsample = is_alone ? 1 : gf_clamp (flash->radius / 4, 1, LARGEST_CELL)
  };
}

/* Only a small share of this fit's noise reaches the result, so it can have
 * small windows, and with them small margins. */
static GfFilter
first_filter (const GfFlash *flash)
{
  GfFilter filter = fitting_filter (flash);

  filter.radius = gf_max (1, filter.radius / 2);
  filter.epsilon = fmax (filter.epsilon, LEAST_FIRST_EPSILON);
  filter.per_channel = true;
  return filter;
}

/* It is exact: on cells, it would draw a line along the flash's shadows. */
static GfFilter
texture_filter (const GfFlash *flash)
{
  return gf_halo_free_filter (gf_max (1, flash->radius / 4), TEXTURE_EPSILON,
                              1);
}

int
gf_flash_reach (const GfFlash *flash)
{
  const GfFilter first = first_filter (flash);
  const GfFilter fitting = fitting_filter (flash);
  const GfFilter texture = texture_filter (flash);

  return GF_HOT_PIXEL_REACH + gf_filter_reach (&first)
         + gf_filter_reach (&fitting) + GF_SPARSE_DENOISE_REACH
         + gf_filter_reach (&texture);
}

static GfImage
new_like (GfTask *task, const GfImage *image, GfRect rect)
{
  return gf_image_new (task, rect, image->channels, image->alpha != NULL);
}

/* Clipping lifts the mean of dark pixels by more than that of their brighter
 * neighbors, which no linear fit can undo. So a first fit tells how far each
 * pixel was lifted, and that is taken off `ambient`. */
static void
lower_by_first_fit (GfTask *task, const GfFlash *flash, const GfFilter *filter,
                    GfImage *ambient, const GfImage *guide, GfRect rect)
{
  const GfMark mark = gf_mark (task);
  const GfImage fit = new_like (task, ambient, rect);
  const GfImage lowered = gf_image_crop (ambient, rect);

  gf_filter_image (task, filter, ambient, guide, &fit);
  gf_unclip (&flash->denoiser.noise, &fit, &lowered);
  *ambient = lowered;
  gf_release (task, mark);
}

/* Step 2 would bring hot pixels back. */
static GfImage
read_ambient (GfTask *task, const GfFlash *flash, GfRect rect)
{
  const GfImage pixels = gf_read (
      task, flash->ambient,
      gf_rect_grow (rect, GF_HOT_PIXEL_REACH, flash->ambient->extent));

  if (flash->leftover > 0 && flash->denoiser.shrink == 1)
    gf_mend_hot_pixels (task, &pixels, flash->denoiser.noise.sigma);
  return gf_image_crop (&pixels, rect);
}

static GfImage
read_flash (GfTask *task, const GfFlash *flash, const GfSource *source,
            GfRect rect)
{
  const GfImage pixels = gf_read (task, source, rect);

  if (flash->leftover > 0 || flash->detail > 0)
    gf_contrast_apply (&flash->contrast, &pixels);
  return pixels;
}

/* Steps 1 and 2, in `area`. `guide` is set to the flash photo around it. */
static GfImage
clean (GfTask *task, const Fusion *fusion, GfRect area, GfImage *guide)
{
  const GfFlash *flash = fusion->flash;
  const GfNoise *noise = &flash->denoiser.noise;
  const GfRect extent = flash->ambient->extent;
  const GfFilter filter = fitting_filter (flash);
  const GfFilter first = first_filter (flash);
  const bool refit
      = fmaxf (noise->at_black, noise->at_white) > SIGMA_WORTH_A_REFIT;
  const GfRect fitted = gf_rect_grow (
      area, flash->leftover > 0 ? GF_SPARSE_DENOISE_REACH : 0, extent);
  const GfRect needed
      = gf_rect_grow (fitted, gf_filter_reach (&filter), extent);
  const GfRect read
      = gf_rect_grow (needed, refit ? gf_filter_reach (&first) : 0, extent);
  GfImage ambient = read_ambient (task, flash, read);
  const GfImage fit = new_like (task, &ambient, fitted);
  const GfImage result = gf_image_crop (&fit, area);

  *guide = read_flash (task, flash, flash->flash, read);
  if (refit)
    lower_by_first_fit (task, flash, &first, &ambient, guide, needed);
  gf_filter_image (task, &filter, &ambient, guide, &fit);

  if (flash->leftover > 0)
    {
      const GfImage leftover = gf_image_crop (&ambient, fitted);

      gf_image_add (&leftover, -1, &fit, &leftover);
      gf_denoise (task, &fusion->leftover, &leftover, area);
      gf_image_add (&result, flash->leftover, &leftover, &result);
    }
  if (!refit)
    gf_unclip (noise, &result, &result);
  return result;
}

/* Step 3, in `area` of `cleaned`. */
static void
add_texture (GfTask *task, const GfFlash *flash, const GfImage *cleaned,
             const GfImage *guide, GfRect area)
{
  const GfDetailKernels *kernels = GF_PICK_KERNELS (gf_detail_kernels);
  const GfFilter filter = texture_filter (flash);
  const GfRect rect = cleaned->rect;
  const GfImage texture = flash->texture == flash->flash
                              ? gf_image_crop (guide, rect)
                              : read_flash (task, flash, flash->texture, rect);
  const GfImage ratio = new_like (task, cleaned, rect);
  const GfImage lighting = new_like (task, cleaned, area);

  gf_image_copy_alpha (cleaned, &ratio);
  for (int c = 0; c < cleaned->channels; c++)
    for (int y = rect.y; y < rect.y + rect.height; y++)
      kernels->compare (gf_row (cleaned, c, y),
                        gf_row (&texture, c % texture.channels, y),
                        gf_row (&ratio, c, y), rect.width);

  gf_filter_image (task, &filter, &ratio, NULL, &lighting);

  for (int c = 0; c < cleaned->channels; c++)
    for (int y = area.y; y < area.y + area.height; y++)
      kernels->relight (gf_pixel (cleaned, c, area.x, y),
                        gf_pixel (&texture, c % texture.channels, area.x, y),
                        gf_pixel (&ratio, c, area.x, y),
                        gf_row (&lighting, c, y), flash->detail, area.width);
}

static void
fuse_tile (GfTask *task, GfRect tile, void *data)
{
  const Fusion *fusion = data;
  const GfFlash *flash = fusion->flash;
  const GfFilter texture = texture_filter (flash);
  const int margin = flash->detail > 0 ? gf_filter_reach (&texture) : 0;
  GfImage guide;
  const GfImage cleaned
      = clean (task, fusion,
               gf_rect_grow (tile, margin, flash->ambient->extent), &guide);
  const GfImage result = gf_image_crop (&cleaned, tile);

  if (flash->detail > 0)
    add_texture (task, flash, &cleaned, &guide, tile);
  gf_write (task, fusion->sink, &result);
}

/* The leftover has no brightness to go by, so it gets the strongest gain. */
static GfNoise
noise_of_leftover (const GfNoise *ambient)
{
  GfNoise noise = gf_noise_scaled (ambient, LEFTOVER_MARGIN, LEFTOVER_MARGIN);
  float gain = 0;

  noise.grain = 0;
  for (int k = 0; k < GF_KNOTS; k++)
    {
      gain = fmaxf (gain, noise.gains[k]);
      noise.gains[k] = 1;
    }
  for (int c = 0; c < noise.channels; c++)
    for (int scale = 0; scale < GF_SCALES; scale++)
      noise.power[c][scale]
          = fmax (gain * noise.power[c][scale],
                  LEAST_LEFTOVER_SIGMA * LEAST_LEFTOVER_SIGMA);
  return noise;
}

void
gf_flash (GfTask *task, const GfFlash *flash, GfRect area, const GfSink *sink)
{
  Fusion fusion = { flash, flash->denoiser, sink };

  fusion.leftover.noise = noise_of_leftover (&flash->denoiser.noise);
  fusion.leftover.is_sparse = true;

  /* Little is done in the outer margin, so tiles can be smaller than it
   * suggests. */
  gf_for_tiles (task, area, gf_flash_reach (flash) * 3 / 4, fuse_tile, &fusion);
}
