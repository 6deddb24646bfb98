/* A run of a tool whose results stay in memory, to be looked at.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/preview/render/tool-run.h"

#include "plug-in/cutout/paint.h"
#include "tools/run.h"

GfCrop
gf_tool_run_needs (const GfToolRun *tool_run)
{
  const GfOperands *operands = tool_run->sources->operands;
  const GfTool *tool = operands->tool;
  const GfRect changed
      = gf_changed_area (operands, tool_run->crop.area, tool_run->crop.shrink);

  return (GfCrop) { gf_rect_grow (changed, tool->reach (&tool_run->job),
                                  gf_job_extent (tool, &tool_run->job)),
                    tool_run->crop.shrink };
}

static void
fetch (GfTask *task, void *data)
{
  const GfToolRun *tool_run = data;

  gf_sources_fetch (tool_run->sources, task, gf_tool_run_needs (tool_run));
}

gboolean
gf_tool_run_fetch (GfToolRun *tool_run, GfTask *task, GError **error)
{
  return gf_run (task, fetch, tool_run, error);
}

/* Each part goes into an image, which the run keeps as a source. */
static const GfSink *
open_part (GfTask *task, GfPart part, void *data)
{
  GfToolRun *tool_run = data;
  const GfSource *input = tool_run->job.input;
  const GfImage image = gf_image_new (
      task, tool_run->crop.area, part == GF_PART_MATTE ? 1 : input->channels,
      part == GF_PART_PIXELS && input->has_alpha);

  tool_run->parts[part] = gf_image_source (task, &image);
  return gf_image_sink (task, &image);
}

static void
run (GfTask *task, void *data)
{
  GfToolRun *tool_run = data;
  const GfSources *sources = tool_run->sources;
  const GfCrop crop = tool_run->crop;
  const GfDestination destination
      = { crop.area, gf_sources_get (sources, GF_ROLE_SELECTION, crop.shrink),
          open_part, tool_run };
  GfJob job = tool_run->job;
  GfPaint paint;

  job.paint = gf_paint_init (&paint, tool_run->strokes,
                             sources->operands->extent, crop.shrink);
  tool_run->parts[GF_PART_PIXELS]
      = gf_sources_original (sources, task, crop.shrink);
  gf_render_results (task, sources->operands, &job, &destination);
}

gboolean
gf_tool_run_render (GfToolRun *tool_run, GfTask *task, GError **error)
{
  return gf_run (task, run, tool_run, error);
}
