/* A run of a tool whose results stay in memory, to be looked at.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/cutout/strokes.h"
#include "plug-in/preview/render/sources.h"
#include "plug-in/results.h"

typedef struct
{
  const GfSources *sources;
  GfJob job; /* on the sources at the crop's size */
  GfCrop crop;
  const GfStroke *strokes; /* for the paint, while it renders */

  /* The results for all of the crop, in the memory of the task that ran. The
   * pixels are the original ones if the tool gives none, and the others NULL.
   */
  const GfSource *parts[GF_N_PARTS];
} GfToolRun;

/* The part of the sources that the run reads. */
GfCrop gf_tool_run_needs (const GfToolRun *tool_run);

/* Reads that part, so that a run can be timed apart from it. */
gboolean gf_tool_run_fetch (GfToolRun *tool_run, GfTask *task, GError **error);

gboolean gf_tool_run_render (GfToolRun *tool_run, GfTask *task, GError **error);

/* The format of the job's colors with that many channels. */
static inline const Babl *
gf_job_format (const GfJob *job, int channels)
{
  return channels == 1 ? job->gray_format : job->color_format;
}
