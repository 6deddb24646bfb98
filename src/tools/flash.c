/* Flash and no-flash denoising: see core/denoise/flash.h for its steps.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/denoise/flash.h"
#include "tools/tool.h"

enum
{
  GUIDE,
  RADIUS,
  EPSILON,
  DETAIL,
  OUTPUT,
  AMBIENT,
};

static const GfArgument arguments[] = {
  [GUIDE] = { .name = "guide",
              .type = GF_ARGUMENT_GUIDE,
              .label = N_ ("_Flash photo"),
              .help = N_ ("The same scene taken with flash, and lined up with "
                          "the photo that is cleaned") },
  [RADIUS] = GF_RADIUS_ARGUMENT (
      16, N_ ("Higher values remove coarser noise, and follow the ambient "
              "light less closely")),
  [EPSILON] = GF_HINTED_EPSILON_ARGUMENT (
      0.0004, N_ ("Higher values ignore stronger edges in the flash photo"),
      gf_epsilon_guide_hint),
  [DETAIL] = { .name = "detail",
               .type = GF_ARGUMENT_DOUBLE,
               .label = N_ ("_Detail"),
               .help = N_ ("How much of the flash photo's fine texture is "
                           "carried over"),
               .default_value = 0.8,
               .maximum = 2 },
  [OUTPUT] = GF_OUTPUT_ARGUMENT (gf_layer_outputs),
  [AMBIENT]
  = { .name = "ambient",
      .type = GF_ARGUMENT_DOUBLE,
      .label = N_ ("A_mbient edges"),
      .help = N_ ("How sharp lamps, shadows and reflections stay that "
                  "the flash photo lacks"),
      .default_value = 1,
      .maximum = 1 },
  { NULL },
};

static const GfPreset presets[] = {
  { "light-noise", N_ ("Light noise"), "radius=8 epsilon=0.0002 detail=0.4" },
  { "heavy-noise", N_ ("Heavy noise"), "radius=32 epsilon=0.001 detail=1" },
  { "crisp-texture", N_ ("Crisp texture"),
    "radius=16 epsilon=0.0004 detail=1.4" },
  { "filter-only", N_ ("Guided filter only"),
    "radius=8 epsilon=0.0004 detail=0 ambient=0" },
  { NULL },
};

typedef struct
{
  GfNoise noise;
  GfContrast contrast;
} Measurement;

static const GfSource *
texture_of (GfTask *task, const GfJob *job)
{
  return job->input->channels == 1 ? gf_job_gray (task, job, job->guide)
                                   : job->guide;
}

static const void *
measure (GfTask *task, const GfJob *job)
{
  Measurement *measured = gf_alloc (task, 1, sizeof *measured);

  measured->noise = *gf_noise_measure (task, job->input);
  measured->contrast = gf_contrast_measure (
      task, job->input, texture_of (task, job), &measured->noise);
  return measured;
}

static GfFlash
settings_of (const GfJob *job)
{
  return (GfFlash) {
    .radius = gf_job_radius (job, gf_job_value (job, RADIUS)),
    .epsilon = gf_job_value (job, EPSILON),
    .leftover = gf_job_value (job, AMBIENT),
    .detail = gf_job_value (job, DETAIL),
  };
}

static void
render (GfTask *task, const GfJob *job, GfRect area, const GfResults *results)
{
  const Measurement *measured = job->measurement;
  GfFlash flash = settings_of (job);

  flash.denoiser
      = (GfDenoiser) { measured->noise, job->input->extent, job->shrink };
  flash.contrast = measured->contrast;
  flash.ambient = job->input;
  flash.flash = job->guide;
  flash.texture = texture_of (task, job);
  gf_flash (task, &flash, area, results->pixels);
}

static int
reach (const GfJob *job)
{
  const GfFlash flash = settings_of (job);

  return gf_flash_reach (&flash);
}

const GfTool gf_flash_tool = {
  .name = "flash",
  .title = N_ ("Denoise with Flash"),
  .menu_label = N_ ("Denoise with _Flash..."),
  .blurb = N_ ("Clean a no-flash photo with a flash photo of the same scene"),
  .help = N_ ("The drawable is the noisy photo in ambient light, and the guide "
              "is the flash photo. The result has the light of the first, and "
              "the edges and the texture of the second, without its shadows "
              "and highlights."),
  .manual = "noise",
  .guide_role = GF_GUIDE_REQUIRED,
  .arguments = arguments,
  .presets = presets,
  .measure = measure,
  .render = render,
  .reach = reach,
};
