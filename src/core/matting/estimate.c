/* α for the overview.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/estimate.h"

#include "core/matting/laplacian.h"

#define EPSILON 2e-7F

/* How hard a guess pulls: 1 / (LEAST_SLACK + SLACK · its variance). */
#define LEAST_SLACK 2
#define SLACK 250

/* α this close to 0 or 1 is taken for noise. */
#define FAINT 0.018F

/* The pull keeps the system well conditioned, so that few steps do. */
#define STEPS 20

GfEstimate
gf_estimate_new (GfTask *task, const GfOverview *overview)
{
  const GfRect rect = overview->mask.rect;

  return (GfEstimate) {
    .overview = *overview,
    .belief = gf_image_new (task, rect, GF_BELIEF_CHANNELS, false),
    .alpha = gf_image_new (task, rect, 1, false),
  };
}

void
gf_smooth_guess (GfTask *task, const GfImage *photo, const GfImage *belief,
                 const GfImage *guess, int steps, const GfImage *alpha)
{
  const GfMark mark = gf_mark (task);

  GF_FOR_PIXELS (x, y, alpha->rect)
    {
      const float chance = *gf_pixel (belief, GF_CHANCE, x, y);
      float *variance = gf_pixel (guess, 1, x, y);

      if (gf_is_unknown (chance))
        *variance = 1 / (LEAST_SLACK + SLACK * *variance);
      *gf_pixel (alpha, 0, x, y)
          = gf_is_unknown (chance) ? *gf_pixel (guess, 0, x, y) : chance;
    }

  gf_laplacian_solve (task, gf_laplacian_new (task, photo, belief, EPSILON),
                      guess, steps, alpha);

  GF_FOR_PIXELS (x, y, alpha->rect)
    {
      float *value = gf_pixel (alpha, 0, x, y);

      *value = gf_coverage ((*value - FAINT) * (1 / (1 - 2 * FAINT)));
    }
  gf_release (task, mark);
}

void
gf_estimate_solve (GfTask *task, GfEstimate *estimate, const GfImage *weight)
{
  const GfOverview *overview = &estimate->overview;
  const GfImage *photo = &overview->photo;
  const GfImage opacity = gf_image_alpha (photo);

  for (int side = 0; side < 2; side++)
    GF_FOR_PIXELS (x, y, photo->rect)
      *gf_pixel (weight, side, x, y) *= *gf_pixel (&opacity, 0, x, y);

  estimate->mixture = gf_mixture_new (task, overview->extent, photo, weight,
                                      &estimate->belief);

  const GfMark mark = gf_mark (task);
  const GfImage guess = gf_image_new (task, photo->rect, 2, false);

  gf_mixture_guess (task, estimate->mixture, overview->extent, photo,
                    &estimate->belief, &guess);
  gf_smooth_guess (task, photo, &estimate->belief, &guess, STEPS,
                   &estimate->alpha);
  gf_release (task, mark);
}
