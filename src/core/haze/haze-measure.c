/* Finding the veil, and how much of it can be trusted to be haze.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/haze/haze.h"

#include "core/erode.h"
#include "core/filter/apply-coefficients.h"
#include "core/filter/filter.h"
#include "core/frame.h"
#include "core/haze/airlight.h"
#include "core/haze/foreground.h"
#include "core/resize.h"

/* Radii on the thumbnail. */
#define DARK_PATCH 0.036
#define WIDE_PATCH 0.075
#define VEIL_RADIUS 0.07
#define SMOOTH_RADIUS 0.008

#define SAMPLE_SIDE 32

/* Even a photo that seems clear answers to the strength. */
#define LEAST_CERTAINTY 0.35F

/* The veil over the land, by the least values in wide patches. */
typedef struct
{
  float nearest, middle, distant, farthest;
  GfForeground foreground;
} Depths;

/* How much bluer than red a pixel is, against the airlight. */
static float
blueness_of (const GfImage *image, const GfHaze *haze, int x, int y)
{
  if (image->channels == 1)
    return 0;
  return *gf_pixel (image, 2, x, y) / haze->airlight[2]
         - *gf_pixel (image, 0, x, y) / haze->airlight[0];
}

/* From 0 on land and around lights to 1 in a sky. */
static float
sky_at (const GfThumbnail *thumbnail, int x, int y)
{
  return *gf_pixel (&thumbnail->unlit, 0, x, y)
         * gf_ramp (*gf_pixel (&thumbnail->land, 0, x, y), 1, 0);
}

/* White walls, clouds and skin look like haze to the prior. What tells haze is
 * a wide patch of land with nothing dark in it, and whose shadows have the
 * airlight's color or a bluer one. A veil that lies over everything is haze
 * whatever the color beneath. What is nearly as pale as the airlight, in a
 * photo that has true black, proves nothing: it is as often a wall. */
static Depths
find_depths (GfTask *task, const GfThumbnail *thumbnail, const GfHaze *haze,
             const GfImage *least, bool spares_foreground)
{
  const GfImage *land = &thumbnail->land;
  const GfImage alpha = gf_image_alpha (&thumbnail->colors);
  const float nearest = gf_weighted_quantile (task, least, &alpha, 0.01);
  const int patch = gf_thumbnail_radius (least, WIDE_PATCH);
  const GfImage shadows = gf_erode (task, &thumbnail->colors, patch);
  const GfImage veil = gf_least_channel (task, &shadows, haze->airlight);
  const GfImage evidence = gf_image_new (task, veil.rect, 1, false);
  const float has_black = gf_ramp (nearest, 0.06F, 0.02F);
  GfForeground foreground
      = gf_find_foreground (task, thumbnail, &veil, patch, nearest);

  GF_FOR_PIXELS (x, y, veil.rect)
    {
      const float blueness = blueness_of (&shadows, haze, x, y);
      float *value = gf_pixel (&veil, 0, x, y);
      const float trust = gf_ramp (blueness, -0.2F, -0.08F)
                          + 0.6F * gf_ramp (blueness, 0.06F, 0.16F);

      const float wall = gf_ramp (*value, 0.6F, 0.72F) * has_black;

      *value = fmaxf (trust * *value, fminf (*value, 1.25F * nearest));
      *gf_pixel (&evidence, 0, x, y)
          = fmaxf ((1 - wall) * *value, GF_NEAR_BLACK);
    }

  /* Pale ground needs a bound only if it would pass for a hazy distance. */
  foreground.pale_ground
      *= (float) spares_foreground
         * gf_ramp (gf_weighted_quantile (task, &evidence, land, 0.8), 0.17F,
                    0.3F);
  gf_bound_ground (&foreground, &veil);
  gf_bound_ground (&foreground, &evidence);

  return (Depths) { nearest, gf_weighted_quantile (task, &veil, land, 0.5),
                    gf_weighted_quantile (task, &evidence, land, 0.8),
                    gf_weighted_quantile (task, &veil, land, 0.97),
                    foreground };
}

/* A hazy distance ends in a pale horizon. This is 1 if there is a sky and even
 * its palest part is a vivid blue, and 0 otherwise. */
static float
clearness_of_sky (GfTask *task, const GfThumbnail *thumbnail,
                  const GfHaze *haze)
{
  const GfImage *colors = &thumbnail->colors;
  const GfMark mark = gf_mark (task);
  const GfImage blueness = gf_image_new (task, colors->rect, 1, false);
  const GfImage sky = gf_image_new (task, colors->rect, 1, false);
  double sky_area = 0, area = 1e-6;

  GF_FOR_PIXELS (x, y, colors->rect)
    {
      const float blue = *gf_pixel (colors, colors->channels - 1, x, y);

      *gf_pixel (&blueness, 0, x, y)
          = fmaxf (blueness_of (colors, haze, x, y), GF_NEAR_BLACK);
      *gf_pixel (&sky, 0, x, y)
          = sky_at (thumbnail, x, y) * gf_ramp (blue, 0.5F, 0.7F);
      sky_area += *gf_pixel (&sky, 0, x, y);
      area += *gf_pixel (&thumbnail->unlit, 0, x, y);
    }

  const float palest = gf_weighted_quantile (task, &blueness, &sky, 0.15);

  gf_release (task, mark);
  return gf_ramp (palest, 0.18F, 0.3F)
         * gf_ramp (sky_area / area, 0.05F, 0.15F);
}

/* Haze shows in the distance, or as a veil over even the nearest things. Under
 * a clear sky, what is pale in the distance has that color of its own. */
static float
certainty_of (const Depths *depths, float clear_sky)
{
  const float level
      = fmaxf (gf_ramp (depths->distant, 0.17F, 0.4F) * (1 - clear_sky),
               gf_ramp (depths->nearest, 0.08F, 0.2F));

  return LEAST_CERTAINTY
         + (1 - LEAST_CERTAINTY) * level * level * (3 - 2 * level);
}

/* The share of the sky that is blue. Its clouds are treated as it is. */
static float
share_of_blue_sky (const GfThumbnail *thumbnail, const GfHaze *haze)
{
  const GfImage *colors = &thumbnail->colors;
  double blue = 0, all = 0, area = 1e-6;

  GF_FOR_PIXELS (x, y, colors->rect)
    {
      const float sky = sky_at (thumbnail, x, y);

      area += *gf_pixel (&thumbnail->unlit, 0, x, y);
      all += sky;
      blue += sky * gf_ramp (blueness_of (colors, haze, x, y), 0.02F, 0.1F);
    }
  return gf_ramp (blue / fmax (all, 0.02 * area), 0.1F, 0.7F);
}

/* Turns the dark channel into the veil that is safe to lift. A sky has no dark
 * pixels even on a clear day, so it gets little more than the farthest land,
 * and a blue one no more than the middle distance. Where even the nearest land
 * is veiled, much of the haze is the same everywhere, and differences in the
 * dark channel are partly the scene's own. So is a good part of a low dark
 * channel, as few shadows are quite black. */
static void
discount (const GfThumbnail *thumbnail, const GfHaze *haze,
          const Depths *depths, const GfImage *dark)
{
  const float blue = share_of_blue_sky (thumbnail, haze);
  const float evenness = 0.42F * gf_ramp (depths->nearest, 0.06F, 0.2F);
  const float even_veil
      = fminf (1.7F * depths->nearest - 0.3F, depths->nearest);

  GF_FOR_PIXELS (x, y, dark->rect)
    {
      const float sky = gf_ramp (*gf_pixel (&thumbnail->land, 0, x, y), 1, 0);
      float veil = fminf (*gf_pixel (dark, 0, x, y), depths->farthest + 0.2F);

      veil -= blue * sky * fmaxf (veil - depths->middle, 0);
      veil -= fminf (evenness * (veil - even_veil), 0.13F);
      *gf_pixel (dark, 0, x, y) = veil;
    }
}

static void
take_sample (GfTask *task, const GfImage *colors, GfHaze *haze)
{
  const GfRect extent = { 0, 0, gf_min (SAMPLE_SIDE, colors->rect.width),
                          gf_min (SAMPLE_SIDE, colors->rect.height) };

  haze->sample = gf_read_all (
      task, gf_resized_source (task, gf_image_source (task, colors), extent,
                               GF_RESIZE_AREA));

  GfImage veil = gf_image_new (task, colors->rect, 1, false);

  gf_apply_coefficients (task, &haze->lifted, colors->rect, colors,
                         colors->rect, &veil);
  veil.alpha = colors->alpha;
  haze->sample_veil = gf_read_all (
      task, gf_resized_source (task, gf_image_source (task, &veil), extent,
                               GF_RESIZE_AREA));
}

const GfHaze *
gf_haze_measure (GfTask *task, const GfSource *picture, bool spares_foreground)
{
  GfHaze *haze = gf_alloc_zeros (task, 1, sizeof *haze);

  haze->extent = picture->extent;
  haze->photo = gf_inside_frame (task, picture);

  const GfThumbnail thumbnail = gf_thumbnail_read (
      task, gf_cropped_source (task, picture, haze->photo));
  const GfImage *colors = &thumbnail.colors;

  gf_find_airlight (task, &thumbnail, haze);

  const GfImage least = gf_least_channel (task, colors, haze->airlight);
  const Depths depths
      = find_depths (task, &thumbnail, haze, &least, spares_foreground);

  /* Erosion alone spreads near objects over the sky, which leaves a halo of
   * haze around them. Dilating again puts their outlines back. */
  const int patch = gf_thumbnail_radius (colors, DARK_PATCH);
  const GfImage dark = gf_opening (task, &least, patch);
  const GfFilter refine = { .radius = gf_thumbnail_radius (colors, VEIL_RADIUS),
                            .epsilon = 2e-3 };

  /* Flat is what varies by no more than a step or two of 8 bits. */
  const GfFilter smooth
      = { .radius = gf_thumbnail_radius (colors, SMOOTH_RADIUS),
          .epsilon = 1.5e-5,
          .per_channel = true,
          .form = GF_FORM_SQUARED };

  haze->certainty
      = certainty_of (&depths, clearness_of_sky (task, &thumbnail, haze));
  haze->smooth
      = gf_filter_coefficients (task, &smooth, colors, NULL, dark.rect);
  gf_bound_ground (&depths.foreground, &dark);
  haze->veil = gf_filter_coefficients (task, &refine, &dark, colors, dark.rect);
  discount (&thumbnail, haze, &depths, &dark);

  /* In a photo that seems clear, the doubt spares skin already. In one that is
   * veiled all over, nobody stands in clear air. */
  if (spares_foreground && colors->channels == 3)
    gf_bound_skin (&depths.foreground, colors, haze->airlight,
                   gf_ramp (haze->certainty, LEAST_CERTAINTY, 0.65F)
                       * gf_ramp (depths.nearest, 0.2F, 0.1F),
                   &dark);
  haze->lifted
      = gf_filter_coefficients (task, &refine, &dark, colors, dark.rect);
  take_sample (task, colors, haze);
  return haze;
}
