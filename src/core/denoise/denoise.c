/* Removing noise, level by level.
 *
 * What is computed is the noise and not the picture. It stays small whatever
 * the pixels are, so a very bright one spreads no rounding error, and where
 * there is no noise nothing changes.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/denoise/denoise.h"

#include <math.h>
#include <string.h>

#include "core/denoise/pyramid.h"
#include "core/kernels/pixels.h"
#include "core/opponent.h"

/* Keeps 0 / 0 out of a picture with no noise. */
#define LEAST_VARIANCE 1e-20

/* A sparse picture's means also hold faint changes of light, so only those well
 * within the noise are dropped. */
#define SHARE_OF_MEAN 0.12F

enum
{
  PADDING = 16, /* at least the widest vector */
};

/* One channel of one level. `windows` has a pixel for each window, at its top
 * left: the gain of its noise, and as alpha its weight. */
typedef struct
{
  GfImage input;
  GfImage windows;
  float variances[GF_BANDS];
  bool shrinks_mean;

  /* The result is `scale` times the noise, plus `base` if there is one. */
  float scale;
  const GfImage *base;
} Pass;

static float
least_of_four (const float *values, ptrdiff_t step)
{
  const float a = values[0] < values[step] ? values[0] : values[step];
  const float b = values[2 * step] < values[3 * step] ? values[2 * step]
                                                      : values[3 * step];

  return a < b ? a : b;
}

static GfImage
describe_windows (GfTask *task, const GfNoise *noise, const GfImage *colors)
{
  const GfNoiseKernels *kernels = GF_PICK_KERNELS (gf_noise_kernels);
  const GfRect rect
      = { colors->rect.x, colors->rect.y, colors->rect.width - (GF_SIDE - 1),
          colors->rect.height - (GF_SIDE - 1) };
  const GfImage windows = gf_image_new (task, rect, 1, colors->alpha != NULL);
  const float to_brightness = 1 / (GF_BANDS * sqrtf (colors->channels));
  float *columns = gf_alloc (task, colors->rect.width, sizeof (float));

  for (int y = rect.y; y < rect.y + rect.height; y++)
    {
      GfRowSum down = { GF_SIDE, .weights = { 1, 1, 1, 1 } };

      for (int i = 0; i < GF_SIDE; i++)
        down.rows[i] = gf_row (colors, 0, y + i);
      GF_PICK_KERNELS (gf_pixel_kernels)
          ->sum (&down, columns, colors->rect.width);
      kernels->look_up_gains (columns, to_brightness, noise->gains,
                              gf_row (&windows, 0, y), rect.width);
      if (!colors->alpha)
        continue;

      const float *alpha = gf_alpha_row (colors, y);
      float *weights = gf_alpha_row (&windows, y);

      for (int x = 0; x < colors->rect.width; x++)
        columns[x] = least_of_four (alpha + x, colors->stride);
      for (int x = 0; x < rect.width; x++)
        weights[x] = least_of_four (columns + x, 1);
    }
  return windows;
}

/* Turns the sums of the windows' top row into row y of the result. */
static void
finish_row (const Pass *pass, const GfCosineWindows *windows,
            const GfImage *result, int y)
{
  for (int j = 0; j < GF_SUM_PLANES; j++)
    memset (windows->sums[0] + j * windows->pitch + windows->count, 0,
            PADDING * sizeof (float));
  GF_PICK_KERNELS (gf_cosine_kernels)
      ->restore (windows->sums[0], windows->pitch,
                 pass->base ? gf_row (pass->base, 0, y) : NULL, pass->scale,
                 gf_row (result, 0, y), result->rect.width);
}

/* Fills `result`, which has the input's rectangle and may be the pilot. */
static void
run_pass (GfTask *task, const Pass *pass, const GfImage *pilot,
          const GfImage *result)
{
  const GfCosineKernels *kernels = GF_PICK_KERNELS (gf_cosine_kernels);
  const GfMark mark = gf_mark (task);
  const GfRect rect = pass->input.rect;
  const int bottom = rect.y + rect.height;
  const ptrdiff_t pitch = gf_padded_width (rect.width + 2 * PADDING);
  const ptrdiff_t slot = (2 * GF_SIDE + GF_SUM_PLANES) * pitch;

  /* For each of four rows: the input's planes, the pilot's and the sums. */
  float *ring = gf_alloc_zeros (task, GF_SIDE, slot * sizeof (float));
  float *sums = ring + 2 * GF_SIDE * pitch;
  GfCosineWindows windows = { .count = pass->windows.rect.width,
                              .pitch = pitch,
                              .variances = pass->variances,
                              .shrinks_mean = pass->shrinks_mean };

  for (int y = rect.y; y < bottom + GF_SIDE - 1; y++)
    {
      const int top = y - (GF_SIDE - 1);
      float *newest = ring + y % GF_SIDE * slot;

      if (y < bottom)
        kernels->transform (gf_row (&pass->input, 0, y), newest, pitch,
                            windows.count);
      if (y < bottom && pilot)
        kernels->transform (gf_row (pilot, 0, y), newest + GF_SIDE * pitch,
                            pitch, windows.count);
      if (top < rect.y)
        continue;

      for (int i = 0; i < GF_SIDE; i++)
        {
          windows.input[i] = ring + (top + i) % GF_SIDE * slot;
          windows.pilot[i] = pilot ? windows.input[i] + GF_SIDE * pitch : NULL;
          windows.sums[i] = sums + (top + i) % GF_SIDE * slot;
        }
      if (y < bottom)
        {
          windows.gains = gf_row (&pass->windows, 0, top);
          windows.weights = gf_alpha_row (&pass->windows, top);
          kernels->find_noise (&windows);
        }
      finish_row (pass, &windows, result, top);
    }
  gf_release (task, mark);
  gf_checkpoint (task);
}

static int
smallest_level (const GfDenoiser *denoiser)
{
  return GF_LEVELS - (denoiser->is_sparse ? 2 : 1);
}

/* The share of a band's noise that the smaller levels leave to this one. */
static double
share_left (int band)
{
  return gf_band_group (band) == 2 ? 0.15 : band == GF_SIDE + 1 ? 0.5 : 1;
}

/* The noise in `colors`, plus the `coarse` noise of the smaller levels, which
 * has been taken out of them. That is NULL on the smallest level. */
static GfImage
find_all_noise (GfTask *task, const GfDenoiser *denoiser, int level,
                const GfImage *colors, const GfImage *coarse)
{
  const GfRect rect = colors->rect;
  const GfImage noise = gf_image_new (task, rect, colors->channels, false);

  if (rect.width < GF_SIDE || rect.height < GF_SIDE)
    {
      gf_image_fill (&noise, 0);
      return coarse ? *coarse : noise;
    }

  const GfMark mark = gf_mark (task);
  const bool is_smallest = !coarse;
  Pass pass = { .windows = describe_windows (task, &denoiser->noise, colors),
                .shrinks_mean = is_smallest && denoiser->is_sparse };

  for (int c = 0; c < colors->channels; c++)
    {
      const GfImage result = gf_image_channels (&noise, c, 1);
      const GfImage below = gf_image_channels (coarse ? coarse : &noise, c, 1);

      /* The finest color has too little detail to repay the second pass. */
      const bool has_pilot = !denoiser->is_sparse && (level > 0 || c == 0);
      const bool keeps_grain = has_pilot && level == 0 && denoiser->shrink == 1;

      pass.input = gf_image_channels (colors, c, 1);
      for (int k = 0; k < GF_BANDS; k++)
        pass.variances[k]
            = LEAST_VARIANCE
              + (is_smallest ? 1 : share_left (k))
                    * gf_noise_variance (&denoiser->noise, c, denoiser->shrink,
                                         level, k);

      pass.variances[0] *= SHARE_OF_MEAN;
      pass.scale = -1;
      pass.base = &pass.input;
      if (has_pilot)
        run_pass (task, &pass, NULL, &result);

      pass.scale = keeps_grain ? 1 - denoiser->noise.grain : 1;
      pass.base = coarse ? &below : NULL;
      run_pass (task, &pass, has_pilot ? &result : NULL, &result);
    }
  gf_release (task, mark);
  return noise;
}

typedef struct
{
  GfRect extent;
  GfRect filtered; /* the area that is wanted, with the passes' margin */
  GfRect needed;   /* that, and what the smaller levels are made from */
  GfImage colors;
} Level;

static void
plan_levels (const GfDenoiser *denoiser, GfRect area, Level *levels)
{
  const int smallest = smallest_level (denoiser);
  GfRect extent = denoiser->extent;

  /* Each pass reaches across a window. */
  const int reach = (denoiser->is_sparse ? 1 : 2) * (GF_SIDE - 1);

  for (int l = 0; l <= smallest; l++)
    {
      levels[l].extent = extent;
      levels[l].filtered = gf_rect_grow (area, reach, extent);
      area = gf_rect_halve (levels[l].filtered, extent);
      extent = gf_rect_shrink (extent, 2);
    }

  levels[smallest].needed = levels[smallest].filtered;
  for (int l = smallest - 1; l >= 0; l--)
    levels[l].needed = gf_rect_double (levels[l + 1].needed, levels[l].extent);
}

/* Sets each bad pixel to 0, and its noise to minus the color of `half`. */
static void
replace_bad_pixels (const GfImage *pixels, const GfImage *half,
                    const GfImage *noise)
{
  const GfRect rect = pixels->rect;

  for (int y = rect.y; y < rect.y + rect.height; y++)
    for (int x = rect.x; x < rect.x + rect.width; x++)
      {
        bool finite = true;

        for (int c = 0; c < pixels->channels; c++)
          finite &= isfinite (*gf_pixel (pixels, c, x, y)) != 0;
        for (int c = 0; !finite && c < pixels->channels; c++)
          {
            *gf_pixel (pixels, c, x, y) = 0;
            *gf_pixel (noise, c, x, y) = -*gf_pixel (half, c, x / 2, y / 2);
          }
      }
}

/* The noise of a level, given that of the next smaller one. */
static GfImage
step_up (GfTask *task, const GfDenoiser *denoiser, const Level *levels, int l,
         const GfImage *noise)
{
  const GfImage colors = gf_image_crop (&levels[l].colors, levels[l].filtered);
  const GfImage coarse = gf_double (task, noise, levels[l].extent, colors.rect);

  gf_image_add (&colors, -1, &coarse, &colors);
  return find_all_noise (task, denoiser, l, &colors, &coarse);
}

/* The same for the full size, where color is taken from the half size as it has
 * been cleaned: all that is finer counts as noise. */
static GfImage
step_up_in_brightness (GfTask *task, const GfDenoiser *denoiser,
                       const Level *levels, const GfImage *noise)
{
  const GfImage colors = gf_image_crop (&levels[0].colors, levels[0].filtered);
  const GfImage brightness = gf_image_channels (&colors, 0, 1);
  const GfImage hue = gf_image_channels (&levels[0].colors, 1, 2);
  const GfImage half_hue = gf_halve (task, &hue, levels[0].extent, noise->rect);
  const GfImage hue_noise = gf_image_channels (noise, 1, 2);

  gf_image_add (&hue_noise, -1, &half_hue, &hue_noise);

  const GfImage coarse = gf_double (task, noise, levels[0].extent, colors.rect);
  const GfImage below = gf_image_channels (&coarse, 0, 1);
  const GfImage result = gf_image_channels (&coarse, 1, 2);

  gf_image_add (&result, 1, &hue, &result);
  gf_image_add (&brightness, -1, &below, &brightness);

  const GfImage found = find_all_noise (task, denoiser, 0, &brightness, &below);

  gf_image_copy (&found, &below);
  return coarse;
}

void
gf_denoise (GfTask *task, const GfDenoiser *denoiser, const GfImage *pixels,
            GfRect area)
{
  const GfMark mark = gf_mark (task);
  const int smallest = smallest_level (denoiser);
  Level levels[GF_LEVELS];

  plan_levels (denoiser, area, levels);

  const GfImage needed = gf_image_crop (pixels, levels[0].needed);
  const GfImage result = gf_image_crop (pixels, area);

  levels[0].colors = gf_opponent_colors (task, &needed);
  for (int l = 1; l <= smallest; l++)
    levels[l].colors = gf_halve (task, &levels[l - 1].colors,
                                 levels[l - 1].extent, levels[l].needed);

  GfImage noise = find_all_noise (task, denoiser, smallest,
                                  &levels[smallest].colors, NULL);

  for (int l = smallest - 1; l >= 0; l--)
    noise = l == 0 && denoiser->is_sparse && denoiser->shrink == 1
                    && noise.channels == 3
                ? step_up_in_brightness (task, denoiser, levels, &noise)
                : step_up (task, denoiser, levels, l, &noise);

  if (levels[0].colors.alpha)
    replace_bad_pixels (&result, &levels[1].colors, &noise);
  gf_subtract_opponent (&result, &noise);
  gf_release (task, mark);
}

void
gf_unclip (const GfNoise *noise, const GfImage *means, const GfImage *pixels)
{
  const GfNoiseKernels *kernels = GF_PICK_KERNELS (gf_noise_kernels);
  const GfRect rect = pixels->rect;

  if (noise->at_black == 0 && noise->at_white == 0)
    return;

  for (int c = 0; c < pixels->channels; c++)
    for (int y = rect.y; y < rect.y + rect.height; y++)
      kernels->unclip (gf_pixel (means, c, rect.x, y), gf_row (pixels, c, y),
                       noise->at_black, noise->at_white, rect.width);
}
