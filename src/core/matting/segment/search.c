/* Finding the true outline near a drawn one.
 *
 * A trimap made by widening the mask's edge would throw away what the mask
 * knows best: the true edge is probably close to its own. How close depends on
 * the hand that drew it. So a first cut trusts the mask little, its distances
 * from the mask tell the hand, and the next cut trusts the mask that much.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/segment/search.h"

#include "core/matting/belief.h"
#include "core/matting/distance.h"
#include "core/matting/segment/outline.h"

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
#define CERTAIN_SPREADS 5.0F

/* What a sample counts that only the last cut vouches for. */
#define CUT_TRUST 0.1F

/* How hard the mask draws the first cut, and the later ones. */
#define FIRST_PULL 4.0F
#define PULL 3.0F

/* A pixel with this much slack is no sample. */
#define OPEN_SLACK 6.0F

/* Beyond this spread colors count for less, or a wide area of a slightly
 * strange color would outweigh every edge. */
#define COLOR_REACH 20.0F

/* An outline that is weaker than this is searched for again, from a hand with
 * this bias and spread. That one wins with this share of the weakness. */
#define EDGELESS 0.5F
#define CARELESS_BIAS 0.9F
#define CARELESS_SPREAD 0.4F
#define MUCH_BETTER 0.75F

/* The number of cuts. A bias takes longer to settle. */
#define PASSES 2
#define BIASED_PASSES 4

/* See gf_favor_shape() and gf_depth_in_parts(). */
#define SHAPE 0.6F
#define THIN 4

/* How far inside the mask's edge the true one lies, and how much that varies.
 */
typedef struct
{
  float bias, spread;
} Hand;

/* What the photo says, whatever the hand. */
typedef struct
{
  GfImage ties, ink;
} Clues;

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
measure_hand (const GfSearch *search, const GfImage *cut)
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

  if (fabsf (bias) > fminf (PLAIN_BIAS * search->roughness, spread + 1))
    return (Hand) { bias, spread };
  return (Hand) { 0, spread_about (counts, total, 0) };
}

static float
slack_at (const GfSearch *search, int x, int y)
{
  return search->slack.data ? *gf_pixel (&search->slack, 0, x, y) : 0;
}

/* No hand is truer than half a pixel. */
static float
spread_at (const GfSearch *search, Hand hand, int x, int y)
{
  return sqrtf (hand.spread * hand.spread + 0.25F) + slack_at (search, x, y);
}

/* Sets how good a sample of each side a pixel is, and which pixels are certain
 * for such a hand. `cut` is the last one, if any. */
static void
take_samples (const GfSearch *search, Hand hand, const GfImage *depths,
              const GfImage *cut, const GfImage *weight, const GfImage *limits)
{
  const GfImage opacity = gf_image_alpha (&search->overview->photo);

  GF_FOR_PIXELS (x, y, depths->rect)
    {
      const float spread = spread_at (search, hand, x, y);
      const float depth = *gf_pixel (depths, 0, x, y);
      const float limit = *gf_pixel (&search->limits, 0, x, y);
      const bool is_free = gf_is_unknown (limit);
      const bool inside = is_free ? depth > 0 : limit > 0;
      const float certain = CERTAIN_SPREADS * spread;
      float trust
          = is_free
                ? gf_coverage (fabsf (depth) / (SAMPLE_SPREADS * spread + 1))
                : 1;

      trust *= trust;
      if (cut)
        trust = (trust + CUT_TRUST)
                * gf_ramp (*gf_pixel (cut, 0, x, y) * (inside ? 1.0F : -1.0F),
                           0, 3);
      if ((!search->slack.data && fabsf (depth) > certain + GF_SAMPLE_DEPTH)
          || (*gf_pixel (&opacity, 0, x, y) == 0 && inside))
        trust = 0;
      *gf_pixel (weight, inside, x, y)
          = trust * gf_ramp (slack_at (search, x, y), OPEN_SLACK, 0);
      *gf_pixel (weight, !inside, x, y) = 0;
      *gf_pixel (limits, 0, x, y)
          = is_free && fabsf (depth) > certain + 4 ? (float) inside : limit;
    }
}

/* Puts the signed distances from a new cut in `cut`. */
static void
cut_near_mask (GfTask *task, const GfSearch *search, const Clues *clues,
               Hand hand, bool is_first, const GfImage *cut)
{
  const GfRect rect = cut->rect;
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

  const GfImage leaning = gf_color_leaning (task, search->overview, &limits,
                                            &weight, search->stray);

  GF_FOR_PIXELS (x, y, rect)
    if (gf_is_unknown (*gf_pixel (&limits, 0, x, y)))
      {
        const float spread = spread_at (search, hand, x, y);

        *gf_pixel (&leaning, 0, x, y) *= fminf (COLOR_REACH / spread, 1);
        *gf_pixel (&leaning, 0, x, y)
            += pull * *gf_pixel (&depths, 0, x, y) / (spread * spread)
               + *gf_pixel (&clues->ink, 0, x, y);
      }
  gf_favor_shape (&moved, &clues->ties, SHAPE, &leaning);
  gf_min_cut (task, &leaning, &clues->ties, &limits);

  const GfImage offsets = gf_signed_distance (task, &limits, 0.5F);

  gf_image_copy (&offsets, cut);
  gf_release (task, mark);
}

/* Cuts and measures in turn, from a first idea of the hand. Returns the last
 * cut's weakness. */
static float
settle (GfTask *task, const GfSearch *search, const Clues *clues, Hand hand,
        const GfImage *cut)
{
  for (int pass = 0; pass < (hand.bias == 0 ? PASSES : BIASED_PASSES); pass++)
    {
      const float assumed = hand.bias;

      cut_near_mask (task, search, clues, hand, pass == 0, cut);
      hand = measure_hand (search, cut);
      if (pass == 0)
        hand.bias = assumed + HELD_BACK * (hand.bias - assumed);
    }
  return gf_outline_weakness (cut, &clues->ties);
}

GfImage
gf_search_outline (GfTask *task, const GfSearch *search)
{
  const GfImage cut = gf_image_new (task, search->offsets.rect, 1, false);
  const GfMark mark = gf_mark (task);
  const Clues clues = { gf_outline_ties (task, &search->overview->photo),
                        gf_ink_leaning (task, &search->overview->photo) };
  const Hand careful = { 0, FIRST_SPREAD * search->roughness };
  const Hand careless = { CARELESS_BIAS * search->roughness,
                          CARELESS_SPREAD * search->roughness };
  const float weakness = settle (task, search, &clues, careful, &cut);

  /* A lasso far outside the subject has no edge near it to be drawn to. */
  if (weakness > EDGELESS)
    {
      const GfImage other = gf_image_new (task, cut.rect, 1, false);

      if (settle (task, search, &clues, careless, &other)
          < MUCH_BETTER * weakness)
        gf_image_copy (&other, &cut);
    }
  gf_release (task, mark);
  return cut;
}
