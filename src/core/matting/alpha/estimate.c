/* α for the overview.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/alpha/estimate.h"

#include "core/distance.h"
#include "core/filter/mean.h"
#include "core/matting/alpha/backdrop.h"
#include "core/matting/alpha/hair.h"
#include "core/matting/alpha/laplacian.h"
#include "core/matting/alpha/mixture.h"
#include "core/matting/alpha/strands.h"
#include "core/slope.h"

#define EPSILON 6e-6F

/* How hard a guess pulls: 1 / (LEAST_SLACK + SLACK · its variance). */
#define LEAST_SLACK 2
#define SLACK 250.0F

/* α this close to 0 or 1 is taken for noise. */
#define FAINT 0.018F

/* The pull keeps the system well conditioned, so that few steps do. */
#define STEPS 14

/* The log odds grow by 1 for each such distance from the outline: on a
 * hard edge, and in hair. Inside the subject they grow faster, and more so once
 * the backdrop is there to find the gaps, and most in skin. */
#define HARD_WIDTH 0.4F
#define HAIR_WIDTH 14.0F
#define PROBE_HASTE 0.6F
#define INNER_HASTE 1.6F
#define SKIN_HASTE 10.0F

/* The log odds at which a pixel starts to be a sample, is a full one, and is
 * certain. */
#define SAMPLE_FROM 0.5F
#define SAMPLE_TO 3.5F
#define KNOWN_ODDS 6.0F

/* Where the edge is open: what a sample counts, and the most log odds that the
 * outline gives. */
#define OPEN_TRUST 0.003F
#define OPEN_ODDS 5.0F

/* The breadth of an outline that shows no sign of hair under Hair, and of one
 * that does. */
#define FIRM 0.35F
#define LOOSE 0.7F

/* The steps to a neighbor of a smooth pixel, and of one on a strand, and what
 * the first counts as a sample. */
#define SMOOTH_TRUST 0.2F
#define SMOOTH_STEP 0.015F
#define STRAND_STEP 0.035F

/* The departures from the backdrop of a clear gap, of a blend and of the
 * subject itself, and what the log odds of a departure count. */
#define CLEAR 0.1F
#define BLENDED 0.7F
#define SOLID 0.9F
#define GAP_WEIGHT 1.5F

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

/* What a first solution has shown. */
typedef struct
{
  GfImage nearby; /* its mean α around each pixel */
  GfBackdrop backdrop;
} Findings;

/* How far a pixel may be soft whatever the outline. All of a trimap's gray may
 * be, along hair. Under Hair, what is smooth is a wall, its shadow or skin, and
 * what lies inside a firm outline is cloth. */
static float
openness (const GfEstimate *estimate, int x, int y)
{
  const float open
      = gf_coverage (2 * *gf_pixel (&estimate->belief->openness, 0, x, y));
  const float breadth = *gf_pixel (&estimate->hairiness, GF_BREADTH, x, y);

  if (estimate->belief->is_trimap)
    return fmaxf (open, gf_ramp (breadth, 0.1F, 0.6F));
  if (open == 0)
    return 0;
  return open
         * gf_ramp (gf_step_at (&estimate->overview->photo, x, y), SMOOTH_STEP,
                    STRAND_STEP)
         * (*gf_pixel (&estimate->offsets, 0, x, y) > 0
                ? gf_ramp (breadth, FIRM, LOOSE)
                : 1);
}

/* Sets the odds for a free pixel, and returns how good a sample of its side it
 * is. After the probe, only what that found pure is a sample. */
static float
expect_pixel (const GfEstimate *estimate, const Findings *findings, int x,
              int y)
{
  const float depth = *gf_pixel (&estimate->depths, 0, x, y);
  const float breadth = *gf_pixel (&estimate->hairiness, GF_BREADTH, x, y);
  const float hair = *gf_pixel (&estimate->hairiness, GF_HAIR, x, y);
  const float open = openness (estimate, x, y);
  const bool inside = depth > 0;
  const float departure
      = findings ? *gf_pixel (&findings->backdrop.departure, 0, x, y) : 1;
  const float gap = findings && inside
                        ? *gf_pixel (&findings->backdrop.gaps, 0, x, y)
                              * gf_ramp (departure, SOLID, BLENDED)
                        : 0;
  const float width
      = breadth == 0
            ? HARD_WIDTH
            : HARD_WIDTH
                  * powf (HAIR_WIDTH * estimate->overview->unit / HARD_WIDTH,
                          breadth);
  const float haste
      = findings
            ? INNER_HASTE
                  + SKIN_HASTE * *gf_pixel (&findings->backdrop.skin, 0, x, y)
            : PROBE_HASTE;
  float odds = depth / width * (inside ? 1 + haste * hair : 1)
               + gf_believed_odds (estimate->belief, x, y);

  if (fabsf (odds) > KNOWN_ODDS && open == 0 && gap == 0)
    {
      gf_set_certain (&estimate->odds, x, y, inside);
      return 1;
    }

  const float depth_trust = gf_ramp (fabsf (odds), SAMPLE_FROM, SAMPLE_TO);
  float trust = depth_trust * depth_trust * (1 - open + open * OPEN_TRUST);

  /* Between twigs nothing is deep, and the sky there must still be learned. */
  if (!inside && open < *gf_pixel (&estimate->belief->openness, 0, x, y))
    trust += SMOOTH_TRUST * (1 - open) * gf_ramp (-depth, 1, 8);
  odds *= OPEN_ODDS / (OPEN_ODDS + open * fabsf (odds));
  if (findings)
    {
      const float nearby = gf_coverage (*gf_pixel (&findings->nearby, 0, x, y));
      const float alpha = (nearby + *gf_pixel (&estimate->alpha, 0, x, y)) / 2;
      const float purity
          = gf_ramp (fabsf (alpha - (float) inside), IMPURITY, 0);

      trust = (trust + LEAST_TRUST)
              * (HARD_TRUST * (1 - breadth) * (1 - breadth) + purity);
      odds += PROBE_WEIGHT * breadth * gf_log_odds (nearby, 0.05F);
    }
  if (gap > 0)
    {
      const float by_backdrop
          = GAP_WEIGHT * gf_log_odds (gf_coverage (departure), 0.05F);

      odds = fminf (odds, 2 * KNOWN_ODDS);
      odds += gap * (by_backdrop - odds);
      trust *= (1 - gap) * (1 - gap) * (1 - gap);
    }
  gf_set_odds (&estimate->odds, x, y, odds,
               HARD_SOFTNESS
                   + HAIR_SOFTNESS * fmaxf ((breadth + hair) / 2, gap));
  return trust;
}

typedef struct
{
  const GfEstimate *estimate;
  const Findings *findings;
  const GfImage *weight;
} Expecting;

static void
expect_row (GfTask *task, int y, void *data)
{
  const Expecting *expecting = data;
  const GfEstimate *estimate = expecting->estimate;
  const GfBelief *belief = estimate->belief;
  const GfOverview *overview = estimate->overview;
  const float farthest = GF_USUAL_RADIUS * overview->unit + GF_SAMPLE_DEPTH;

  for (int x = 0; x < overview->extent.width; x++)
    {
      const float depth = *gf_pixel (&estimate->depths, 0, x, y);
      const float limit = *gf_pixel (&belief->limits, 0, x, y);
      const bool inside = gf_is_unknown (limit) ? depth > 0 : limit > 0;
      float trust = 1;

      if (gf_is_unknown (limit))
        trust = expect_pixel (estimate, expecting->findings, x, y);
      else
        gf_set_certain (&estimate->odds, x, y, inside);
      if (fabsf (depth) > farthest && !belief->is_trimap
          && *gf_pixel (&belief->openness, 0, x, y) == 0)
        trust = 0;

      /* The colors that have bled into transparency stand for the background.
       */
      if (inside || belief->is_trimap)
        trust *= gf_alpha_row (&overview->photo, y)[x];
      *gf_pixel (expecting->weight, inside, x, y) = trust;
      *gf_pixel (expecting->weight, !inside, x, y) = 0;
    }
}

/* Turns the mean and variance in `guess` into a target and its pull. In a clear
 * gap under Hair the backdrop pulls too, since the subject may have its color
 * elsewhere.
 */
static void
set_targets (const GfEstimate *estimate, const Findings *findings,
             const GfImage *guess)
{
  GF_FOR_PIXELS (x, y, guess->rect)
    {
      const float chance = *gf_pixel (&estimate->odds, GF_CHANCE, x, y);
      float *target = gf_pixel (guess, 0, x, y);
      float *pull = gf_pixel (guess, 1, x, y);

      *pull = 1 / (LEAST_SLACK + SLACK * *pull);
      if (!gf_is_unknown (chance))
        {
          *target = chance;
          *pull = INFINITY;
        }
      else if (findings && *gf_pixel (&estimate->depths, 0, x, y) > 0)
        {
          const float s = *gf_pixel (&findings->backdrop.departure, 0, x, y);
          const float more = *gf_pixel (&findings->backdrop.gaps, 0, x, y)
                             * *gf_pixel (&estimate->belief->revoked, 0, x, y)
                             * gf_ramp (s, CLEAR, CLEAR / 2) / LEAST_SLACK;

          *pull += more;
          *target += (gf_coverage (s) - *target) * more / *pull;
        }
    }
}

/* Sets α, and `variance` to that of the guess by color. */
static void
solve (GfTask *task, const GfEstimate *estimate, const Findings *findings,
       const GfImage *variance)
{
  const GfMark mark = gf_mark (task);
  const GfImage *photo = &estimate->overview->photo;
  const GfImage *alpha = &estimate->alpha;
  const GfImage weight = gf_image_new (task, photo->rect, 2, false);
  const GfImage guess = gf_image_new (task, photo->rect, 2, false);
  const GfImage guess_variance = gf_image_channels (&guess, 1, 1);
  Expecting expecting = { estimate, findings, &weight };

  gf_parallel (task, photo->rect.height, expect_row, &expecting);
  gf_guess_by_color (task, photo, &weight, &estimate->odds, &guess);
  if (variance)
    gf_image_copy (&guess_variance, variance);
  set_targets (estimate, findings, &guess);
  gf_laplacian_solve (task, photo, &guess, EPSILON, STEPS, alpha);
  GF_FOR_PIXELS (x, y, alpha->rect)
    *gf_pixel (alpha, 0, x, y)
        = gf_ramp (*gf_pixel (alpha, 0, x, y), FAINT, 1 - FAINT);
  gf_release (task, mark);
}

/* Solves with a wide band everywhere, to see where one is needed. On a hard
 * edge nothing is looked for, so Hair alone decides. */
static void
probe (GfTask *task, const GfEstimate *estimate)
{
  const GfMark mark = gf_mark (task);
  const GfBelief *belief = estimate->belief;
  const GfImage variance = gf_image_new (task, estimate->alpha.rect, 1, false);
  const bool is_hard = belief->edge == GF_EDGE_HARD;

  gf_image_fill (&estimate->hairiness, is_hard ? 0 : PROBE_HAIRINESS);
  solve (task, estimate, NULL, &variance);
  if (!is_hard)
    gf_find_hair (task, estimate, &variance);

  for (int c = 0; c < GF_HAIR_CHANNELS; c++)
    GF_FOR_PIXELS (x, y, variance.rect)
      {
        const float believed = *gf_pixel (&belief->hairiness, 0, x, y);
        const float asked
            = GF_SOFT_HAIRINESS
              * (is_hard ? *gf_pixel (&belief->openness, 0, x, y)
                         : (float) (belief->edge == GF_EDGE_SOFT));
        const float least = asked > believed ? asked : believed;
        float *value = gf_pixel (&estimate->hairiness, c, x, y);

        *value = *value > least ? *value : least;
      }
  gf_release (task, mark);
}

GfEstimate
gf_estimate (GfTask *task, const GfOverview *overview, const GfBelief *belief,
             const GfImage *offsets)
{
  const GfRect rect = overview->extent;
  GfEstimate estimate = { overview,
                          belief,
                          *offsets,
                          gf_depth_in_parts (task, offsets, THIN),
                          gf_image_new (task, rect, GF_HAIR_CHANNELS, false),
                          gf_image_new (task, rect, GF_ODDS_CHANNELS, false),
                          gf_image_new (task, rect, 1, false) };

  probe (task, &estimate);

  const Findings findings
      = { gf_means (task, &estimate.alpha, NULL, GF_WINDOW_BOX, PROBE_RADIUS),
          gf_fit_backdrop (task, &estimate) };

  solve (task, &estimate, &findings, NULL);
  if (gf_image_range (&estimate.hairiness).high > 0)
    {
      gf_key_strands (task, &estimate, &findings.backdrop);
      estimate.strands = findings.backdrop.key;
    }
  return estimate;
}
