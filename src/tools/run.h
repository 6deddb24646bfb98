/* Running a tool on GEGL's threads, with failures as GErrors.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "tools/tool.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC (GfTask, gf_task_free)

/* A task with the threads that GEGL allows, limited to the machine's memory.
 * `poll` may be NULL; see GfHost. */
GfTask *gf_gegl_task_new (bool (*poll) (void *poll_data), void *poll_data);

/* gf_task_run(), with its status as an error in the GF_ERROR domain. */
gboolean gf_run (GfTask *task, GfTaskFunc func, void *data, GError **error);

/* Sets job->measurement, which stays valid until `task` is freed or runs
 * again: give the measurement a task of its own. */
gboolean gf_tool_measure (const GfTool *tool, GfTask *task, GfJob *job,
                          GError **error);

/* Calls the tool's revise(), on the task that measured the job. `*change` is
 * where the hints have changed, and after success where the matte has. */
gboolean gf_tool_revise (const GfTool *tool, GfTask *task, const GfJob *job,
                         gboolean is_quick, GfRect *change, GError **error);

gboolean gf_tool_render (const GfTool *tool, GfTask *task, const GfJob *job,
                         GfRect area, const GfResults *results, GError **error);
