/* A tool applied to an operation's input, in GEGL's coordinates.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "operations/evaluation.h"

#include "tools/run.h"

/* An infinite plane is taken to end this far from (0, 0). Every number up to
 * 16 divides it, so the cells of any subsampling start at (0, 0) too. */
#define HORIZON (8 * 720720)

void
gf_evaluation_init (GfEvaluation *evaluation, const GfTool *tool)
{
  *evaluation
      = (GfEvaluation) { .tool = tool,
                         .values = gf_values_default (tool->arguments) };
}

void
gf_evaluation_clear (GfEvaluation *evaluation)
{
  g_clear_pointer (&evaluation->measuring, gf_task_free);
}

/* What the tool sees of pixels in `format`. */
static const Babl *
tool_format (const GfEvaluation *evaluation, int channels, gboolean has_alpha)
{
  return gf_float_format (evaluation->input_format,
                          evaluation->tool->flags & GF_TOOL_LINEAR
                              ? GF_ENCODING_LINEAR
                              : GF_ENCODING_PERCEPTUAL,
                          channels, has_alpha);
}

static const Babl *
tool_input_format (const GfEvaluation *evaluation)
{
  return tool_format (evaluation, gf_format_channels (evaluation->input_format),
                      babl_format_has_alpha (evaluation->input_format));
}

gboolean
gf_evaluation_describe (GfEvaluation *evaluation, const GeglRectangle *box,
                        const Babl *input, const Babl *guide)
{
  const GfRect known_world = { -HORIZON, -HORIZON, 2 * HORIZON, 2 * HORIZON };
  const GfRect extent
      = gf_rect_intersect (gf_rect_from_gegl (box), known_world);

  if (!input)
    input = babl_format ("RGBA float");
  if (gf_rect_equal (extent, evaluation->extent)
      && input == evaluation->input_format && guide == evaluation->guide_format)
    return FALSE;

  evaluation->extent = extent;
  evaluation->infinite = !gf_rect_equal (extent, gf_rect_from_gegl (box));
  evaluation->input_format = input;
  evaluation->guide_format = guide;
  evaluation->output_format = tool_input_format (evaluation);
  gf_evaluation_input_changed (evaluation);
  return TRUE;
}

void
gf_evaluation_set_value (GfEvaluation *evaluation, int index, double value)
{
  const GfValues before = evaluation->values;

  evaluation->values.of[index] = value;
  if (!gf_values_measure_alike (evaluation->tool->arguments, &before,
                                &evaluation->values))
    gf_evaluation_input_changed (evaluation);
}

void
gf_evaluation_input_changed (GfEvaluation *evaluation)
{
  g_atomic_int_set (&evaluation->measured, FALSE);
}

gboolean
gf_evaluation_is_workable (const GfEvaluation *evaluation)
{
  return !gf_rect_is_empty (evaluation->extent)
         && !(evaluation->infinite && evaluation->tool->measure);
}

static gboolean
needs_measuring (const GfEvaluation *evaluation)
{
  return evaluation->tool->measure && !g_atomic_int_get (&evaluation->measured);
}

/* The tool's pixels start at (0, 0), wherever the picture does. */
static GfRect
in_tool_pixels (const GfEvaluation *evaluation, GfRect rect)
{
  rect.x -= evaluation->extent.x;
  rect.y -= evaluation->extent.y;
  return rect;
}

static GfJob
job_for (const GfEvaluation *evaluation, const GfSource *input,
         const GfSource *guide)
{
  return (GfJob) { .input = input,
                   .guide = guide,
                   .gray_format = tool_format (evaluation, 1, FALSE),
                   .color_format = tool_format (evaluation, 3, FALSE),
                   .steps = gf_format_steps (evaluation->input_format),
                   .shrink = 1,
                   .values = evaluation->values };
}

int
gf_evaluation_reach (const GfEvaluation *evaluation)
{
  const GfSource outline
      = { .extent = in_tool_pixels (evaluation, evaluation->extent),
          .channels = gf_format_channels (evaluation->input_format) };
  const GfJob job = job_for (evaluation, &outline,
                             evaluation->guide_format ? &outline : NULL);

  return evaluation->tool->reach (&job);
}

GfRect
gf_evaluation_needs (const GfEvaluation *evaluation, GfRect area)
{
  if (needs_measuring (evaluation))
    return evaluation->extent;
  return gf_rect_grow (area, gf_evaluation_reach (evaluation),
                       evaluation->extent);
}

GfRect
gf_evaluation_spoiled_by (const GfEvaluation *evaluation, GfRect change)
{
  if (evaluation->tool->measure || !gf_evaluation_is_workable (evaluation))
    return evaluation->extent;

  /* An infinite change cannot grow. */
  return gf_rect_grow (gf_rect_intersect (change, evaluation->extent),
                       gf_evaluation_reach (evaluation), evaluation->extent);
}

static GfBufferView
view_of (const GfEvaluation *evaluation, GeglBuffer *buffer, const Babl *format)
{
  return (GfBufferView) { .buffer = buffer,
                          .format = format,
                          .offset_x = evaluation->extent.x,
                          .offset_y = evaluation->extent.y,
                          .extent
                          = in_tool_pixels (evaluation, evaluation->extent),
                          .backdrop = 0.5F };
}

/* Gives `job` its measurement. */
static gboolean
measure (GfEvaluation *evaluation, GfJob *job, GError **error)
{
  if (needs_measuring (evaluation))
    {
      gf_evaluation_clear (evaluation);
      evaluation->measuring = gf_gegl_task_new (NULL, NULL);

      g_atomic_int_set (&evaluation->measured, TRUE);
      if (!gf_tool_measure (evaluation->tool, evaluation->measuring, job,
                            error))
        {
          gf_evaluation_input_changed (evaluation);
          return FALSE;
        }
      gf_task_trim (evaluation->measuring);
      evaluation->measurement = job->measurement;
    }

  job->measurement = evaluation->measurement;
  return TRUE;
}

gboolean
gf_evaluation_render (GfEvaluation *evaluation,
                      const GfEvaluationBuffers *buffers, GfRect area,
                      GError **error)
{
  const Babl *format = tool_input_format (evaluation);
  const GfBufferView input_view = view_of (evaluation, buffers->input, format);
  const GfBufferView output_view
      = view_of (evaluation, buffers->output, format);
  GfSource *input = gf_buffer_source_new (&input_view);
  GfSource *guide = NULL;
  GfSink *output = gf_buffer_sink_new (&output_view);
  g_autoptr (GfTask) task = gf_gegl_task_new (NULL, NULL);
  gboolean success;
  GfJob job;

  if (buffers->guide)
    {
      const GfBufferView guide_view = view_of (
          evaluation, buffers->guide,
          tool_format (evaluation,
                       gf_format_channels (evaluation->guide_format), FALSE));

      guide = gf_buffer_source_new (&guide_view);
    }

  job = job_for (evaluation, input, guide);
  success = gf_values_check (evaluation->tool->arguments, &job.values, error)
            && measure (evaluation, &job, error)
            && gf_tool_render (evaluation->tool, task, &job,
                               in_tool_pixels (evaluation, area),
                               &(GfResults) { .pixels = output }, error);

  gf_buffer_sink_free (output);
  g_clear_pointer (&guide, gf_buffer_source_free);
  gf_buffer_source_free (input);
  return success;
}
