/* Dehaze: see core/haze/haze.h for the model.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/haze/haze.h"
#include "tools/tool.h"

enum
{
  STRENGTH,
  OUTPUT,
  KEEP_BRIGHTNESS,
  SPARE_FOREGROUND,
};

enum
{
  NEW_LAYER,
  REPLACE,
  TRANSMISSION,
};

static const GfChoice outputs[] = {
  [NEW_LAYER] = { "new-layer", N_ ("New layer") },
  [REPLACE] = { "replace", N_ ("Replace") },
  [TRANSMISSION] = { "channel", N_ ("Transmission map, as a channel") },
  { NULL },
};

static gboolean
changes_photo (const GfValues *values)
{
  return values->of[OUTPUT] != TRANSMISSION;
}

static gboolean
removes_haze (const GfValues *values)
{
  return changes_photo (values) && values->of[STRENGTH] > 0;
}

static const GfArgument arguments[] = {
  [STRENGTH] = { .name = "strength",
                 .type = GF_ARGUMENT_DOUBLE,
                 .label = N_ ("S_trength"),
                 .help = N_ ("How much of the haze to remove. Below 0, haze is "
                             "added"),
                 .default_value = 0.8,
                 .minimum = -1,
                 .maximum = 1,
                 .has_effect = changes_photo },
  [OUTPUT] = GF_OUTPUT_ARGUMENT (outputs),
  [KEEP_BRIGHTNESS]
  = { .name = "keep-brightness",
      .type = GF_ARGUMENT_DOUBLE,
      .label = N_ ("Keep _brightness"),
      .help = N_ ("Removing haze darkens a photo. At 1 it stays as "
                  "bright as it was"),
      .maximum = 1,
      .has_effect = removes_haze },
  [SPARE_FOREGROUND] = { .name = "spare-foreground",
                         .type = GF_ARGUMENT_BOOLEAN,
                         .label = N_ ("_Keep people and snow"),
                         .help = N_ ("Keep people near the camera from turning "
                                     "red, and snow from turning gray"),
                         .measured = TRUE,
                         .default_value = TRUE,
                         .off_when_live = TRUE },
  { NULL },
};

static const GfPreset presets[] = {
  { "keep-atmosphere", N_ ("Keep some atmosphere"), "strength=0.55" },
  { "clear-and-bright", N_ ("Clear and bright"), "keep-brightness=1" },
  { "remove-all-haze", N_ ("Remove all haze"), "strength=1" },
  { "add-mist", N_ ("Add mist"), "strength=-0.35" },
  { "add-fog", N_ ("Add fog"), "strength=-0.85" },
  { NULL },
};

static const void *
measure (GfTask *task, const GfJob *job)
{
  return gf_haze_measure (task, job->input,
                          gf_job_value (job, SPARE_FOREGROUND) != 0);
}

static void
render (GfTask *task, const GfJob *job, GfRect area, const GfResults *results)
{
  const GfDehazing dehazing
      = { gf_job_value (job, STRENGTH), gf_job_value (job, KEEP_BRIGHTNESS) };

  if (results->pixels)
    gf_haze_remove (task, job->measurement, dehazing, job->input, area,
                    results->pixels);
  if (results->matte)
    gf_haze_transmission (task, job->measurement, job->input, area,
                          results->matte);
}

/* All that a pixel needs to know of the others is in the measurement. */
static int
reach (const GfJob *job)
{
  return 0;
}

const GfTool gf_dehaze_tool = {
  .name = "dehaze",
  .title = N_ ("Dehaze"),
  .menu_label = N_ ("De_haze..."),
  .blurb = N_ ("Remove haze from a photo, or add some"),
  .help
  = N_ ("Finds the color of the haze and how thick it is at each pixel, "
        "and removes the share of it that strength gives. A strength of 0 "
        "changes nothing, and a negative one adds haze. The channel output "
        "is the transmission map, which is white where the air is clear "
        "and does not depend on the strength."),
  .manual = "dehaze",
  .arguments = arguments,
  .presets = presets,
  .measure = measure,
  .render = render,
  .reach = reach,
};
