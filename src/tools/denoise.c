/* Denoising that measures the noise itself: see core/denoise/noise.h for what
 * is measured, and core/denoise/denoise.h for the filter.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/denoise/denoise.h"
#include "core/denoise/hot-pixels.h"
#include "tools/tool.h"

enum
{
  NOISE,
  LUMA,
  CHROMA,
  OUTPUT,
  HOT_PIXELS,
};

static char *
noise_hint (double sigma)
{
  if (sigma == 0)
    return g_strdup (_ ("Measured in the picture"));
  return g_strdup_printf (_ ("Grain of %.1f levels out of 255"), 255 * sigma);
}

static double
measured_noise (const void *measurement)
{
  return gf_noise_as_white (measurement);
}

static gboolean
smooths_grain (const GfValues *values)
{
  return values->of[LUMA] > 0;
}

static const GfArgument arguments[] = {
  [NOISE] = { .name = "noise",
              .type = GF_ARGUMENT_DOUBLE,
              .label = N_ ("_Noise"),
              .help = N_ ("The noise's standard deviation, with black at 0 and "
                          "white at 1. At 0 it is measured"),
              .maximum = 1,
              .slider_maximum = 0.2,
              .hint = noise_hint,
              .automatic = measured_noise },
  [LUMA] = { .name = "luma",
             .type = GF_ARGUMENT_DOUBLE,
             .label = N_ ("Lu_ma"),
             .help = N_ ("How strongly grain is smoothed. Lower values keep "
                         "more texture, and 0 keeps all grain"),
             .default_value = 1,
             .maximum = 10,
             .slider_maximum = 3 },
  [CHROMA] = { .name = "chroma",
               .type = GF_ARGUMENT_DOUBLE,
               .label = N_ ("Chrom_a"),
               .help = N_ ("How strongly specks and blotches of color are "
                           "smoothed. 0 keeps them"),
               .needs_color = TRUE,
               .default_value = 1,
               .maximum = 10,
               .slider_maximum = 3 },
  [OUTPUT] = GF_OUTPUT_ARGUMENT (gf_layer_outputs),
  [HOT_PIXELS]
  = { .name = "hot-pixels",
      .type = GF_ARGUMENT_BOOLEAN,
      .label = N_ ("Remove ho_t pixels"),
      .help = N_ ("Remove the lone bright dots that a sensor leaves in long "
                  "exposures. Stars stay. It has no effect while luma is 0"),
      .default_value = TRUE,
      .has_effect = smooths_grain },
  { NULL },
};

static const GfPreset presets[] = {
  { "keep-grain", N_ ("Keep some grain"), "noise=0 luma=0.6 chroma=1.2" },
  { "color-noise-only", N_ ("Color noise only"), "noise=0 luma=0 chroma=1.5" },
  { "high-iso", N_ ("High ISO"), "noise=0 luma=1.2 chroma=2" },
  { "very-smooth", N_ ("Very smooth"), "noise=0 luma=2 chroma=2.5" },
  { NULL },
};

typedef struct
{
  GfDenoiser denoiser;
  bool mends_hot_pixels;
  const GfSource *input;
  const GfSink *sink;
} Cleaning;

enum
{
  REACH = GF_DENOISE_REACH + GF_HOT_PIXEL_REACH,
};

static const void *
measure (GfTask *task, const GfJob *job)
{
  return gf_noise_measure (task, job->input);
}

static void
clean_tile (GfTask *task, GfRect tile, void *data)
{
  const Cleaning *cleaning = data;
  const GfImage pixels
      = gf_read (task, cleaning->input,
                 gf_rect_grow (tile, REACH, cleaning->input->extent));
  const GfImage result = gf_image_crop (&pixels, tile);

  if (cleaning->mends_hot_pixels)
    gf_mend_hot_pixels (task, &pixels, cleaning->denoiser.noise.sigma);
  gf_denoise (task, &cleaning->denoiser, &pixels, tile);
  gf_unclip (&cleaning->denoiser.noise, &result, &result);
  gf_write (task, cleaning->sink, &result);
}

static void
render (GfTask *task, const GfJob *job, GfRect area, const GfResults *results)
{
  const GfNoise *measured = job->measurement;
  const double sigma = gf_job_value (job, NOISE);
  const GfNoise noise
      = sigma > 0 ? gf_noise_white (measured, sigma) : *measured;
  Cleaning cleaning = {
    { gf_noise_scaled (&noise, gf_job_value (job, LUMA),
                       gf_job_value (job, CHROMA)),
      job->input->extent, job->shrink },

    /* Zoomed out, they have faded and a star looks like one. */
    gf_job_value (job, HOT_PIXELS) && gf_job_value (job, LUMA) > 0
        && job->shrink == 1,
    job->input,
    results->pixels,
  };

  /* Most of the margin is only read and halved, so tiles can be smaller than
   * it suggests, and a small picture needs them to keep all threads busy. */
  const bool is_small = (double) area.width * area.height < 4e6;

  gf_for_tiles (task, area,
                is_small ? GF_DENOISE_REACH / 3 : GF_DENOISE_REACH * 2 / 3,
                clean_tile, &cleaning);
}

static int
reach (const GfJob *job)
{
  return REACH;
}

const GfTool gf_denoise_tool = {
  .name = "denoise",
  .title = N_ ("Denoise"),
  .menu_label = N_ ("De_noise..."),
  .blurb = N_ ("Measure a photo's noise and remove it"),
  .help = N_ ("With noise at 0, the noise is measured by scale, color and "
              "brightness, which covers a camera's coarse blotches too. "
              "Otherwise it is taken to be white, with that standard deviation "
              "in each channel. Luma and chroma multiply it, in brightness and "
              "in color. The method is sliding-window DCT shrinkage with a "
              "Wiener pass, not the guided filter."),
  .manual = "noise",
  .arguments = arguments,
  .presets = presets,
  .measure = measure,
  .render = render,
  .reach = reach,
};
