/* The minimum cut by itself, for tools/test_min_cut.py.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/segment/min-cut.h"

/* The planes of one array of floats. */
enum
{
  DATA_COST,
  EDGE_COST,
  SIDES = EDGE_COST + GF_WAYS,
  PLANES,
};

int harness_min_cut (float *planes, int width, int height);

static void
cut (GfTask *task, void *planes)
{
  const GfImage data_cost = gf_image_channels (planes, DATA_COST, 1);
  const GfImage edge_cost = gf_image_channels (planes, EDGE_COST, GF_WAYS);
  const GfImage sides = gf_image_channels (planes, SIDES, 1);

  gf_min_cut (task, &data_cost, &edge_cost, &sides);
}

/* Returns a GfStatus. */
int
harness_min_cut (float *planes, int width, int height)
{
  GfImage image = { .rect = { 0, 0, width, height },
                    .channels = PLANES,
                    .data = planes,
                    .stride = width,
                    .plane_stride = (ptrdiff_t) width * height };
  GfTask *task = gf_task_new (&(GfHost) { 0 });
  const GfStatus status = gf_task_run (task, cut, &image);

  gf_task_free (task);
  return status;
}
