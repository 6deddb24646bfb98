/* The matting Laplacian by itself, for tools/test_laplacian.py.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/alpha/laplacian.h"

/* The planes of one array of floats. */
enum
{
  PHOTO = 0,
  PRIOR = PHOTO + 3,
  ALPHA = PRIOR + 2,
  PLANES,
};

typedef struct
{
  GfImage planes;
  float epsilon;
  int steps;
} Problem;

int harness_laplacian (float *planes, int width, int height, float epsilon,
                       int steps);

static void
solve (GfTask *task, void *data)
{
  const Problem *problem = data;
  const GfImage photo = gf_image_channels (&problem->planes, PHOTO, 3);
  const GfImage prior = gf_image_channels (&problem->planes, PRIOR, 2);
  const GfImage alpha = gf_image_channels (&problem->planes, ALPHA, 1);

  gf_laplacian_solve (task, &photo, &prior, problem->epsilon, problem->steps,
                      &alpha);
}

/* Solves for α. Returns a GfStatus. */
int
harness_laplacian (float *planes, int width, int height, float epsilon,
                   int steps)
{
  Problem problem = { { .rect = { 0, 0, width, height },
                        .channels = PLANES,
                        .data = planes,
                        .stride = width,
                        .plane_stride = (ptrdiff_t) width * height },
                      epsilon,
                      steps };
  GfTask *task = gf_task_new (&(GfHost) { 0 });
  const GfStatus status = gf_task_run (task, solve, &problem);

  gf_task_free (task);
  return status;
}
