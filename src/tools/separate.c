/* Frequency separation: a base that is the input guiding itself, and a detail
 * layer of input - base + ½, which Grain merge adds back.
 *
 * The base keeps strong edges, so painting on it drags no color across them,
 * and the detail has no halos for the clone tool to pick up.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include <math.h>

#include "buffer/convert.h"
#include "core/filter/filter.h"
#include "core/kernels/detail.h"
#include "core/map.h"
#include "tools/tool.h"

/* Finer steps than these are lost in a float. */
#define MOST_STEPS ((1 << 21) - 1)

enum
{
  RADIUS,
  EPSILON,
};

static const GfArgument arguments[] = {
  [RADIUS] = GF_RADIUS_ARGUMENT (
      8, N_ ("The size of the largest texture that goes to the detail layer")),
  [EPSILON] = GF_HINTED_EPSILON_ARGUMENT (
      0.02, N_ ("Higher values move stronger contrast to the detail layer"),
      gf_epsilon_detail_hint),
  { NULL },
};

static const GfPreset presets[] = {
  { "pores", N_ ("Pores"), "radius=2 epsilon=0.01", GF_PRESET_SCALED },
  { "close-up-portrait", N_ ("Close-up portrait"), "radius=8 epsilon=0.015",
    GF_PRESET_SCALED },
  { "fabric", N_ ("Fabric"), "radius=6 epsilon=0.06", GF_PRESET_SCALED },
  { "tone-and-color", N_ ("Tone and color only"), "radius=24 epsilon=0.1",
    GF_PRESET_SCALED },
  { NULL },
};

typedef struct
{
  float steps;
  const GfResults *results;

  /* Unset, or the way to steps that are even in linear light, and back. */
  GfFish store, load;
} Split;

static GfFilter
filter_of (const GfJob *job)
{
  return gf_halo_free_filter (gf_job_radius (job, gf_job_value (job, RADIUS)),
                              gf_job_value (job, EPSILON),
                              job->input->channels);
}

/* Steps in linear light are coarse where it is dark. So of the base and the
 * detail, the darker is rounded, and the lighter makes up for that. */
static void
round_in_linear_light (GfTask *task, const Split *split, float *base,
                       float *detail, int count)
{
  const GfMark mark = gf_mark (task);
  float *darker = gf_alloc (task, count, sizeof (float));
  void *stored = gf_alloc (task, count, sizeof (guint16));

  for (int x = 0; x < count; x++)
    darker[x] = fminf (base[x], detail[x]);
  gf_fish_process (split->store, darker, stored, count);
  gf_fish_process (split->load, stored, darker, count);

  for (int x = 0; x < count; x++)
    {
      float *low = base[x] < detail[x] ? &base[x] : &detail[x];
      float *high = low == &base[x] ? &detail[x] : &base[x];

      *high += *low - darker[x];
      *low = darker[x];
    }
  gf_release (task, mark);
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
      {
        kernels->split (gf_row (&detail, c, y), gf_row (base, c, y),
                        split->steps, rect.width);
        if (split->store.babl)
          round_in_linear_light (task, split, gf_row (base, c, y),
                                 gf_row (&detail, c, y), rect.width);
      }

  if (split->results->pixels)
    gf_write (task, split->results->pixels, base);
  if (split->results->detail)
    gf_write (task, split->results->detail, &detail);
}

static Split
split_of (const GfJob *job, const GfResults *results)
{
  if (!job->has_linear_steps || job->steps == 0 || job->steps > G_MAXUINT16)
    return (Split) { fmin (job->steps, MOST_STEPS), results };

  const Babl *stored = babl_format_with_space (
      job->steps == G_MAXUINT8 ? "Y u8" : "Y u16", job->gray_format);

  return (Split) { MOST_STEPS, results, gf_fish (job->gray_format, stored),
                   gf_fish (stored, job->gray_format) };
}

static void
render (GfTask *task, const GfJob *job, GfRect area, const GfResults *results)
{
  const GfFilter filter = filter_of (job);
  const Split split = split_of (job, results);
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
  .result = GF_RESULT_BASE_AND_DETAIL,
  .arguments = arguments,
  .presets = presets,
  .render = render,
  .reach = reach,
};
