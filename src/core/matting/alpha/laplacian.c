/* Conjugate gradients on the matting Laplacian.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/alpha/laplacian.h"

#include "core/matting/alpha/kernels/laplacian.h"

static void
list_runs (GfTask *task, const GfImage *odds, GfSystem *system)
{
  const GfRect rect = odds->rect;
  const GfRect all = { 0, 0, gf_ceil_div (rect.width, GF_RUN), rect.height };
  const GfImage marks = gf_image_new (task, all, 1, false);
  size_t count = 0;

  gf_image_fill (&marks, 0);
  GF_FOR_PIXELS (x, y, rect)
    if (gf_is_unknown (*gf_pixel (odds, GF_CHANCE, x, y)))
      for (int v = gf_max (y - 1, 0); v < gf_min (y + 2, rect.height); v++)
        {
          *gf_pixel (&marks, 0, gf_max (x - 1, 0) / GF_RUN, v) = 1;
          *gf_pixel (&marks, 0, gf_min (x + 1, rect.width - 1) / GF_RUN, v) = 1;
        }

  GF_FOR_PIXELS (column, y, all)
    count += *gf_pixel (&marks, 0, column, y) > 0;
  system->runs = gf_alloc (task, count, sizeof *system->runs);
  GF_FOR_PIXELS (column, y, all)
    if (*gf_pixel (&marks, 0, column, y) > 0)
      system->runs[system->count++] = (GfRun) { column * GF_RUN, y };
}

/* Its direction is `alpha`. */
static GfSystem
new_system (GfTask *task, const GfImage *photo, const GfImage *odds,
            const GfImage *alpha)
{
  /* The zeros around the picture clip the windows. */
  const GfRect rect = odds->rect;
  const GfRect padded
      = { -GF_RUN, -1, gf_round_up (rect.width, GF_RUN) + GF_RUN + 1,
          rect.height + 2 };
  GfSystem system = { gf_image_new (task, padded, GF_SYSTEM_PLANES, false) };
  const GfImage picture = gf_image_crop (&system.planes, rect);
  const GfImage inside = gf_image_channels (&picture, GF_INSIDE, 1);
  const GfImage color = gf_image_channels (&picture, GF_COLOR, 3);
  const GfImage direction = gf_image_channels (&picture, GF_DIRECTION, 1);

  gf_image_fill (&system.planes, 0);
  gf_image_fill (&inside, 1);
  gf_image_copy (photo, &color);
  gf_image_copy (alpha, &direction);
  list_runs (task, odds, &system);
  return system;
}

/* Moves α by `step` along the direction, and returns the residual's
 * preconditioned square. */
static double
advance (const GfSystem *system, float step)
{
  float squares[GF_RUN] = { 0 };
  double sum = 0;

  for (GfRun *run = system->runs; run < system->runs + system->count; run++)
    {
      const float *p = gf_pixel (&system->planes, GF_DIRECTION, run->x, run->y);

      for (int i = 0; i < GF_RUN; i++)
        {
          run->alpha[i] += step * p[i];
          run->residual[i] -= step * run->product[i];
          squares[i] += run->residual[i] * run->residual[i] * run->scale[i];
        }
    }
  for (int i = 0; i < GF_RUN; i++)
    sum += squares[i];
  return sum;
}

/* The new direction is the preconditioned residual + `keep` · the old. */
static void
turn (const GfSystem *system, float keep)
{
  for (GfRun *run = system->runs; run < system->runs + system->count; run++)
    {
      float *p = gf_pixel (&system->planes, GF_DIRECTION, run->x, run->y);

      for (int i = 0; i < GF_RUN; i++)
        p[i] = run->residual[i] * run->scale[i] + keep * p[i];
    }
}

void
gf_laplacian_solve (GfTask *task, const GfImage *photo, const GfImage *odds,
                    const GfImage *prior, float epsilon, int steps,
                    const GfImage *alpha)
{
  const GfMark mark = gf_mark (task);
  const GfLaplacianKernels *kernels = GF_PICK_KERNELS (gf_laplacian_kernels);
  const GfSystem system = new_system (task, photo, odds, alpha);
  const GfImage direction = gf_image_channels (&system.planes, GF_DIRECTION, 1);
  const int width = odds->rect.width;

  kernels->fit (&system, epsilon);
  for (GfRun *run = system.runs; run < system.runs + system.count; run++)
    for (int i = 0, x = run->x; i < GF_RUN && x < width; i++, x++)
      if (gf_is_unknown (*gf_pixel (odds, GF_CHANCE, x, run->y)))
        {
          const float pull = *gf_pixel (prior, 1, x, run->y);

          run->residual[i] = pull * *gf_pixel (prior, 0, x, run->y);
          run->diagonal[i] += pull;
          run->scale[i] = 1 / run->diagonal[i];
        }

  /* The first step leads from nothing to the guess. */
  kernels->multiply (&system);

  double square = advance (&system, 1);
  double keep = 0;

  /* Below this the residual is rounding, and more steps would only stir it. */
  const double enough = 1e-11 * GF_RUN * system.count;

  gf_image_fill (&direction, 0);
  for (int step = 0; step < steps && square > enough; step++)
    {
      gf_checkpoint (task);
      turn (&system, (float) keep);

      const double curvature = kernels->multiply (&system);

      if (!(curvature > 0))
        break;

      const double next = advance (&system, (float) (square / curvature));

      keep = next / square;
      square = next;
    }

  for (GfRun *run = system.runs; run < system.runs + system.count; run++)
    for (int i = 0; i < GF_RUN && run->x + i < width; i++)
      *gf_pixel (alpha, 0, run->x + i, run->y) = run->alpha[i];
  gf_release (task, mark);
}
