/* The minimum cut by itself, for tools/test_min_cut.py.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/segment/min-cut.h"

/* The planes of one array of floats. */
enum
{
  LEANING,
  TIES,
  SIDES = TIES + GF_TIES,
  PLANES,
};

int harness_min_cut (float *planes, int width, int height);

static void
cut (GfTask *task, void *planes)
{
  const GfImage leaning = gf_image_channels (planes, LEANING, 1);
  const GfImage ties = gf_image_channels (planes, TIES, GF_TIES);
  const GfImage sides = gf_image_channels (planes, SIDES, 1);

  gf_min_cut (task, &leaning, &ties, &sides);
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
