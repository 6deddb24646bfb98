/* Evening out skin, in the logarithms of features.h.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/skin/even.h"

#include <math.h>

#include "core/coverage.h"
#include "core/skin/features.h"

/* Gaussians, as shares of a face's width. Shape lies in brightness, so color
 * can be evened further. */
#define FINE_SIGMA (1 / 400.0)
#define SHINE_SIGMA (1 / 90.0)
#define LIGHT_SIGMA (1 / 32.0)
#define COLOR_SIGMA (1 / 20.0)
#define BLOOD_SIGMA (1 / 16.0)

/* The same share for the largest spots, and its limit in pixels. */
#define SPOT_RADIUS (1 / 30.0)
#define MOST_SPOT_RADIUS 16

/* The green that blood takes for each unit of redness that it adds. */
#define GREEN_OF_BLOOD 1.2F

/* Beyond this, shading could not be told from blood. */
#define MOST_RED_OF_SHADE 0.35

/* The mean, and then the mean of what it missed (Tukey's twicing). One mean
 * alone would flatten the round of a cheek, and lag wherever shading runs up
 * to the mask's edge. `planes` counts by its alpha, and is overwritten. */
static void
even_out (GfTask *task, const GfImage *planes, double sigma)
{
  const GfMark mark = gf_mark (task);
  const GfImage mean = gf_gaussian_mean (task, planes, sigma);

  gf_image_add (planes, -1, &mean, planes);

  const GfImage missed = gf_gaussian_mean (task, planes, sigma);

  gf_image_add (&mean, 1, &missed, planes);
  gf_release (task, mark);
}

/* A spot would leave its trace in the mean. So what is darker than the skin on
 * all sides of it counts for little. */
static void
discount_spots (GfTask *task, const GfImage *light, const GfImage *soft,
                double sigma)
{
  const GfMark mark = gf_mark (task);
  const GfImage around = gf_gaussian_mean (task, soft, sigma);

  GF_FOR_PIXELS (x, y, light->rect)
    gf_alpha_row (light, y)[x]
        *= 0.05F
           + 0.95F
                 * gf_ramp (*gf_pixel (&around, 0, x, y)
                                - *gf_pixel (soft, 0, x, y),
                            0.04F, 0.005F);
  gf_release (task, mark);
}

static void
color_at (const GfImage *logs, int x, int y, float rgb[3])
{
  gf_unlog_color ((float[3]) { *gf_pixel (logs, 0, x, y),
                               *gf_pixel (logs, 1, x, y),
                               *gf_pixel (logs, 2, x, y) },
                  rgb);
}

/* A copy of `logs` whose pixels count as far as `mask` has them. */
static GfImage
weighted_by (GfTask *task, const GfImage *logs, const GfImage *mask)
{
  const GfImage copy = gf_image_new (task, logs->rect, 3, true);

  gf_image_copy (logs, &copy);
  GF_FOR_PIXELS (x, y, copy.rect)
    gf_alpha_row (&copy, y)[x] *= *gf_pixel (mask, 0, x, y) + 1e-3F;
  return copy;
}

static GfImage
without_blotches (GfTask *task, const GfImage *logs, const GfImage *calm,
                  double face_width)
{
  const GfImage even = weighted_by (task, logs, calm);
  const GfMark mark = gf_mark (task);
  const GfImage light = gf_image_channels (&even, GF_LOG_GREEN, 1);
  const GfImage color = gf_image_channels (&even, GF_REDNESS, 2);
  const GfImage spotted
      = gf_gaussian_mean (task, &light, SHINE_SIGMA * face_width);

  discount_spots (task, &light, &spotted, LIGHT_SIGMA * face_width);

  const GfImage shine
      = gf_gaussian_mean (task, &even, SHINE_SIGMA * face_width);

  even_out (task, &light, LIGHT_SIGMA * face_width);
  even_out (task, &color, COLOR_SIGMA * face_width);

  GF_FOR_PIXELS (x, y, even.rect)
    {
      /* Blemishes are darker than skin. What is lighter is a highlight, and
       * without those a nose looks flat. */
      const float kept = gf_ramp (*gf_pixel (&shine, GF_LOG_GREEN, x, y)
                                      - *gf_pixel (&light, 0, x, y),
                                  0.005F, 0.06F);

      for (int c = 0; c < 3; c++)
        *gf_pixel (&even, c, x, y)
            += kept
               * (*gf_pixel (&shine, c, x, y) - *gf_pixel (&even, c, x, y));
    }
  gf_release (task, mark);
  return even;
}

/* Light that has passed through skin fills its shadows, so they are redder too.
 * This is by how much on this face: the slope of redness over darkness. */
static float
red_of_shade (const GfImage *detail)
{
  double product = 0, square = 1e-9;

  GF_FOR_PIXELS (x, y, detail->rect)
    {
      const float green = *gf_pixel (detail, GF_LOG_GREEN, x, y);
      const float weight = gf_alpha_row (detail, y)[x] * green;

      product -= weight * *gf_pixel (detail, GF_REDNESS, x, y);
      square += weight * green;
    }
  return fmin (fmax (product / square, 0), MOST_RED_OF_SHADE);
}

/* Solves for the blood in each pixel's difference from the skin around it:
 *
 *   darkness = shade + GREEN_OF_BLOOD · blood
 *   redness  = red_of_shade · shade + blood
 *
 * No more green comes back than fills a hollow, or noise in color would become
 * noise in brightness. */
static GfImage
without_blood (GfTask *task, const GfImage *logs, const GfImage *skin,
               double face_width)
{
  const GfImage clean = weighted_by (task, logs, skin);
  const GfMark mark = gf_mark (task);
  const GfImage around
      = gf_gaussian_mean (task, &clean, BLOOD_SIGMA * face_width);
  GfImage detail = around;

  gf_image_add (logs, -1, &around, &detail);

  const float slope = red_of_shade (&detail);
  const GfImage hollows = gf_hollows (
      task, &detail,
      (int) fmin (ceil (SPOT_RADIUS * face_width), MOST_SPOT_RADIUS));

  GF_FOR_PIXELS (x, y, clean.rect)
    {
      if (*gf_pixel (skin, 0, x, y) == 0)
        continue;

      const float darkness = -*gf_pixel (&detail, GF_LOG_GREEN, x, y);
      const float excess
          = *gf_pixel (&detail, GF_REDNESS, x, y) - slope * darkness;
      const float blood = fmaxf (excess, 0) / (1 - GREEN_OF_BLOOD * slope);
      const float lift
          = fminf (GREEN_OF_BLOOD * blood, *gf_pixel (&hollows, 0, x, y));
      float rgb[3];

      /* Where red is burned out, all shading looks like blood. */
      color_at (logs, x, y, rgb);

      const float share
          = *gf_pixel (skin, 0, x, y) * gf_ramp (rgb[0], 1, 0.96F);

      *gf_pixel (&clean, GF_LOG_GREEN, x, y) += share * lift;
      *gf_pixel (&clean, GF_REDNESS, x, y)
          -= share * (fmaxf (excess, 0) + slope * lift);
    }
  gf_release (task, mark);
  return clean;
}

void
gf_even_skin (GfTask *task, const GfImage *logs, const GfSkinMasks *masks,
              double face_width, const GfImage *added)
{
  const GfMark mark = gf_mark (task);
  const GfImage fine
      = gf_gaussian_mean (task, logs, fmax (FINE_SIGMA * face_width, 0.5));
  const GfImage clean = without_blood (task, &fine, &masks->skin, face_width);
  const GfImage even
      = without_blotches (task, &clean, &masks->calm, face_width);

  gf_image_fill (added, 0);
  GF_FOR_PIXELS (x, y, logs->rect)
    {
      if (*gf_pixel (&masks->skin, 0, x, y) == 0)
        continue;

      const float calm = *gf_pixel (&masks->calm, 0, x, y);
      float before[3], after[3], smooth[3];

      color_at (&fine, x, y, before);
      color_at (&clean, x, y, after);
      color_at (&even, x, y, smooth);
      for (int c = 0; c < added->channels; c++)
        *gf_pixel (added, c, x, y)
            = calm * smooth[c] + (1 - calm) * (after[c] - before[c]);
    }
  gf_release (task, mark);
}
