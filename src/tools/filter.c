/* The guided filter itself: see core/filter/filter.h for its equations.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/rolling/rolling.h"
#include "tools/tool.h"

enum
{
  GUIDE,
  RADIUS,
  EPSILON,
  GUIDE_MODE,
  SUBSAMPLE,
  WINDOW,
  OUTPUT,
  PASSES,
};

enum
{
  COLOR,
  GRAY,
  PER_CHANNEL,
};

static const GfChoice guide_modes[] = {
  [COLOR] = { "color", N_ ("Color") },
  [GRAY] = { "gray", N_ ("Gray") },
  [PER_CHANNEL] = { "per-channel", N_ ("Per channel") },
  { NULL },
};

static const GfChoice windows[] = {
  [GF_WINDOW_BOX] = { "box", N_ ("Box") },
  [GF_WINDOW_GAUSSIAN] = { "gaussian", N_ ("Gaussian") },
  { NULL },
};

static const GfArgument arguments[] = {
  [GUIDE] = { .name = "guide",
              .type = GF_ARGUMENT_GUIDE,
              .label = N_ ("_Guide"),
              .help = N_ ("The layer, mask or channel whose edges the result "
                          "follows"),
              .none_label = N_ ("The layer itself") },
  [RADIUS] = GF_RADIUS_ARGUMENT (8, N_ ("How far the smoothing reaches")),
  [EPSILON]
  = GF_EPSILON_ARGUMENT (0.01, N_ ("Higher values smooth stronger edges away")),
  [GUIDE_MODE] = { .name = "guide-mode",
                   .type = GF_ARGUMENT_CHOICE,
                   .label = N_ ("Guide _mode"),
                   .help = N_ ("Follow the edges in the guide's colors, in its "
                               "brightness only, or in each channel apart"),
                   .choices = guide_modes,
                   .needs_color = TRUE },
  [SUBSAMPLE] = { .name = "subsample",
                  .type = GF_ARGUMENT_INT,
                  .label = N_ ("Su_bsample"),
                  .help = N_ ("Above 1, the result is a close approximation "
                              "that is quicker to compute"),
                  .default_value = 1,
                  .minimum = 1,
                  .maximum = 16,
                  .advanced = TRUE },
  [WINDOW] = { .name = "window",
               .type = GF_ARGUMENT_CHOICE,
               .label = N_ ("Win_dow"),
               .help = N_ ("A box is the fastest. A Gaussian treats all "
                           "directions alike"),
               .choices = windows,
               .advanced = TRUE },
  [OUTPUT] = GF_OUTPUT_ARGUMENT (gf_layer_outputs),
  [PASSES] = { .name = "passes",
               .type = GF_ARGUMENT_INT,
               .label = N_ ("_Number of passes"),
               .help = N_ ("More passes flatten colors and sharpen the "
                           "outlines between them"),
               .default_value = 1,
               .minimum = 1,
               .maximum = 10 },
  { NULL },
};

static const GfPreset presets[] = {
  { "soften-fine-texture", N_ ("Soften fine texture"), "radius=6 epsilon=0.002",
    GF_PRESET_SCALED },
  { "smooth-flat-areas", N_ ("Smooth flat areas"), "radius=12 epsilon=0.0006",
    GF_PRESET_SCALED },
  { "remove-texture", N_ ("Remove texture"), "radius=3 epsilon=0.02 passes=3",
    GF_PRESET_SCALED },
  { "cartoon", N_ ("Cartoon"), "radius=6 epsilon=0.008 passes=4",
    GF_PRESET_SCALED },
  { "dodge-or-burn-mask", N_ ("Dodge or burn mask"), "radius=28 epsilon=0.0001",
    GF_PRESET_SCALED, N_ ("For a mask") },
  { "luminosity-mask", N_ ("Luminosity mask"), "radius=12 epsilon=0.01",
    GF_PRESET_SCALED },
  { "gray-denoising", N_ ("Gray denoising"), "radius=21 epsilon=0.001",
    .heading = N_ ("From the papers") },
  { "color-denoising", N_ ("Color denoising"),
    "radius=41 epsilon=0.0009 guide-mode=per-channel" },
  { "structure-transfer", N_ ("Structure transfer"),
    "radius=41 epsilon=0.0045" },
  { "flash-no-flash", N_ ("Flash/no-flash"), "radius=15 epsilon=0.003" },
  { "enhancement", N_ ("Enhancement"), "radius=61 epsilon=0.001" },
  { "segmentation", N_ ("Segmentation"), "radius=21 epsilon=0.08" },
  { NULL },
};

static GfRolling
rolling_of (const GfJob *job)
{
  const GfFilter filter = {
    .radius = gf_job_radius (job, gf_job_value (job, RADIUS)),
    .epsilon = gf_job_value (job, EPSILON),
    .subsample = gf_job_radius (job, gf_job_value (job, SUBSAMPLE)),
    .centered = true,
    .per_channel = gf_job_value (job, GUIDE_MODE) == PER_CHANNEL,
    .window = (GfWindow) gf_job_value (job, WINDOW),
  };

  return (GfRolling) { filter, (int) gf_job_value (job, PASSES),
                       job->guide != NULL };
}

static void
render (GfTask *task, const GfJob *job, GfRect area, const GfResults *results)
{
  const GfRolling rolling = rolling_of (job);
  const GfSource *guide = job->guide ? job->guide : job->input;

  /* The one channel of a gray input corresponds to the guide's gray. */
  if (gf_job_value (job, GUIDE_MODE) == GRAY
      || (rolling.filter.per_channel && job->input->channels == 1))
    guide = gf_job_gray (task, job, guide);

  gf_roll (task, &rolling, job->input, guide, area, results->pixels);
}

static int
reach (const GfJob *job)
{
  const GfRolling rolling = rolling_of (job);

  return gf_rolling_reach (&rolling);
}

const GfTool gf_filter_tool = {
  .name = "filter",
  .title = N_ ("Guided Filter"),
  .menu_label = N_ ("Gui_ded Filter..."),
  .menu_path = "<Image>/Filters/Blur",
  .blurb = N_ ("Smooth a layer and keep the edges of a guide"),
  .help = N_ ("In each window of 2 × radius + 1 pixels a side, the result is a "
              "linear function of the guide, fitted to the drawable. Contrast "
              "in the guide below about the square root of epsilon is smoothed "
              "away, with black at 0 and white at 1. With no guide, the "
              "drawable guides itself. With more passes than one, each "
              "result guides the next."),
  .manual = "smooth",
  .arguments = arguments,
  .presets = presets,
  .render = render,
  .reach = reach,
};
