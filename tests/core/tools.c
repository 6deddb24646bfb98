/* Every tool on one thread and on several, for the sanitizers to watch.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include <math.h>
#include <stdio.h>

#include "buffer/encoding.h"
#include "fixtures.h"
#include "tools/tool.h"

/* More than one tile each way. */
static const GfRect extent = { 0, 0, 310, 270 };

typedef struct
{
  const GfTool *tool;
  GfImage input, guide, result;
} Trial;

/* A disc, with a gray rim if it is a trimap. */
static void
draw_mask (const GfImage *mask, bool is_trimap)
{
  for (int y = 0; y < extent.height; y++)
    for (int x = 0; x < extent.width; x++)
      {
        const double beyond = hypot (x - 170, y - 150) - 100;

        *gf_pixel (mask, 0, x, y)
            = is_trimap && fabs (beyond) < 5 ? 0.5F : (float) (beyond < 0);
      }
}

static void
draw_labels (const GfImage *labels)
{
  for (int c = 0; c < labels->channels; c++)
    for (int y = 0; y < extent.height; y++)
      for (int x = 0; x < extent.width; x++)
        *gf_pixel (labels, c, x, y) = (float) ((x + y) / 100 % 3 == c);
}

static void
prepare (GfTask *task, void *data)
{
  Trial *trial = data;
  const GfTool *tool = trial->tool;

  trial->input = random_image (
      task,
      gf_rect_shrink (extent,
                      tool->guide_role == GF_GUIDE_LARGER_PHOTO ? 4 : 1),
      3, tool->result != GF_RESULT_MATTE);
  trial->guide = random_image (task, extent,
                               tool->result == GF_RESULT_MATTE ? 1 : 3, false);

  if (tool->result == GF_RESULT_MATTE)
    draw_mask (&trial->guide, tool->guide_role == GF_GUIDE_TRIMAP);
  if (tool->flags & GF_TOOL_TAKES_LABELS)
    draw_labels (&trial->input);
}

static void
run_tool (GfTask *task, void *data)
{
  Trial *trial = data;
  const GfTool *tool = trial->tool;
  const Babl *space = babl_space ("sRGB");
  GfJob job = {
    .input = gf_image_source (task, &trial->input),
    .guide = gf_argument_by_type (tool->arguments, GF_ARGUMENT_GUIDE) >= 0
                 ? gf_image_source (task, &trial->guide)
                 : NULL,
    .gray_format = gf_float_format (space, GF_ENCODING_PERCEPTUAL, 1, FALSE),
    .color_format = gf_float_format (space, GF_ENCODING_PERCEPTUAL, 3, FALSE),
    .shrink = 1,
    .values = gf_values_default (tool->arguments),
  };
  GfResults results = { NULL };

  trial->result = gf_image_new (task, extent, 3, trial->input.alpha != NULL);
  results.pixels = gf_image_sink (task, &trial->result);
  if (tool->result == GF_RESULT_MATTE)
    {
      const GfImage matte = gf_image_new (task, extent, 1, false);

      results.matte = gf_image_sink (task, &matte);
    }

  if (tool->measure)
    job.measurement = tool->measure (task, &job);
  tool->render (task, &job, extent, &results);
}

/* Whether the results agree. One thread has no races, so the thread sanitizer
 * is spared that run. */
static bool
try_threads (GfTask *alone, GfTask *team, Trial trial)
{
  if (gf_task_run (team, run_tool, &trial) != GF_STATUS_OK)
    return false;

#ifdef __SANITIZE_THREAD__
  return true;
#else
  const GfImage shared = trial.result;

  return gf_task_run (alone, run_tool, &trial) == GF_STATUS_OK
         && largest_difference (&trial.result, &shared) <= 1e-4;
#endif
}

int
main (void)
{
  GfTask *pictures = task_with_threads (1);
  GfTask *alone = task_with_threads (1);
  GfTask *team = task_with_threads (4);
  int failures = 0;

  babl_init ();
  for (const GfTool *const *tool = gf_tools; *tool; tool++)
    {
      Trial trial = { *tool };

      gf_task_run (pictures, prepare, &trial);
      if (!try_threads (alone, team, trial))
        {
          printf ("Threads make a difference to %s.\n", (*tool)->name);
          failures++;
        }
    }

  gf_task_free (pictures);
  gf_task_free (alone);
  gf_task_free (team);
  return failures > 0;
}
