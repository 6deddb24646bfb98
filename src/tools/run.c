/* Running a tool on GEGL's threads, with failures as GErrors.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "tools/run.h"

#include <gegl.h>

#include "tools/memory.h"

typedef struct
{
  const GfTool *tool;
  GfJob job;
  GfRect area;
  const GfResults *results;
  bool is_quick;
} Call;

/* A system that overcommits grants any request and kills the process later, and
 * GLib aborts when its own requests fail. So scratch memory may take only half
 * of what there is, and the rest is for GIMP and for tiles. */
GfTask *
gf_gegl_task_new (bool (*poll) (void *poll_data), void *poll_data)
{
  GfHost host = { .distribute = gegl_parallel_distribute,
                  .poll = poll,
                  .poll_data = poll_data,
                  .memory_limit = gf_memory_within_reach () / 2 };

  g_object_get (gegl_config (), "threads", &host.threads, NULL);
  return gf_task_new (&host);
}

static gboolean
check_status (const GfTask *task, GfStatus status, GError **error)
{
  switch (status)
    {
    case GF_STATUS_OK:
      return TRUE;

    case GF_STATUS_CANCELLED:
      g_set_error_literal (error, GF_ERROR, GF_ERROR_CANCELLED,
                           _ ("Cancelled"));
      break;

    case GF_STATUS_OUT_OF_MEMORY:
      g_set_error_literal (error, GF_ERROR, GF_ERROR_MEMORY,
                           _ ("There is not enough memory. Select a smaller "
                              "area, lower the radius, or close other images "
                              "and programs."));
      break;

    case GF_STATUS_REFUSED:
      g_set_error_literal (error, GF_ERROR, GF_ERROR_REFUSED,
                           gf_task_message (task));
      break;
    }
  return FALSE;
}

gboolean
gf_run (GfTask *task, GfTaskFunc func, void *data, GError **error)
{
  return check_status (task, gf_task_run (task, func, data), error);
}

static void
measure (GfTask *task, void *data)
{
  Call *call = data;

  call->job.measurement = call->tool->measure (task, &call->job);
  gf_task_trim (task);
}

gboolean
gf_tool_measure (const GfTool *tool, GfTask *task, GfJob *job, GError **error)
{
  Call call = { tool, *job };

  call.job.measurement = NULL;
  if (tool->measure && !gf_run (task, measure, &call, error))
    return FALSE;

  job->measurement = call.job.measurement;
  return TRUE;
}

static void
revise (GfTask *task, void *data)
{
  Call *call = data;

  call->area
      = call->tool->revise (task, &call->job, call->area, call->is_quick);
}

gboolean
gf_tool_revise (const GfTool *tool, GfTask *task, const GfJob *job,
                gboolean is_quick, GfRect *change, GError **error)
{
  Call call = { tool, *job, *change, .is_quick = is_quick };
  const GfStatus status = gf_task_resume (task, revise, &call);

  *change = call.area;
  return check_status (task, status, error);
}

static void
render (GfTask *task, void *data)
{
  const Call *call = data;

  call->tool->render (task, &call->job, call->area, call->results);
}

gboolean
gf_tool_render (const GfTool *tool, GfTask *task, const GfJob *job, GfRect area,
                const GfResults *results, GError **error)
{
  Call call = { tool, *job, area, results };

  return gf_rect_is_empty (area) || gf_run (task, render, &call, error);
}
