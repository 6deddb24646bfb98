/* Frequency separation: a base that is the input guiding itself, and a detail
 * layer of input - base + ½, which Grain merge adds back.
 *
 * The base keeps strong edges, so painting on it drags no color across them,
 * and the detail has no halos for the clone tool to pick up.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/filter.h"
#include "core/kernels/detail.h"
#include "core/map.h"
#include "tools/tool.h"

enum
{
  RADIUS,
  EPSILON,
};

static const GfArgument arguments[] = {
  [RADIUS] = GF_RADIUS_ARGUMENT (
      8, N_ ("The size of the largest texture that goes to the detail layer")),
  [EPSILON] = GF_EPSILON_ARGUMENT (
      0.005, N_ ("Higher values move stronger contrast to the detail layer")),
  { NULL },
};

static const GfPreset presets[] = {
  { N_ ("Pores"), "radius=4 epsilon=0.003" },
  { N_ ("Close-up portrait"), "radius=16 epsilon=0.005" },
  { N_ ("Fabric"), "radius=10 epsilon=0.02" },
  { N_ ("Tone and color only"), "radius=40 epsilon=0.03" },
  { NULL },
};

typedef struct
{
  float steps;
  const GfResults *results;
} Split;

static GfFilter
filter_of (const GfJob *job)
{
  return gf_halo_free_filter (gf_job_radius (job, gf_job_value (job, RADIUS)),
                              gf_job_value (job, EPSILON),
                              job->input->channels);
}

static void
split_block (GfTask *task, const GfImage *input, const GfImage *base,
             const void *data)
{
  const GfDetailKernels *kernels = GF_PICK_KERNELS (gf_detail_kernels);
  const Split *split = data;
  const GfRect rect = base->rect;
  GfImage detail = *input;

  detail.alpha = NULL;
  for (int c = 0; c < base->channels; c++)
    for (int y = rect.y; y < rect.y + rect.height; y++)
      kernels->split (gf_row (&detail, c, y), gf_row (base, c, y), split->steps,
                      rect.width);

  if (split->results->pixels)
    gf_write (task, split->results->pixels, base);
  if (split->results->detail)
    gf_write (task, split->results->detail, &detail);
}

static void
render (GfTask *task, const GfJob *job, GfRect area, const GfResults *results)
{
  const GfFilter filter = filter_of (job);
  const Split split = { job->steps, results };
  const GfSink *sink = results->pixels ? results->pixels : results->detail;

  gf_filter (
      task, &filter, job->input, NULL, area,
      gf_paired_sink (task, job->input, sink->batch_rows, split_block, &split));
}

static int
reach (const GfJob *job)
{
  const GfFilter filter = filter_of (job);

  return gf_filter_reach (&filter);
}

const GfTool gf_separate_tool = {
  .name = "separate",
  .title = N_ ("Separate Frequencies"),
  .menu_label = N_ ("_Separate Frequencies..."),
  .blurb = N_ ("Split a layer into tone and texture, for retouching"),
  .help = N_ ("Makes a group of two layers that together look like the "
              "drawable. The base holds tone, color and strong edges. The "
              "detail above it, in Grain merge mode, holds the texture."),
  .manual = "detail",
  .flags = GF_TOOL_MAKES_DETAIL,
  .arguments = arguments,
  .presets = presets,
  .render = render,
  .reach = reach,
};
