/* Tone Map: see core/tone/tone.h for the method.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/tone/tone.h"
#include "tools/tool.h"

enum
{
  COMPRESSION,
  DETAIL,
  SATURATION,
  OUTPUT,
  EXPOSURE,
};

static const GfArgument arguments[] = {
  [COMPRESSION] = { .name = "compression",
                    .type = GF_ARGUMENT_DOUBLE,
                    .label = N_ ("Co_mpression"),
                    .help = N_ ("How far shadows are lifted and highlights "
                                "held back. 0.5 fits the scene to the display"),
                    .default_value = 0.5,
                    .maximum = 1 },
  [DETAIL]
  = { .name = "detail",
      .type = GF_ARGUMENT_DOUBLE,
      .label = N_ ("_Detail"),
      .help = N_ ("The contrast of texture. 1 keeps that of the scene"),
      .default_value = 1.25,
      .maximum = 4,
      .slider_maximum = 2.5 },
  [SATURATION] = { .name = "saturation",
                   .type = GF_ARGUMENT_DOUBLE,
                   .label = N_ ("S_aturation"),
                   .help = N_ ("1 keeps the scene's colors, and 0 gives gray"),
                   .default_value = 0.9,
                   .needs_color = TRUE,
                   .maximum = 2 },
  [OUTPUT] = GF_OUTPUT_ARGUMENT (gf_layer_outputs),
  [EXPOSURE] = { .name = "exposure",
                 .type = GF_ARGUMENT_DOUBLE,
                 .label = N_ ("_Exposure"),
                 .help = N_ ("Makes the result lighter or darker, in stops"),
                 .minimum = -10,
                 .maximum = 10,
                 .slider_minimum = -3,
                 .slider_maximum = 3 },
  { NULL },
};

static const GfPreset presets[] = {
  { "gentle", N_ ("Gentle"), "compression=0.3 detail=1 saturation=1" },
  { "interior", N_ ("Interior"),
    "compression=0.65 detail=1.3 saturation=0.85 exposure=0.6" },
  { "night", N_ ("Night"),
    "compression=0.4 detail=1.1 saturation=0.8 exposure=-0.8" },
  { "dramatic", N_ ("Dramatic"),
    "compression=0.35 detail=2.1 saturation=1.05" },
  { "black-and-white", N_ ("Black and white"),
    "compression=0.5 detail=1.4 saturation=0" },
  { NULL },
};

static const void *
measure (GfTask *task, const GfJob *job)
{
  double red, green, blue;

  babl_space_get_rgb_luminance (babl_format_get_space (job->color_format), &red,
                                &green, &blue);

  const float of_colors[] = { red, green, blue }, of_gray[] = { 1 };

  return gf_scene_measure (task, job->input,
                           job->input->channels == 3 ? of_colors : of_gray);
}

static void
render (GfTask *task, const GfJob *job, GfRect area, const GfResults *results)
{
  const GfToning toning = { .compression = gf_job_value (job, COMPRESSION),
                            .detail = gf_job_value (job, DETAIL),
                            .saturation = gf_job_value (job, SATURATION),
                            .exposure = gf_job_value (job, EXPOSURE) };

  gf_tone_map (task, job->measurement, &toning, job->input, area,
               results->pixels);
}

/* All that a pixel needs to know of the others is in the measurement. */
static int
reach (const GfJob *job)
{
  return 0;
}

const GfTool gf_tone_map_tool = {
  .name = "tone-map",
  .title = N_ ("Tone Map"),
  .menu_label = N_ ("_Tone Map..."),
  .blurb = N_ ("Fit a high dynamic range to the display, and keep the detail"),
  .help
  = N_ ("Compresses the lighting, in the logarithm of the luminance, and "
        "leaves texture its contrast. The result lies between 0 and 1, "
        "whatever the drawable's own exposure. The median goes near middle "
        "gray, or lower in a dark scene, and exposure moves it in stops."),
  .manual = "tone-map",
  .flags = GF_TOOL_LINEAR,
  .arguments = arguments,
  .presets = presets,
  .measure = measure,
  .render = render,
  .reach = reach,
};
