/* Bitmaps of the operands before and after a tool.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/preview/render/pipeline.h"

#include <math.h>

#include "plug-in/cutout/hints.h"
#include "plug-in/preview/render/draft.h"
#include "tools/run.h"

/* Guesses in seconds a pixel, which serve only to choose the size of a coarse
 * bitmap. The first is replaced as soon as a result has been timed. */
#define FIRST_PACE 50e-9
#define READING_PACE 4e-9

/* A measurement that takes more seconds gets a draft. */
#define SLOW_MEASUREMENT 0.2

/* A patch over more than this share of a bitmap saves too little time. */
#define LARGEST_PATCH 0.6

/* Each task holds what it made until it runs again. */
typedef enum
{
  MEASURING,
  RENDERING,
  ARRANGING,
  PAINTING,
  N_STAGES,
} Stage;

struct GfPipeline
{
  const GfTool *tool;
  const GfMonitor *monitor;
  GfSources sources;
  GfTask *tasks[N_STAGES];

  GfJob job; /* at full size */
  gboolean is_measured;
  gboolean measures_slowly;

  /* The job's hints, the strokes in them, and where they have changed since the
   * measurement. */
  GfSource *hints;
  GfStroke *strokes;
  GfRect unmeasured;

  /* The last result, and where the matte has changed since. */
  GfBitmap *after;
  GfRect outdated;

  GfBitmap *before;
  GfViewOptions before_options;

  gboolean has_tool_run;
  GfToolRun tool_run;

  /* Seconds a pixel of the last result, and of the last one at each size. */
  double pace;
  double paces[GF_MAX_SHRINK + 1];
};

static GfJob
job_at (const GfPipeline *pipeline, int shrink)
{
  GfJob job = pipeline->job;

  job.input = gf_sources_get (&pipeline->sources, GF_ROLE_INPUT, shrink);
  job.guide = gf_sources_get (&pipeline->sources, GF_ROLE_GUIDE, shrink);
  return job;
}

static GfToolRun
tool_run_of (const GfPipeline *pipeline, const GfPreviewRequest *request)
{
  GfToolRun tool_run
      = { &pipeline->sources, job_at (pipeline, request->crop.shrink),
          request->crop, request->strokes };

  tool_run.job.values = request->values;
  tool_run.job.shrink = request->crop.shrink;
  return tool_run;
}

/* No less than the crop itself, which is painted whatever the tool does. */
static double
workload (const GfToolRun *tool_run)
{
  return fmax (gf_pixels_in (gf_tool_run_needs (tool_run).area),
               gf_pixels_in (tool_run->crop.area));
}

GfBitmap *
gf_pipeline_before (GfPipeline *pipeline, const GfPreviewRequest *request,
                    GError **error)
{
  const GfToolRun tool_run = tool_run_of (pipeline, request);
  GfViewOptions options = request->options;
  GfBitmapRecipe recipe;

  if (pipeline->tool->result != GF_RESULT_MATTE
      && options.view != GF_VIEW_OVERLAY && options.view != GF_VIEW_AT_WORK)
    options.view = GF_VIEW_ORIGINAL;

  if (!pipeline->before
      || !gf_view_options_equal (&pipeline->before_options, &options)
      || !gf_crop_equal (pipeline->before->crop, request->crop))
    {
      if (!gf_view_recipe_before (&options, pipeline->tasks[ARRANGING],
                                  &tool_run, &recipe, error))
        return NULL;

      gf_bitmap_set (&pipeline->before, NULL);
      pipeline->before
          = gf_bitmap_paint (pipeline->tasks[PAINTING], &recipe, request->crop,
                             pipeline->monitor, error);
      pipeline->before_options = options;
    }
  return pipeline->before ? g_atomic_rc_box_acquire (pipeline->before) : NULL;
}

static void
take_strokes (GfPipeline *pipeline, GfStroke *strokes)
{
  const GfOperands *operands = pipeline->sources.operands;

  pipeline->unmeasured
      = gf_rect_intersect (gf_strokes_difference (pipeline->strokes, strokes,
                                                  TRUE, pipeline->unmeasured),
                           operands->extent);
  pipeline->outdated = gf_strokes_difference (pipeline->strokes, strokes, FALSE,
                                              pipeline->outdated);
  pipeline->has_tool_run &= strokes == pipeline->strokes;
  gf_stroke_set (&pipeline->strokes, strokes);
  gf_hints_source_free (pipeline->hints);
  pipeline->job.hints = pipeline->hints
      = gf_hints_source_new (&operands->hints, strokes, operands->extent);
}

/* Of the values alone. */
static gboolean
is_measured (const GfPipeline *pipeline, const GfValues *values)
{
  return pipeline->is_measured
         && gf_values_measure_alike (pipeline->tool->arguments,
                                     &pipeline->job.values, values);
}

static gboolean
measure_anew (GfPipeline *pipeline, const GfValues *values, GError **error)
{
  g_autoptr (GTimer) timer = g_timer_new ();

  gf_bitmap_set (&pipeline->after, NULL);
  pipeline->job.values = *values;
  pipeline->is_measured = gf_tool_measure (
      pipeline->tool, pipeline->tasks[MEASURING], &pipeline->job, error);
  if (pipeline->is_measured)
    pipeline->measures_slowly
        = pipeline->tool->measure
          && g_timer_elapsed (timer, NULL) > SLOW_MEASUREMENT;
  return pipeline->is_measured;
}

/* A failure other than giving way may have left the measurement half done. */
static gboolean
revise (GfPipeline *pipeline, gboolean is_quick, GError **error)
{
  GfRect change = pipeline->unmeasured;
  GError *failure = NULL;

  if (gf_tool_revise (pipeline->tool, pipeline->tasks[MEASURING],
                      &pipeline->job, is_quick, &change, &failure))
    {
      pipeline->outdated = gf_rect_union (pipeline->outdated, change);
      return TRUE;
    }

  pipeline->is_measured = failure->code == GF_ERROR_CANCELLED;
  g_propagate_error (error, failure);
  return FALSE;
}

gboolean
gf_pipeline_measure (GfPipeline *pipeline, const GfPreviewRequest *request,
                     GError **error)
{
  const gboolean suits_values = is_measured (pipeline, &request->values);

  take_strokes (pipeline, request->strokes);
  if (suits_values && gf_rect_is_empty (pipeline->unmeasured))
    return TRUE;

  pipeline->has_tool_run = FALSE;
  if (suits_values && pipeline->tool->revise
          ? !revise (pipeline, FALSE, error)
          : !measure_anew (pipeline, &request->values, error))
    return FALSE;

  pipeline->unmeasured = (GfRect) { 0 };
  return TRUE;
}

GfValues
gf_pipeline_automatic (const GfPipeline *pipeline, const GfValues *values)
{
  const GfArgument *arguments = pipeline->tool->arguments;
  GfValues chosen = { 0 };

  g_assert (is_measured (pipeline, values));
  for (int i = 0; arguments[i].name; i++)
    if (arguments[i].automatic && values->of[i] == 0)
      chosen.of[i] = arguments[i].automatic (pipeline->job.measurement);
  return chosen;
}

static GfBitmap *
paint_tool_run (GfPipeline *pipeline, const GfPreviewRequest *request,
                GError **error)
{
  GfBitmapRecipe recipe;

  if (!gf_view_recipe_after (&request->options, pipeline->tasks[ARRANGING],
                             &pipeline->tool_run, &recipe, error))
    return NULL;

  GfBitmap *bitmap
      = gf_bitmap_paint (pipeline->tasks[PAINTING], &recipe,
                         pipeline->tool_run.crop, pipeline->monitor, error);

  if (bitmap)
    bitmap->edition = request->edition;
  return bitmap;
}

GfBitmap *
gf_pipeline_draft (GfPipeline *pipeline, const GfPreviewRequest *request)
{
  if (!pipeline->measures_slowly || is_measured (pipeline, &request->values))
    return NULL;

  const GfCrop crop = gf_draft_crop (&pipeline->sources, request->crop);
  GfToolRun *tool_run = &pipeline->tool_run;

  take_strokes (pipeline, request->strokes);
  *tool_run = (GfToolRun) { &pipeline->sources, job_at (pipeline, crop.shrink),
                            crop, request->strokes };
  tool_run->job.values = request->values;
  pipeline->is_measured = pipeline->has_tool_run = FALSE;

  return gf_draft_measure (tool_run, pipeline->tasks[MEASURING])
                 && gf_tool_run_render (tool_run, pipeline->tasks[RENDERING],
                                        NULL)
             ? paint_tool_run (pipeline, request, NULL)
             : NULL;
}

static gboolean
has_tool_run (const GfPipeline *pipeline, const GfPreviewRequest *request)
{
  for (int i = 0; i < GF_MAX_ARGUMENTS; i++)
    if (pipeline->tool_run.job.values.of[i] != request->values.of[i])
      return FALSE;
  return pipeline->has_tool_run
         && gf_crop_equal (pipeline->tool_run.crop, request->crop);
}

static double
pace_at (const GfPipeline *pipeline, int shrink)
{
  return pipeline->paces[shrink] > 0 ? pipeline->paces[shrink] : pipeline->pace;
}

static GfBitmap *
run_and_paint (GfPipeline *pipeline, const GfPreviewRequest *request,
               GError **error)
{
  GfToolRun *tool_run = &pipeline->tool_run;

  if (has_tool_run (pipeline, request))
    return paint_tool_run (pipeline, request, error);

  *tool_run = tool_run_of (pipeline, request);
  pipeline->has_tool_run = FALSE;
  if (!gf_tool_run_fetch (tool_run, pipeline->tasks[RENDERING], error))
    return NULL;

  g_autoptr (GTimer) timer = g_timer_new ();

  pipeline->has_tool_run
      = gf_tool_run_render (tool_run, pipeline->tasks[RENDERING], error);

  GfBitmap *bitmap = pipeline->has_tool_run
                         ? paint_tool_run (pipeline, request, error)
                         : NULL;
  const double pace = g_timer_elapsed (timer, NULL) / workload (tool_run);

  /* Work that was cut short would have taken at least that long. */
  if (bitmap || pace > pace_at (pipeline, request->crop.shrink))
    pipeline->pace = pipeline->paces[request->crop.shrink] = pace;
  return bitmap;
}

GfBitmap *
gf_pipeline_after (GfPipeline *pipeline, const GfPreviewRequest *request,
                   GError **error)
{
  GfBitmap *bitmap = run_and_paint (pipeline, request, error);

  if (bitmap)
    {
      gf_bitmap_set (&pipeline->after, bitmap);
      pipeline->outdated = (GfRect) { 0 };
    }
  return bitmap;
}

GfBitmap *
gf_pipeline_patch (GfPipeline *pipeline, const GfPreviewRequest *request)
{
  const GfCrop crop = request->crop;
  GfPreviewRequest part = *request;

  part.crop.area = gf_rect_intersect (
      gf_rect_shrink (pipeline->outdated, crop.shrink), crop.area);
  if (!pipeline->after || !gf_crop_equal (pipeline->after->crop, crop)
      || gf_rect_is_empty (part.crop.area)
      || gf_pixels_in (part.crop.area)
             > LARGEST_PATCH * gf_pixels_in (crop.area))
    return NULL;

  g_autoptr (GfBitmap) patch = run_and_paint (pipeline, &part, NULL);

  return patch ? gf_bitmap_patched (pipeline->after, patch) : NULL;
}

GfBitmap *
gf_pipeline_sketch (GfPipeline *pipeline, const GfPreviewRequest *request)
{
  take_strokes (pipeline, request->strokes);
  if (!pipeline->tool->revise || !is_measured (pipeline, &request->values)
      || gf_rect_is_empty (pipeline->unmeasured)
      || !revise (pipeline, TRUE, NULL)
      || gf_rect_is_empty (pipeline->outdated))
    return NULL;

  pipeline->has_tool_run = FALSE;

  GfBitmap *patch = gf_pipeline_patch (pipeline, request);

  return patch ? patch : run_and_paint (pipeline, request, NULL);
}

double
gf_pipeline_estimate (const GfPipeline *pipeline,
                      const GfPreviewRequest *request)
{
  const GfToolRun tool_run = tool_run_of (pipeline, request);

  if (has_tool_run (pipeline, request))
    return 0;
  return pace_at (pipeline, request->crop.shrink) * workload (&tool_run)
         + READING_PACE
               * gf_sources_unread (&pipeline->sources,
                                    gf_tool_run_needs (&tool_run));
}

GfPipeline *
gf_pipeline_new (const GfOperands *operands, const GfMonitor *monitor,
                 bool (*poll) (void *poll_data), void *poll_data)
{
  const GfValues defaults = gf_values_default (operands->tool->arguments);
  GfPipeline *pipeline = g_new0 (GfPipeline, 1);

  pipeline->tool = operands->tool;
  pipeline->monitor = monitor;
  pipeline->sources = gf_sources_open (operands);
  for (int stage = 0; stage < N_STAGES; stage++)
    pipeline->tasks[stage] = gf_gegl_task_new (poll, poll_data);

  pipeline->job = gf_operands_job (operands, &defaults);
  pipeline->job = job_at (pipeline, 0);
  pipeline->measures_slowly
      = pipeline->tool->measure
        && gf_pixels_in (operands->extent) > 4 * GF_DRAFT_PIXELS;
  pipeline->pace = FIRST_PACE;
  return pipeline;
}

void
gf_pipeline_free (GfPipeline *pipeline)
{
  for (int stage = 0; stage < N_STAGES; stage++)
    gf_task_free (pipeline->tasks[stage]);
  gf_sources_close (&pipeline->sources);
  gf_hints_source_free (pipeline->hints);
  gf_stroke_unref (pipeline->strokes);
  gf_bitmap_set (&pipeline->before, NULL);
  gf_bitmap_set (&pipeline->after, NULL);
  g_free (pipeline);
}
