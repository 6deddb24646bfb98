/* Solving with the matting Laplacian, by filtering again and again.
 *
 * At the minimum, α is a weighted mean of its filtered self and the target.
 * Each step heads for that mean, with momentum (Polyak, 1964).
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/alpha/laplacian.h"

#include "core/filter/filter.h"
#include "core/mask.h"

#define WINDOW 9

/* The filter's eigenvalues lie from 0 to 1, so any stride below 2 + 2 ·
 * MOMENTUM converges. */
#define STRIDE 2.6F
#define MOMENTUM 0.65F

/* This allows floats down to an ε of about 5e-6, and doubles take over there.
 */
#define TOLERANCE 0.02

void
gf_laplacian_solve (GfTask *task, const GfImage *photo, const GfImage *prior,
                    float epsilon, int steps, const GfImage *alpha)
{
  const GfMark mark = gf_mark (task);
  const GfRect rect = alpha->rect;
  const GfFilter filter
      = { 1, epsilon, .subsample = 1, .tolerance = TOLERANCE };
  const GfImage filtered = gf_image_new (task, rect, 1, false);
  const GfImage targets = gf_image_channels (prior, 0, 1);

  gf_image_copy (&targets, alpha);
  gf_clamp_coverage (alpha);

  const GfImage before = gf_image_clone (task, alpha);

  for (int step = 0; step < steps; step++)
    {
      gf_filter_image (task, &filter, alpha, photo, &filtered);
      for (int y = rect.y; y < rect.y + rect.height; y++)
        {
          const float *target = gf_row (prior, 0, y);
          const float *pull = gf_row (prior, 1, y);
          const float *q = gf_row (&filtered, 0, y);
          float *restrict last = gf_row (&before, 0, y);
          float *restrict now = gf_row (alpha, 0, y);

          for (int x = 0; x < rect.width; x++)
            {
              const float mean
                  = target[x]
                    + (q[x] - target[x]) * WINDOW / (WINDOW + pull[x]);
              const float move
                  = STRIDE * (mean - now[x]) + MOMENTUM * (now[x] - last[x]);

              last[x] = now[x];
              now[x] = gf_coverage (now[x] + move);
            }
        }
    }
  gf_release (task, mark);
}
