/* Placing the outline pixel by pixel, near the believed one.
 *
 * A trimap made by widening the mask's edge would throw away what the mask
 * knows best: the true edge is probably close to its own. How close depends on
 * the hand that drew it. So a first cut trusts the mask little, its distances
 * from the mask tell the hand, and the next cut trusts the mask that much.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/segment/outline.h"

#include <math.h>

#include "core/distance.h"
#include "core/parts.h"

enum
{
  /* Of the histogram of offsets, for a pixel and on each side of 0. */
  STEPS = 4,
  BINS = 64 * STEPS,
};

/* The spread that the first cut assumes, and a bias that no shadow explains, as
 * shares of the roughness. */
#define FIRST_SPREAD 0.3F
#define PLAIN_BIAS 0.11F

/* The mask holds the first cut back, so the bias is this much more than it
 * shows. */
#define HELD_BACK 1.25F

/* In spreads from the mask's edge: where pixels become full samples of their
 * side, and where they are certain. */
#define SAMPLE_SPREADS 2.0F
#define CERTAIN_SPREADS 4.0F

/* What a sample counts that only the last cut vouches for. */
#define CUT_TRUST 0.1F

/* How hard the mask draws the first cut, and the later ones. */
#define FIRST_PULL 4.0F
#define PULL 3.0F

/* What the log odds of a mask's own grays count. */
#define BELIEF_WEIGHT 0.4F

/* Where the edge is open, what a sample counts that a cut vouches for, and one
 * of the background that only the mask does. */
#define OPEN_TRUST 0.003F
#define OPEN_BACK_TRUST 0.01F

/* A color that neither side has goes with the subject, in a trimap and where it
 * is open: a background is seen more fully than a subject is. */
#define STRAY 20.0F

/* Beyond this spread colors count for less, or a wide area of a slightly
 * strange color would outweigh every edge. */
#define COLOR_REACH 20.0F
#define LEAST_COLOR 0.6F

/* The number of cuts. A bias takes longer to settle. */
#define PASSES 2
#define BIASED_PASSES 4

/* A hard object has no island or hole that is less than this share of what it
 * was cut from. */
#define SPECK 0.003F

/* See gf_favor_shape() and gf_depth_in_parts(). */
#define SHAPE 0.6F
#define THIN 4

/* How far inside the mask's edge the true one lies, and how much that varies.
 */
typedef struct
{
  float bias, spread;
} Hand;

typedef struct
{
  const GfOverview *overview;
  const GfOutlineCosts *costs;
  const GfBelief *belief;
  GfImage offsets; /* from the believed outline, positive in the subject */
  GfImage stray;
} Search;

/* The mean distance from `bias` of the nearest three quarters, scaled to the σ
 * of a normal distribution. The rest are the places where the cut went wrong.
 */
static float
spread_about (const int *counts, int total, int bias)
{
  const double wanted = 0.75 * total;
  double taken = 0;
  double sum = 0;

  for (int distance = 0; taken < wanted; distance++)
    {
      const int below = bias - distance >= -BINS ? counts[bias - distance] : 0;
      const int above = distance > 0 && bias + distance <= BINS
                            ? counts[bias + distance]
                            : 0;
      const double count = fmin (below + above, wanted - taken);

      taken += count;
      sum += count * distance;
    }
  return total > 0 ? (float) (sum / wanted / STEPS / 0.53) : 0;
}

static Hand
measure_hand (const Search *search, const GfImage *cut)
{
  int histogram[2 * BINS + 1] = { 0 };
  int *counts = histogram + BINS;
  int total = 0;
  int median = -BINS;

  GF_FOR_PIXELS (x, y, cut->rect)
    if (fabsf (*gf_pixel (cut, 0, x, y)) < 0.6F)
      {
        const float offset
            = *gf_pixel (&search->offsets, 0, x, y) - *gf_pixel (cut, 0, x, y);

        counts[gf_clamp ((int) lroundf (offset * STEPS), -BINS, BINS)]++;
        total++;
      }
  for (int seen = counts[median]; 2 * seen < total;)
    seen += counts[++median];

  /* Shadows and strong edges nearby also draw a cut to one side. A bias is the
   * hand's only if it is large, or larger than the spread. */
  const float bias = total > 0 ? (float) median / STEPS : 0;
  const float spread = spread_about (counts, total, median);

  if (fabsf (bias) > fminf (PLAIN_BIAS * search->belief->roughness, spread + 1))
    return (Hand) { bias, spread };
  return (Hand) { 0, spread_about (counts, total, 0) };
}

/* No hand is truer than half a pixel. */
static float
spread_of (Hand hand)
{
  return sqrtf (hand.spread * hand.spread + 0.25F);
}

/* Sets how good a sample of each side a pixel is, and which pixels are certain
 * for such a hand. `cut` is the last one, if any. */
static void
take_samples (const Search *search, Hand hand, const GfImage *depths,
              const GfImage *cut, const GfImage *weight, const GfImage *limits)
{
  const GfBelief *belief = search->belief;
  const GfImage opacity = gf_image_alpha (&search->overview->photo);
  const float least_spread = spread_of (hand);

  gf_image_fill (weight, 0);
  GF_FOR_PIXELS (x, y, depths->rect)
    {
      const float slack = *gf_pixel (&belief->slack, 0, x, y);
      const float spread = least_spread + slack;
      const float depth = *gf_pixel (depths, 0, x, y);
      const float limit = *gf_pixel (&belief->limits, 0, x, y);
      const bool is_free = gf_is_unknown (limit);
      const bool inside = is_free ? depth > 0 : limit > 0;
      const bool may_move = belief->roughness > 0 || slack > 0;
      const float certain = CERTAIN_SPREADS * spread;

      *gf_pixel (limits, 0, x, y)
          = is_free && (fabsf (depth) > certain + 4 || !may_move)
                ? (float) inside
                : limit;
      if (!belief->is_trimap && fabsf (depth) > certain + GF_SAMPLE_DEPTH
          && *gf_pixel (&belief->strokes, 0, x, y) == 0)
        continue;

      const float open
          = gf_ramp (*gf_pixel (&belief->openness, 0, x, y), 0, 0.75F);
      float trust
          = is_free
                ? gf_coverage (fabsf (depth) / (SAMPLE_SPREADS * spread + 1))
                : 1;

      trust *= trust;
      if (cut)
        {
          const float found = *gf_pixel (cut, 0, x, y);

          trust = (trust + CUT_TRUST) * gf_ramp (inside ? found : -found, 0, 3);
          *gf_pixel (weight, found > 0, x, y)
              = open * OPEN_TRUST * gf_ramp (fabsf (found), 0, 3);
        }
      else if (!inside && !belief->is_trimap)
        *gf_pixel (weight, 0, x, y) = open * OPEN_BACK_TRUST;
      *gf_pixel (weight, inside, x, y) += trust * (1 - open);
      if (*gf_pixel (&opacity, 0, x, y) == 0)
        *gf_pixel (weight, 1, x, y) = 0;
    }
}

/* Each pixel of a part counts as its share of the believed part that it lies
 * in. So a small thing that was drawn by itself is no speck. */
static void
drop_specks (GfTask *task, const Search *search, const GfImage *sides)
{
  const GfBelief *belief = search->belief;
  const GfImage shares = gf_sum_parts (task, &search->offsets, NULL);

  GF_FOR_PIXELS (x, y, sides->rect)
    *gf_pixel (&shares, 0, x, y)
        = gf_is_unknown (*gf_pixel (&belief->limits, 0, x, y))
                  && *gf_pixel (&belief->openness, 0, x, y) == 0
              ? 1 / *gf_pixel (&shares, 0, x, y)
              : 1;

  const GfImage sums = gf_sum_parts (task, sides, &shares);

  GF_FOR_PIXELS (x, y, sides->rect)
    if (*gf_pixel (&sums, 0, x, y) < SPECK)
      *gf_pixel (sides, 0, x, y) = 1 - *gf_pixel (sides, 0, x, y);
}

/* Puts the signed distances from a new cut in `cut`. */
static void
cut_near_belief (GfTask *task, const Search *search, Hand hand, bool is_first,
                 const GfImage *cut)
{
  const GfRect rect = cut->rect;
  const GfOutlineCosts *costs = search->costs;
  const GfMark mark = gf_mark (task);
  const GfImage weight = gf_image_new (task, rect, 2, false);
  const GfImage limits = gf_image_new (task, rect, 1, false);
  const GfImage moved = gf_image_new (task, rect, 1, false);
  const float pull = is_first ? FIRST_PULL : PULL;

  GF_FOR_PIXELS (x, y, rect)
    *gf_pixel (&moved, 0, x, y)
        = *gf_pixel (&search->offsets, 0, x, y) - hand.bias;

  const GfImage depths = gf_depth_in_parts (task, &moved, THIN);

  take_samples (search, hand, &depths, is_first ? NULL : cut, &weight, &limits);

  const GfImage data_cost = gf_color_cost (task, &search->overview->photo,
                                           &limits, &weight, &search->stray);

  GF_FOR_PIXELS (x, y, rect)
    if (gf_is_unknown (*gf_pixel (&limits, 0, x, y)))
      {
        const float slack = *gf_pixel (&search->belief->slack, 0, x, y);
        const float spread = spread_of (hand) + slack;
        float *cost = gf_pixel (&data_cost, 0, x, y);

        *cost = *cost * fmaxf (fminf (COLOR_REACH / spread, 1), LEAST_COLOR)
                + pull * *gf_pixel (&depths, 0, x, y) / (spread * spread);
        *cost += *gf_pixel (&costs->ink, 0, x, y)
                 + BELIEF_WEIGHT * gf_believed_odds (search->belief, x, y);
      }
  gf_favor_shape (&moved, &costs->edges, SHAPE, &data_cost);
  gf_min_cut (task, &data_cost, &costs->edges, &limits);
  if (search->belief->edge == GF_EDGE_HARD && !is_first)
    drop_specks (task, search, &limits);

  const GfImage offsets = gf_signed_distance (task, &limits, 0.5F);

  gf_image_copy (&offsets, cut);
  gf_release (task, mark);
}

GfOutlineCosts
gf_outline_costs (GfTask *task, const GfOverview *overview)
{
  return (GfOutlineCosts) { gf_edge_cost (task, &overview->photo),
                            gf_ink_cost (task, &overview->photo) };
}

GfImage
gf_place_outline (GfTask *task, const GfOverview *overview,
                  const GfOutlineCosts *costs, const GfBelief *belief)
{
  const GfImage cut = gf_signed_distance (task, &belief->chance, 0.5F);
  const float roughness = belief->roughness;

  if (roughness == 0 && gf_image_range (&belief->slack).high == 0)
    return cut;

  const GfMark mark = gf_mark (task);
  const Search search
      = { overview, costs, belief, gf_image_new (task, cut.rect, 1, false),
          gf_image_new (task, cut.rect, 1, false) };
  Hand hand = { 0, FIRST_SPREAD * roughness };

  gf_image_copy (&cut, &search.offsets);
  GF_FOR_PIXELS (x, y, cut.rect)
    *gf_pixel (&search.stray, 0, x, y)
        = belief->is_trimap
                  || *gf_pixel (&belief->openness, 0, x, y)
                             * *gf_pixel (&belief->chance, 0, x, y)
                         > 0
              ? STRAY
              : 1;

  for (int pass = 0; pass < (hand.bias == 0 ? PASSES : BIASED_PASSES); pass++)
    {
      cut_near_belief (task, &search, hand, pass == 0, &cut);
      if (roughness > 0)
        hand = measure_hand (&search, &cut);
      if (pass == 0)
        hand.bias *= HELD_BACK;
    }
  gf_release (task, mark);
  return cut;
}
