/* The bilateral filter: see core/bilateral/bilateral.h for its equations.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/bilateral/bilateral.h"
#include "tools/tool.h"

enum
{
  GUIDE,
  SIGMA_SPACE,
  SIGMA_RANGE,
  OUTPUT,
};

static const GfArgument arguments[] = {
  [GUIDE] = { .name = "guide",
              .type = GF_ARGUMENT_GUIDE,
              .label = N_ ("_Guide"),
              .help = N_ ("The layer, mask or channel whose edges the result "
                          "follows"),
              .none_label = N_ ("The layer itself") },
  [SIGMA_SPACE] = { .name = "sigma-space",
                    .type = GF_ARGUMENT_DOUBLE,
                    .label = N_ ("Sp_atial sigma"),
                    .help = N_ ("How far the smoothing reaches"),
                    .default_value = 4,
                    .minimum = 0.1,
                    .maximum = 200,
                    .slider_minimum = 0.5,
                    .slider_maximum = 100,
                    .logarithmic = TRUE,
                    .in_pixels = TRUE },
  [SIGMA_RANGE]
  = { .name = "sigma-range",
      .type = GF_ARGUMENT_DOUBLE,
      .label = N_ ("Ra_nge sigma"),
      .help = N_ ("How different two colors may be and still mix, "
                  "with black at 0 and white at 1"),
      .default_value = 0.1,
      .minimum = 0.001,
      .maximum = 100,
      .slider_minimum = 0.01,
      .slider_maximum = 1,
      .logarithmic = TRUE },
  [OUTPUT] = GF_OUTPUT_ARGUMENT (gf_layer_outputs),
  { NULL },
};

static const GfPreset presets[] = {
  { "light-noise", N_ ("Light noise"), "sigma-space=1.8 sigma-range=0.07" },
  { "soften", N_ ("Soften"), "sigma-space=6 sigma-range=0.06" },
  { "cartoon", N_ ("Cartoon"), "sigma-space=10 sigma-range=0.2" },
  { NULL },
};

static GfBilateral
filter_of (const GfJob *job)
{
  return (GfBilateral) { gf_job_value (job, SIGMA_SPACE) / job->shrink,
                         gf_job_value (job, SIGMA_RANGE) };
}

static void
render (GfTask *task, const GfJob *job, GfRect area, const GfResults *results)
{
  const GfBilateral filter = filter_of (job);

  gf_bilateral (task, &filter, job->input, job->guide, area, results->pixels);
}

static int
reach (const GfJob *job)
{
  const GfBilateral filter = filter_of (job);

  return gf_bilateral_reach (&filter);
}

const GfTool gf_bilateral_tool = {
  .name = "bilateral",
  .title = N_ ("Bilateral Filter"),
  .menu_label = N_ ("_Bilateral Filter..."),
  .blurb = N_ ("Average each pixel with nearby pixels of similar color"),
  .help
  = N_ ("A pixel at distance d, whose color in the guide differs by c, "
        "has the weight exp (−d² / 2 sigma-space² − c² / 2 sigma-range²). "
        "c is the Euclidean distance over the guide's channels, with black "
        "at 0 and white at 1. With no guide, the drawable guides itself."),
  .manual = "bilateral",
  .arguments = arguments,
  .presets = presets,
  .render = render,
  .reach = reach,
};
