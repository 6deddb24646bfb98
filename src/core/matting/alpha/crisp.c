/* A clean, anti-aliased edge in place of a solved one.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/alpha/crisp.h"

#include "core/filter/mean.h"
#include "core/slope.h"

/* The sides are compared over this radius of the overview. Their difference in
 * color is nothing up to the first value, and an edge from the second on. */
#define RADIUS 3.0
#define NO_CONTRAST 0.06F
#define FULL_CONTRAST 0.2F

/* The breadth from which the edge is left soft. */
#define SOFT 0.5F

/* How far an edge with no hair is hardened, unless it is said to be hard. */
#define USUAL_HARDNESS 0.5F

/* In pixels at full size: half the width of a clean edge, and the radius over
 * which a hard one is evened out. */
#define ANTIALIASING 0.7F
#define HARD_RADIUS 1.5

/* In the overview: the length and the height of the bumps that a cut has where
 * it finds little contrast. A corner stands out further. */
#define BUMP_RADIUS 12.0
#define BUMP 1.5F

enum
{
  OFFSET,
  FLAT_SHARE,
  HARD_SHARE,
  CHANNELS
};

static GfImage
side_means (GfTask *task, const GfEstimate *estimate, bool inside)
{
  const GfImage weight = gf_image_new (task, estimate->alpha.rect, 1, false);

  GF_FOR_PIXELS (x, y, weight.rect)
    *gf_pixel (&weight, 0, x, y)
        = (*gf_pixel (&estimate->offsets, 0, x, y) > 0) == inside ? 1 : 1e-4F;
  return gf_means (task, &estimate->overview->photo, &weight, GF_WINDOW_BOX,
                   RADIUS);
}

/* Twice the blur less the blur of that does not shrink what is round. */
static void
even_out (GfTask *task, const GfImage *offsets, const GfImage *result)
{
  const GfImage once
      = gf_means (task, offsets, NULL, GF_WINDOW_GAUSSIAN, BUMP_RADIUS);
  const GfImage twice
      = gf_means (task, &once, NULL, GF_WINDOW_GAUSSIAN, BUMP_RADIUS);

  GF_FOR_PIXELS (x, y, offsets->rect)
    {
      float *value = gf_pixel (result, 0, x, y);
      const float move = 2 * *gf_pixel (&once, 0, x, y)
                         - *gf_pixel (&twice, 0, x, y) - *value;

      *value += move * gf_ramp (fabsf (move), 2 * BUMP, BUMP);
    }
}

GfImage
gf_crispness (GfTask *task, const GfEstimate *estimate)
{
  const bool is_hard = estimate->belief->edge == GF_EDGE_HARD;
  const GfImage crispness
      = gf_image_new (task, estimate->alpha.rect, CHANNELS, false);
  const GfMark mark = gf_mark (task);
  const GfImage smooth = gf_image_channels (&crispness, OFFSET, 1);
  const GfImage back = side_means (task, estimate, false);
  const GfImage front = side_means (task, estimate, true);

  GF_FOR_PIXELS (x, y, crispness.rect)
    {
      const float firm
          = gf_ramp (*gf_pixel (&estimate->hairiness, GF_BREADTH, x, y), SOFT,
                     0.3F * SOFT);

      /* Beyond the radius one side is out of sight, and nothing is known. */
      *gf_pixel (&crispness, FLAT_SHARE, x, y)
          = gf_ramp (gf_difference_at (&front, &back, x, y), FULL_CONTRAST,
                     NO_CONTRAST)
            * firm
            * (fabsf (*gf_pixel (&estimate->offsets, 0, x, y)) < RADIUS + 1);
      *gf_pixel (&crispness, HARD_SHARE, x, y)
          = is_hard ? firm : firm * USUAL_HARDNESS;
    }
  gf_mean (task, &estimate->depths, GF_WINDOW_BOX, 1, &smooth);
  if (is_hard)
    even_out (task, &estimate->offsets, &smooth);
  gf_release (task, mark);
  return crispness;
}

/* Gives each pixel the share that it has of the side where the blurred α is
 * above ½. */
static void
harden (GfTask *task, const GfImage *shares, double radius,
        const GfImage *alpha)
{
  const GfImage blurred
      = gf_means (task, alpha, NULL, GF_WINDOW_GAUSSIAN, radius);

  GF_FOR_PIXELS (x, y, alpha->rect)
    {
      const GfSteps to = gf_steps_at (&blurred, x, y, 1);
      const float *p = gf_pixel (&blurred, 0, x, y);
      const float half
          = (fabsf (p[to.right] - p[to.left]) + fabsf (p[to.down] - p[to.up]))
                / 4
            + 1e-3F;
      float *value = gf_pixel (alpha, 0, x, y);

      *value += *gf_pixel (shares, 0, x, y)
                * (gf_ramp (*p - 0.5F, -half, half) - *value);
    }
}

void
gf_make_crisp (GfTask *task, const GfOverview *overview,
               const GfImage *crispness, const GfImage *alpha)
{
  const GfImage large = gf_enlarge (task, overview, crispness, alpha->rect);
  const GfImage hard = gf_image_channels (&large, HARD_SHARE, 1);
  const float half = ANTIALIASING / overview->scale;

  GF_FOR_PIXELS (x, y, alpha->rect)
    {
      float *value = gf_pixel (alpha, 0, x, y);

      *value += *gf_pixel (&large, FLAT_SHARE, x, y)
                * (gf_ramp (*gf_pixel (&large, OFFSET, x, y), -half, half)
                   - *value);
    }
  if (gf_image_range (&hard).high > 0)
    harden (task, &hard, fmin (HARD_RADIUS * sqrtf (overview->scale), 3),
            alpha);
}
