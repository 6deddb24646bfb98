/* Smooth Skin: see core/skin/skin.h for the method.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/skin/skin.h"
#include "tools/tool.h"

enum
{
  AMOUNT,
  SIZE,
  KEEP_PORES,
  RANGE,
  SHOW_MASK,
  RED,
  GREEN,
  BLUE,
  OUTPUT,
};

enum
{
  NEW_LAYER,
  REPLACE,
  MASK,
};

static const GfChoice outputs[] = {
  [NEW_LAYER] = { "new-layer", N_ ("New layer") },
  [REPLACE] = { "replace", N_ ("Replace") },
  [MASK] = { "channel", N_ ("Skin mask, as a channel") },
  { NULL },
};

static double
measured_size (const void *measurement)
{
  return ((const GfSkin *) measurement)->size;
}

static gboolean
changes_photo (const GfValues *values)
{
  return values->of[OUTPUT] != MASK;
}

static gboolean
retouches (const GfValues *values)
{
  return changes_photo (values) && !values->of[SHOW_MASK];
}

#define COLOR_ARGUMENT(argument_name, label_text)                         \
  { .name = (argument_name),                                              \
    .type = GF_ARGUMENT_DOUBLE,                                           \
    .label = (label_text),                                                \
    .help = N_ ("The skin's color, with white at 1. While all three are " \
                "0, it is taken from the faces"),                         \
    .measured = TRUE,                                                     \
    .maximum = 1,                                                         \
    .advanced = TRUE }

static const GfArgument arguments[] = {
  [AMOUNT] = { .name = "amount",
               .type = GF_ARGUMENT_DOUBLE,
               .label = N_ ("A_mount"),
               .help = N_ ("How much of the blotches, redness and spots goes"),
               .default_value = 0.95,
               .maximum = 1,
               .has_effect = retouches },
  [SIZE] = { .name = "size",
             .type = GF_ARGUMENT_DOUBLE,
             .label = N_ ("Si_ze"),
             .help = N_ ("The width of the largest blotches. At 0 it is a "
                         "tenth of the face's"),
             .measured = TRUE,
             .maximum = 1500,
             .slider_maximum = 300,
             .in_pixels = TRUE,
             .automatic = measured_size },
  [KEEP_PORES] = { .name = "keep-pores",
                   .type = GF_ARGUMENT_DOUBLE,
                   .label = N_ ("_Keep pores"),
                   .help = N_ ("How much of the skin's finest texture stays"),
                   .default_value = 1,
                   .maximum = 1,
                   .has_effect = retouches },
  [RANGE] = { .name = "range",
              .type = GF_ARGUMENT_DOUBLE,
              .label = N_ ("Color ran_ge"),
              .help = N_ ("Higher values take more colors for skin"),
              .measured = TRUE,
              .default_value = 1,
              .minimum = 0.1,
              .maximum = 10,
              .slider_minimum = 0.1,
              .slider_maximum = 3 },
  [SHOW_MASK] = { .name = "show-mask",
                  .type = GF_ARGUMENT_BOOLEAN,
                  .label = N_ ("Show sk_in mask"),
                  .help = N_ ("Shade all that is not taken for skin, in place "
                              "of retouching"),
                  .only_previews = TRUE,
                  .has_effect = changes_photo },
  [RED] = COLOR_ARGUMENT ("skin-red", N_ ("Skin re_d")),
  [GREEN] = COLOR_ARGUMENT ("skin-green", N_ ("Skin gr_een")),
  [BLUE] = COLOR_ARGUMENT ("skin-blue", N_ ("Skin _blue")),
  [OUTPUT] = GF_OUTPUT_ARGUMENT (outputs),
  { NULL },
};

static const GfPreset presets[] = {
  { "subtle", N_ ("Subtle"), "amount=0.5" },
  { "beauty", N_ ("Beauty"), "amount=1 keep-pores=0.7" },
  { NULL },
};

static const void *
measure (GfTask *task, const GfJob *job)
{
  float color[3] = { gf_job_value (job, RED), gf_job_value (job, GREEN),
                     gf_job_value (job, BLUE) };
  const float sum = color[0] + color[1] + color[2];
  const GfSkinChoice choice
      = { gf_job_value (job, SIZE), sum > 0 ? color : NULL,
          gf_job_value (job, RANGE) };

  if (job->input->channels == 1)
    color[0] = color[1] = color[2] = sum / 3;
  return gf_skin_measure (task, job->input, &choice);
}

static void
render (GfTask *task, const GfJob *job, GfRect area, const GfResults *results)
{
  const GfSkin *skin = job->measurement;
  const GfRetouch retouch = { gf_job_value (job, AMOUNT),
                              gf_job_value (job, KEEP_PORES), job->shrink };

  if (results->matte)
    gf_skin_write_mask (task, skin, job->input, area, results->matte);
  if (results->pixels && gf_job_value (job, SHOW_MASK))
    gf_skin_show (task, skin, job->input, area, results->pixels);
  else if (results->pixels)
    gf_skin_retouch (task, skin, retouch, job->input, area, results->pixels);
}

static int
reach (const GfJob *job)
{
  return GF_SKIN_REACH;
}

const GfTool gf_skin_tool = {
  .name = "skin",
  .title = N_ ("Smooth Skin"),
  .menu_label = N_ ("Smooth S_kin..."),
  .blurb = N_ ("Retouch a portrait: even out blotches, redness and spots, and "
               "keep the pores"),
  .help = N_ ("Finds the faces and the skin that joins them, and spares eyes, "
              "lips, brows and hair. If a skin color is given, all skin of "
              "that color is retouched. The channel output is the skin mask."),
  .manual = "skin",
  .arguments = arguments,
  .presets = presets,
  .color_to_pick = &arguments[RED],
  .measure = measure,
  .render = render,
  .reach = reach,
};
