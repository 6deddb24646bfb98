/* Detail enhancement: base + amount · (input - base), where the base is the
 * input guiding itself (He, Sun and Tang, TPAMI 2013).
 *
 * At an edge the base is the input scaled by some a between 0 and 1, so the
 * detail slopes the way the edge does, and boosting it reverses no gradient.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/filter/filter.h"
#include "core/kernels/detail.h"
#include "core/map.h"
#include "tools/tool.h"

enum
{
  RADIUS,
  EPSILON,
  AMOUNT,
  HALO_FREE,
  OUTPUT,
  THRESHOLD,
  BRIGHTNESS_ONLY,
};

static const GfArgument arguments[] = {
  [RADIUS] = GF_RADIUS_ARGUMENT (16, N_ ("The size of the largest detail")),
  [EPSILON] = GF_HINTED_EPSILON_ARGUMENT (
      0.01, N_ ("Higher values treat stronger contrast as detail"),
      gf_epsilon_detail_hint),
  [AMOUNT] = { .name = "amount",
               .type = GF_ARGUMENT_DOUBLE,
               .label = N_ ("A_mount"),
               .help = N_ ("Above 1 brings detail out, below 1 softens it, and "
                           "1 changes nothing"),
               .default_value = 2,
               .minimum = 0,
               .maximum = 100,
               .slider_maximum = 6 },
  [HALO_FREE] = { .name = "halo-free",
                  .type = GF_ARGUMENT_BOOLEAN,
                  .label = N_ ("Avo_id halos"),
                  .help = N_ ("Keep light and dark fringes away from strong "
                              "edges"),
                  .default_value = TRUE },
  [OUTPUT] = GF_OUTPUT_ARGUMENT (gf_layer_outputs),
  [THRESHOLD] = { .name = "threshold",
                  .type = GF_ARGUMENT_DOUBLE,
                  .label = N_ ("Grai_n threshold"),
                  .help = N_ ("Detail fainter than this stays as it is, so "
                              "grain does not grow. White is 1"),
                  .maximum = 1,
                  .slider_maximum = 0.05 },
  [BRIGHTNESS_ONLY] = { .name = "brightness-only",
                        .type = GF_ARGUMENT_BOOLEAN,
                        .label = N_ ("_Brightness only"),
                        .help = N_ ("Leave colors as they are, so that colored "
                                    "noise and fringes do not grow"),
                        .needs_color = TRUE },
  { NULL },
};

static const GfPreset presets[] = {
  { "sharpen", N_ ("Sharpen"),
    "radius=1 epsilon=0.005 amount=2.6 threshold=0.006 brightness-only=true",
    GF_PRESET_SCALED },
  { "fine-texture", N_ ("Fine texture"), "radius=4 epsilon=0.002 amount=2.5",
    GF_PRESET_SCALED },
  { "clarity", N_ ("Clarity"), "radius=40 epsilon=0.03 amount=1.7",
    GF_PRESET_SCALED },
  { "dramatic", N_ ("Dramatic"), "radius=16 epsilon=0.01 amount=5",
    GF_PRESET_SCALED },
  { "soften-texture", N_ ("Soften texture"),
    "radius=5 epsilon=0.008 amount=0.35", GF_PRESET_SCALED },
  { NULL },
};

typedef struct
{
  float amount, threshold;
  bool drops_color;
  const GfSink *sink;
} Boost;

static GfFilter
filter_of (const GfJob *job)
{
  const int radius = gf_job_radius (job, gf_job_value (job, RADIUS));
  const double epsilon = gf_job_value (job, EPSILON);

  if (gf_job_value (job, HALO_FREE))
    return gf_halo_free_filter (radius, epsilon, job->input->channels);
  return (GfFilter) { .radius = radius, .epsilon = epsilon };
}

static void
boost_block (GfTask *task, const GfImage *input, const GfImage *base,
             const void *data)
{
  const GfDetailKernels *kernels = GF_PICK_KERNELS (gf_detail_kernels);
  const Boost *boost = data;
  const GfRect rect = base->rect;

  for (int y = rect.y; boost->drops_color && y < rect.y + rect.height; y++)
    kernels->drop_color ((const float *[]) { gf_row (input, 0, y),
                                             gf_row (input, 1, y),
                                             gf_row (input, 2, y) },
                         (float *[]) { gf_row (base, 0, y), gf_row (base, 1, y),
                                       gf_row (base, 2, y) },
                         rect.width);
  for (int c = 0; c < base->channels; c++)
    for (int y = rect.y; y < rect.y + rect.height; y++)
      kernels->boost (gf_row (input, c, y), gf_row (base, c, y), boost->amount,
                      boost->threshold, rect.width);
  gf_write (task, boost->sink, base);
}

static void
render (GfTask *task, const GfJob *job, GfRect area, const GfResults *results)
{
  const GfFilter filter = filter_of (job);
  const Boost boost
      = { gf_job_value (job, AMOUNT), gf_job_value (job, THRESHOLD),
          gf_job_value (job, BRIGHTNESS_ONLY) && job->input->channels == 3,
          results->pixels };

  gf_filter (task, &filter, job->input, NULL, area,
             gf_paired_sink (task, job->input, boost.sink->batch_rows,
                             boost_block, &boost));
}

static int
reach (const GfJob *job)
{
  const GfFilter filter = filter_of (job);

  return gf_filter_reach (&filter);
}

const GfTool gf_enhance_tool = {
  .name = "enhance",
  .title = N_ ("Enhance Detail"),
  .menu_label = N_ ("_Enhance Detail..."),
  .blurb
  = N_ ("Sharpen, add clarity or soften texture, and leave edges as they are"),
  .help = N_ ("The result is base + amount × (drawable − base). With halo-free "
              "off, the base is the guided filter's result for the same radius "
              "and epsilon. With it on, the base follows strong edges more "
              "closely."),
  .manual = "detail",
  .arguments = arguments,
  .presets = presets,
  .render = render,
  .reach = reach,
};
