/* The matting Laplacian, and conjugate gradients on it.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/alpha/laplacian.h"

#include <string.h>

#include "core/matting/alpha/kernels/laplacian.h"

enum
{
  INSIDE,
  COLOR,
  DIRECTION = COLOR + 3,
  COEFFICIENT,
  PLANES = COEFFICIENT + 4,
};

struct GfLaplacian
{
  const GfLaplacianKernels *kernels;
  GfSystem system;
  GfImage odds;
  GfImage planes;
};

/* The pixels of the run that starts at `offset` in the planes. */
static GfRect
run_rect (const GfLaplacian *laplacian, ptrdiff_t offset)
{
  const GfImage *planes = &laplacian->planes;
  const GfRect run
      = { planes->rect.x + (int) (offset % planes->stride),
          planes->rect.y + (int) (offset / planes->stride), GF_RUN, 1 };

  return gf_rect_intersect (run, laplacian->odds.rect);
}

/* Marks each run with 1 if it has an unknown pixel, and 2 if it is next to
 * one. `marks` has a byte for every run of the planes. */
static void
mark_runs (const GfLaplacian *laplacian, unsigned char *marks)
{
  const GfRect rect = laplacian->odds.rect;
  const ptrdiff_t stride = laplacian->planes.stride / GF_RUN;

  for (int y = 0; y < rect.height; y++)
    {
      const float *row = gf_row (&laplacian->odds, 0, rect.y + y);
      unsigned char *line = marks + (y + 1) * stride + 1;

      for (int x = 0; x < rect.width; x++)
        if (gf_is_unknown (row[x]))
          {
            line[x / GF_RUN] |= 1;
            for (int dy = -(y > 0); dy <= (y + 1 < rect.height); dy++)
              {
                line[dy * stride + gf_max (x - 1, 0) / GF_RUN] |= 2;
                line[dy * stride + gf_min (x + 1, rect.width - 1) / GF_RUN]
                    |= 2;
              }
          }
    }
}

static void
list_runs (GfTask *task, GfLaplacian *laplacian)
{
  GfSystem *system = &laplacian->system;
  const size_t runs = system->stride / GF_RUN * laplacian->planes.rect.height;
  unsigned char *marks = gf_alloc_zeros (task, runs, 1);

  mark_runs (laplacian, marks);
  system->window_at = gf_alloc (task, runs, sizeof *system->window_at);
  system->unknown_at = gf_alloc (task, runs, sizeof *system->unknown_at);

  for (size_t i = 0; i < runs; i++)
    {
      if (marks[i] & 1)
        system->unknown_at[system->unknown_count++] = (ptrdiff_t) i * GF_RUN;
      if (marks[i] & 2)
        system->window_at[system->window_count++] = (ptrdiff_t) i * GF_RUN;
    }

  system->windows
      = gf_alloc (task, system->window_count, sizeof *system->windows);
  system->unknowns
      = gf_alloc (task, system->unknown_count, sizeof *system->unknowns);
}

GfLaplacian *
gf_laplacian_new (GfTask *task, const GfImage *photo, const GfImage *odds,
                  float epsilon)
{
  GfLaplacian *laplacian = gf_alloc_zeros (task, 1, sizeof *laplacian);
  GfSystem *system = &laplacian->system;
  const GfRect rect = odds->rect;

  /* The zeros around the picture clip the windows. A row's right border is the
   * left border of the next. */
  const GfRect padded
      = { rect.x - GF_RUN, rect.y - 1,
          gf_round_up (rect.width, GF_RUN) + GF_RUN, rect.height + 3 };
  const GfImage planes = gf_image_new (task, padded, PLANES, false);
  const GfImage picture = gf_image_crop (&planes, rect);
  const GfImage inside = gf_image_channels (&picture, INSIDE, 1);
  const GfImage color = gf_image_channels (&picture, COLOR, 3);

  memset (planes.data, 0, PLANES * planes.plane_stride * sizeof (float));
  gf_image_fill (&inside, 1);
  gf_image_copy (photo, &color);

  laplacian->kernels = GF_PICK_KERNELS (gf_laplacian_kernels);
  laplacian->odds = *odds;
  laplacian->planes = planes;

  system->stride = planes.stride;
  system->inside = gf_row (&planes, INSIDE, padded.y);
  system->direction = gf_row (&planes, DIRECTION, padded.y);
  for (int c = 0; c < 3; c++)
    system->color[c] = gf_row (&planes, COLOR + c, padded.y);
  for (int c = 0; c < 4; c++)
    system->coefficient[c] = gf_row (&planes, COEFFICIENT + c, padded.y);

  list_runs (task, laplacian);
  laplacian->kernels->fit (system, epsilon);
  return laplacian;
}

/* How many pixels of a window of 3 lie in the range. */
static int
span (int position, int first, int count)
{
  return 1 + (position > first) + (position + 1 < first + count);
}

/* Sets up the system for `alpha`, and multiplies it by the matrix. */
static void
load (const GfLaplacian *laplacian, const GfImage *prior, const GfImage *alpha)
{
  const GfSystem *system = &laplacian->system;
  const GfRect rect = laplacian->odds.rect;
  const GfImage direction
      = gf_image_channels (&laplacian->planes, DIRECTION, 1);

  memset (system->unknowns, 0, system->unknown_count * sizeof (GfUnknownRun));

  for (int n = 0; n < system->unknown_count; n++)
    {
      GfUnknownRun *run = &system->unknowns[n];
      const GfRect at = run_rect (laplacian, system->unknown_at[n]);
      const int rows = span (at.y, rect.y, rect.height);

      for (int i = 0, x = at.x; i < at.width; i++, x++)
        if (gf_is_unknown (*gf_pixel (&laplacian->odds, 0, x, at.y)))
          {
            const float size = (float) (rows * span (x, rect.x, rect.width));
            const float pull = prior ? *gf_pixel (prior, 1, x, at.y) : 0;

            run->alpha[i] = *gf_pixel (alpha, 0, x, at.y);
            run->residual[i] = prior ? pull * *gf_pixel (prior, 0, x, at.y) : 0;
            run->diagonal[i] = size + pull;
            run->scale[i] = 1 / (size + pull);
          }
    }

  gf_image_copy (alpha, &direction);
  laplacian->kernels->multiply (system);
  gf_image_fill (&direction, 0);
}

/* Copies the member of GfUnknownRun at `member` to the unknown pixels. */
static void
unload (const GfLaplacian *laplacian, size_t member, const GfImage *to)
{
  const GfSystem *system = &laplacian->system;

  for (int n = 0; n < system->unknown_count; n++)
    {
      const GfUnknownRun *run = &system->unknowns[n];
      const float *from = (const void *) ((const char *) run + member);
      const GfRect at = run_rect (laplacian, system->unknown_at[n]);

      for (int i = 0; i < at.width; i++)
        if (run->scale[i] > 0)
          *gf_pixel (to, 0, at.x + i, at.y) = from[i];
    }
}

void
gf_laplacian_apply (const GfLaplacian *laplacian, const GfImage *p,
                    const GfImage *product)
{
  load (laplacian, NULL, p);
  unload (laplacian, offsetof (GfUnknownRun, product), product);
}

void
gf_laplacian_solve (GfTask *task, const GfLaplacian *laplacian,
                    const GfImage *prior, int steps, const GfImage *alpha)
{
  const GfLaplacianKernels *kernels = laplacian->kernels;
  const GfSystem *system = &laplacian->system;

  /* Below this the residual is rounding, and more steps would only stir it. */
  const double enough = 1e-11 * GF_RUN * system->unknown_count;

  /* With no direction yet, a step of 1 only turns the right side into the
   * residual. */
  load (laplacian, prior, alpha);
  double square = kernels->advance (system, 1);
  double keep = 0;

  for (int step = 0; step < steps && square > enough; step++)
    {
      gf_checkpoint (task);
      kernels->turn (system, (float) keep);

      const double curvature = kernels->multiply (system);

      if (!(curvature > 0))
        break;

      const double next
          = kernels->advance (system, (float) (square / curvature));

      keep = next / square;
      square = next;
    }

  unload (laplacian, offsetof (GfUnknownRun, alpha), alpha);
}
