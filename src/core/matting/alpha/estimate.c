/* α for the overview.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/alpha/estimate.h"

#include "core/filter/mean.h"
#include "core/matting/alpha/hair.h"
#include "core/matting/alpha/laplacian.h"
#include "core/matting/distance.h"
#include "core/matting/strands.h"

#define EPSILON 2e-6F

/* How hard a guess pulls: 1 / (LEAST_SLACK + SLACK · its variance). */
#define LEAST_SLACK 2
#define SLACK 250.0F

/* α this close to 0 or 1 is taken for noise. */
#define FAINT 0.018F

/* The pull keeps the system well conditioned, so that few steps do. */
#define STEPS 20

/* The belief's log odds grow by 1 for each such distance from the outline: on a
 * hard edge, and in hair. Inside the subject they grow faster. */
#define HARD_WIDTH 0.4F
#define HAIR_WIDTH 14.0F
#define INNER_HASTE 0.6F

/* The log odds at which a pixel starts to be a sample, is a full one, and is
 * certain. */
#define SAMPLE_FROM 0.5F
#define SAMPLE_TO 3.5F
#define KNOWN_ODDS 6.0F

/* Where a trimap's gray is open: what a sample counts, and the most log odds
 * that the outline gives. */
#define OPEN_TRUST 0.0003F
#define OPEN_ODDS 3.0F

/* The slack from which the gray is open, and is taken for hair. */
#define OPEN_SLACK 4.0F
#define HAIRY_SLACK 8.0F

/* How hairy the probe takes all of the outline to be. */
#define PROBE_HAIRINESS 0.9F

/* The radius over which its α is averaged. */
#define PROBE_RADIUS 2.5

/* After the probe: the least trust in a sample, the trust on a hard edge
 * whatever the probe found, how far from pure a sample may be, and what the
 * probe's log odds count. */
#define LEAST_TRUST 0.01F
#define HARD_TRUST 0.3F
#define IMPURITY 0.03F
#define PROBE_WEIGHT 0.3F

/* See GF_SOFTNESS. */
#define HARD_SOFTNESS 0.3F
#define HAIR_SOFTNESS 2.0F

/* See gf_depth_in_parts(). */
#define THIN 2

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

/* How hairy a pixel is at least, by the width of a trimap's gray. */
static float
least_hairiness (const GfOutline *outline, int x, int y)
{

  return outline->slack.data
             ? gf_ramp (*gf_pixel (&outline->slack, 0, x, y), 0, HAIRY_SLACK)
             : 0;
}

/* In a trimap, how far the gray may be soft whatever the outline. */
static float
openness (const GfOutline *outline, int x, int y)
{
  if (!outline->slack.data)
    return 0;
  return fmaxf (
      gf_ramp (*gf_pixel (&outline->hairiness, GF_BREADTH, x, y), 0.1F, 0.6F),
      gf_ramp (*gf_pixel (&outline->slack, 0, x, y), 0, OPEN_SLACK));
}

/* Sets the belief for a free pixel `depth` from the outline, and returns how
 * good a sample of its side it is. `probed` is NULL for the probe, and after it
 * the probe's mean α near each pixel: only what that found pure is a sample. */
static float
believe_pixel (const GfEstimate *estimate, const GfImage *probed, int x, int y,
               float depth)
{
  const GfImage *hairiness = &estimate->outline.hairiness;
  const float breadth = *gf_pixel (hairiness, GF_BREADTH, x, y);
  const float hair = (breadth + *gf_pixel (hairiness, GF_HAIR, x, y)) / 2;
  const float open = openness (&estimate->outline, x, y);
  const float width
      = HARD_WIDTH
        * expf (breadth
                * logf (HAIR_WIDTH * estimate->overview.unit / HARD_WIDTH));
  const bool inside = depth > 0;
  float odds
      = depth / width
        * (inside ? 1 + INNER_HASTE * *gf_pixel (hairiness, GF_HAIR, x, y) : 1);

  if (fabsf (odds) > KNOWN_ODDS && open == 0)
    {
      gf_know (&estimate->belief, x, y, inside);
      return 1;
    }

  const float depth_trust = gf_ramp (fabsf (odds), SAMPLE_FROM, SAMPLE_TO);
  float trust = depth_trust * depth_trust * (1 + open * (OPEN_TRUST - 1));

  odds *= OPEN_ODDS / (OPEN_ODDS + open * fabsf (odds));
  if (probed)
    {
      const float nearby = gf_coverage (*gf_pixel (probed, 0, x, y));
      const float alpha = (nearby + *gf_pixel (&estimate->alpha, 0, x, y)) / 2;
      const float purity
          = gf_ramp (fabsf (alpha - (float) inside), IMPURITY, 0);

      trust = (trust + LEAST_TRUST)
              * (HARD_TRUST * (1 - breadth) * (1 - breadth) + purity);
      odds += PROBE_WEIGHT * breadth * gf_log_odds (nearby, 0.05F);
    }
  gf_believe (&estimate->belief, x, y, odds,
              HARD_SOFTNESS + HAIR_SOFTNESS * hair);
  return trust;
}

static void
believe_outline (const GfEstimate *estimate, const GfImage *depths,
                 const GfImage *probed, const GfImage *weight)
{
  const GfOutline *outline = &estimate->outline;
  const GfImage opacity = gf_image_alpha (&estimate->overview.photo);
  const float farthest
      = GF_USUAL_RADIUS * estimate->overview.unit + GF_SAMPLE_DEPTH;
  const bool is_trimap = outline->slack.data != NULL;

  gf_image_fill (weight, 0);
  GF_FOR_PIXELS (x, y, depths->rect)
    {
      const float depth = *gf_pixel (depths, 0, x, y);
      const float limit = *gf_pixel (&outline->limits, 0, x, y);
      const bool inside = gf_is_unknown (limit) ? depth > 0 : limit > 0;
      float trust = fabsf (depth) <= farthest || is_trimap;

      if (trust > 0 && gf_is_unknown (limit))
        trust = believe_pixel (estimate, probed, x, y, depth);
      else
        gf_know (&estimate->belief, x, y, inside);

      /* The colors that have bled into transparency stand for the background.
       */
      *gf_pixel (weight, inside, x, y)
          = inside || is_trimap ? trust * *gf_pixel (&opacity, 0, x, y) : trust;
    }
}

/* Sets α, and `variance` to that of the guess by color. */
static void
solve (GfTask *task, GfEstimate *estimate, const GfImage *depths,
       const GfImage *probed, const GfImage *variance)
{
  const GfOverview *overview = &estimate->overview;
  const GfImage weight = gf_image_new (task, depths->rect, 2, false);
  const GfImage guess = weight; /* when the weights have served */
  const GfImage guess_variance = gf_image_channels (&guess, 1, 1);

  believe_outline (estimate, depths, probed, &weight);
  estimate->mixture = gf_mixture_new (task, overview->extent, &overview->photo,
                                      &weight, &estimate->belief, 1);
  gf_image_fill (&guess, 0);
  gf_mixture_guess (task, estimate->mixture, overview->extent, &overview->photo,
                    &estimate->belief, &guess);
  if (variance)
    gf_image_copy (&guess_variance, variance);
  gf_smooth_guess (task, &overview->photo, &estimate->belief, &guess, STEPS,
                   &estimate->alpha);
}

/* Solves with a wide band everywhere, to see where one is needed. */
static void
probe (GfTask *task, GfEstimate *estimate, const GfOutline *given,
       const GfImage *depths)
{
  const GfMark mark = gf_mark (task);
  const GfImage *hairiness = &estimate->outline.hairiness;
  const GfProbe result
      = { estimate->alpha, gf_image_new (task, depths->rect, 1, false) };

  gf_image_fill (hairiness, PROBE_HAIRINESS);
  solve (task, estimate, depths, NULL, &result.variance);

  const GfImage found
      = gf_hairiness (task, &estimate->overview, &given->offsets, &result);

  for (int c = 0; c < GF_HAIR_CHANNELS; c++)
    GF_FOR_PIXELS (x, y, depths->rect)
      *gf_pixel (hairiness, c, x, y)
          = fmaxf (*gf_pixel (&found, c, x, y), least_hairiness (given, x, y));
  gf_release (task, mark);
}

GfEstimate
gf_estimate (GfTask *task, const GfOverview *overview, const GfOutline *outline)
{
  const GfRect rect = overview->photo.rect;
  const GfImage depths = gf_depth_in_parts (task, &outline->offsets, THIN);
  const GfImage probed = gf_image_new (task, rect, 1, false);
  GfEstimate estimate = {
    .overview = *overview,
    .outline = *outline,
    .belief = gf_image_new (task, rect, GF_BELIEF_CHANNELS, false),
    .alpha = gf_image_new (task, rect, 1, false),
  };

  estimate.outline.hairiness
      = gf_image_new (task, rect, GF_HAIR_CHANNELS, false);
  probe (task, &estimate, outline, &depths);
  gf_mean (task, &estimate.alpha, GF_WINDOW_BOX, PROBE_RADIUS, &probed);
  solve (task, &estimate, &depths, &probed, NULL);
  estimate.strands = gf_find_strands (task, &estimate);
  return estimate;
}
