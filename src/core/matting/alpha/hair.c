/* Telling hair from a hard edge.
 *
 * A shadow is a gradient too, and a hedge is full of lines, so no one sign will
 * do. There are five, and the log odds are a weighted sum of their logarithms:
 *
 *   strands   thin lines just outside, against the background's own texture
 *   width     the contrast of the two sides, against the step on the outline
 *   texture   the slopes just inside, against that step
 *   detour    the length of the probe's edges, against a smoothed outline's
 *   doubt     the variance of α by color alone; where colors tell nothing, a
 *             wide band would give only haze
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/alpha/hair.h"

#include <math.h>

#include "core/filter/patches.h"
#include "core/slope.h"
#include "core/whiten.h"

/* The signs are summed over patches this wide. */
#define PATCH 6

/* About half a level of 8 bits, below which slopes are noise. */
#define FAINT 0.002F

/* The log odds of hair before any sign, what a stroke of Hair adds to them, and
 * those from which it is certain. */
#define PRIOR_ODDS (-6.1F)
#define OPEN_ODDS 1.5F
#define CERTAIN_ODDS 1.9F

/* The same for twigs, what doubt takes from them, and the slopes beside the
 * outline that mean nothing. */
#define TWIG_ODDS 7.35F
#define CERTAIN_TWIGS 0.7F
#define TWIG_DOUBT 0.7F
#define FEW_EDGES 0.05F

/* Below these shares of the outline, the log odds fall by RARITY times the
 * logarithm of what is missing. */
#define USUAL_HAIR 0.3F
#define USUAL_TWIGS 0.55F
#define RARITY 2.2F

/* Hair gets its band before it is certain, but not as wide a one as twigs,
 * whose colors are clearer. */
#define HAIR_BREADTH 1.8F
#define WIDEST_FOR_HAIR 0.75F

/* An edge this many pixels wide is out of focus, and needs a wide band too. */
#define BLURRED 11.0F

/* How far a vote carries, in radii of the signs' window. */
#define VOTE_REACH 1.3

/* Sums over the pixels of four zones, each led by their number. */
enum
{
  ON_OUTLINE,
  STEP,
  LENGTH,
  SMOOTH_LENGTH,
  VARIANCE,
  ASIDE, /* the probe's slopes off the outline, and their squares */
  ASIDE_SQUARED,
  INSIDE,
  TEXTURE,
  SUBJECT,
  JUST_OUTSIDE = SUBJECT + 3,
  LINES,

  /* These are taken over twice the distance. */
  OUTSIDE,
  CLUTTER,
  BACKGROUND,
  SUMS = BACKGROUND + 3,
};

static float
gray_at (const GfImage *photo, const float *p)
{
  return (p[0] + p[photo->plane_stride] + p[2 * photo->plane_stride]) / 3;
}

/* How much a pixel stands out from those on both sides of it. An edge gives 0.
 */
static float
line_at (const GfImage *photo, int x, int y)
{
  const GfSteps to = gf_steps_at (photo, x, y, 2);
  const ptrdiff_t ends[][2] = GF_LINES_THROUGH (to);
  const float *p = gf_pixel (photo, 0, x, y);
  const float gray = gray_at (photo, p);
  float most = 0;

  for (int way = 0; way < 4; way++)
    {
      const float a = gray - gray_at (photo, p + ends[way][0]);
      const float b = gray - gray_at (photo, p + ends[way][1]);
      const float height = (fabsf (a + b) - fabsf (a - b)) / 2;

      most = height > most ? height : most;
    }
  return most;
}

/* `blurred` is the smoothed outline. */
static void
survey_pixel (const GfEstimate *probe, const GfImage *variance,
              const GfImage *blurred, int x, int y, ptrdiff_t plane,
              float *patch)
{
  const GfImage *photo = &probe->overview->photo;
  const float offset = *gf_pixel (&probe->offsets, 0, x, y);
  const float depth = offset / probe->overview->unit;

  if (fabsf (offset) < 1.1F)
    {
      patch[ON_OUTLINE * plane] += 1;
      patch[STEP * plane] += gf_slope_at (photo, x, y);
    }
  if (fabsf (depth) < 16)
    {
      patch[SMOOTH_LENGTH * plane] += gf_slope_at (blurred, x, y);
      patch[LENGTH * plane] += gf_slope_at (&probe->alpha, x, y);
      patch[VARIANCE * plane]
          += *gf_pixel (variance, 0, x, y) / probe->overview->unit;
    }

  if (fabsf (depth) < 24)
    {
      const float slope = gf_slope_at (&probe->alpha, x, y);
      const float aside = slope * gf_ramp (fabsf (offset), 1, 3);

      patch[ASIDE * plane] += aside;
      patch[ASIDE_SQUARED * plane] += aside * slope;
    }

  if (offset > 2 && depth < 12)
    {
      patch[INSIDE * plane] += 1;
      patch[TEXTURE * plane] += gf_slope_at (photo, x, y);
      for (int c = 0; c < 3; c++)
        patch[(SUBJECT + c) * plane] += *gf_pixel (photo, c, x, y);
    }
  else if (offset < -2 && depth > -10)
    {
      patch[JUST_OUTSIDE * plane] += 1;
      patch[LINES * plane] += line_at (photo, x, y);
    }
  else if (depth < -14 && depth > -36)
    {
      patch[OUTSIDE * plane] += 1;
      patch[CLUTTER * plane] += gf_slope_at (photo, x, y);
      for (int c = 0; c < 3; c++)
        patch[(BACKGROUND + c) * plane] += *gf_pixel (photo, c, x, y);
    }
}

static float
doubt_of (const float *sum)
{
  return sum[VARIANCE] / (sum[SMOOTH_LENGTH] + 1e-3F) + 0.02F;
}

static float
step_of (const float *sum)
{
  return sum[STEP] / sum[ON_OUTLINE] + FAINT;
}

static float
edge_width (const float *sum)
{
  float apart[3];

  for (int c = 0; c < 3; c++)
    apart[c] = sum[SUBJECT + c] / (sum[INSIDE] + 1e-3F)
               - sum[BACKGROUND + c] / (sum[OUTSIDE] + 1e-3F);
  return (sqrtf (GF_DOT (apart, apart)) + 5 * FAINT) / step_of (sum);
}

static float
log_odds_of_hair (const float *sum)
{
  const float lines = sum[LINES] / (sum[JUST_OUTSIDE] + 1e-3F) + FAINT;
  const float clutter = (sum[CLUTTER] + 1e-4F) / (sum[OUTSIDE] + 1e-3F) + FAINT;
  const float strands = lines / clutter;
  const float texture
      = (sum[TEXTURE] / (sum[INSIDE] + 1e-3F) + FAINT) / step_of (sum);
  const float length = sum[SMOOTH_LENGTH] + 1e-3F;
  const float detour = sum[LENGTH] / length + 0.1F;

  return 2.2F * logf (strands) + 2.7F * logf (edge_width (sum))
         + 1.5F * logf (texture) + 6.6F * logf (detour)
         - 0.9F * logf (doubt_of (sum)) + PRIOR_ODDS;
}

/* Leaves, twigs and the gaps between them need a wide band too. What tells them
 * from a probe's mistakes is that their edges are steep. */
static float
log_odds_of_twigs (const float *sum)
{
  const float steepness
      = sum[ASIDE_SQUARED] / (sum[ASIDE] + FEW_EDGES * sum[ON_OUTLINE]) + 0.02F;

  return 3.1F * logf (steepness) - TWIG_DOUBT * logf (doubt_of (sum) / 0.2F)
         + TWIG_ODDS;
}

/* Turns the log odds in `votes` into chances. A few soft patches on an outline
 * that is hard everywhere else are more likely shadows, and lose. */
static void
count_votes (const GfImage *votes, float certain, float usual)
{
  const GfImage voters = gf_image_alpha (votes);
  double total = 1e-3;
  double ayes = 0;

  GF_FOR_PIXELS (x, y, votes->rect)
    {
      total += *gf_pixel (&voters, 0, x, y);
      ayes += *gf_pixel (&voters, 0, x, y)
              * gf_ramp (*gf_pixel (votes, 0, x, y), -certain, certain);
    }

  const float rarity
      = RARITY * logf (fminf ((float) (ayes / total + 0.01) / usual, 1));

  GF_FOR_PIXELS (x, y, votes->rect)
    *gf_pixel (votes, 0, x, y)
        = gf_ramp (*gf_pixel (votes, 0, x, y) + rarity, -certain, certain);
}

void
gf_find_hair (GfTask *task, const GfEstimate *probe, const GfImage *variance)
{
  const GfRect rect = variance->rect;
  const float unit = probe->overview->unit;
  const GfPatches patches = gf_patches (rect, PATCH);
  const GfImage sides = gf_image_new (task, rect, 1, false);
  const GfImage sums = gf_image_full (task, patches.rect, SUMS, 0);
  const GfImage means = gf_image_new (task, patches.rect, SUMS, false);
  const GfImage votes
      = gf_image_new (task, patches.rect, GF_HAIR_CHANNELS, true);
  const double radius = 18 * unit / PATCH;

  GF_FOR_PIXELS (x, y, rect)
    *gf_pixel (&sides, 0, x, y) = *gf_pixel (&probe->offsets, 0, x, y) > 0;

  const GfImage blurred
      = gf_means (task, &sides, NULL, GF_WINDOW_GAUSSIAN, 8 * unit);

  GF_FOR_PIXELS (x, y, rect)
    if (fabsf (*gf_pixel (&probe->offsets, 0, x, y)) < 36 * unit)
      survey_pixel (probe, variance, &blurred, x, y, sums.plane_stride,
                    gf_patch_of (&patches, &sums, x, y));

  for (int k = 0; k < SUMS; k++)
    {
      const GfImage from = gf_image_channels (&sums, k, 1);
      const GfImage to = gf_image_channels (&means, k, 1);

      gf_mean (task, &from, GF_WINDOW_BOX, k < OUTSIDE ? radius : 2 * radius,
               &to);
    }

  /* The patches on the outline vote, for all that lies near them. */
  const GfImage open
      = gf_patch_means (task, &patches, &probe->belief->openness, NULL);

  GF_FOR_PIXELS (x, y, patches.rect)
    {
      const float count = *gf_pixel (&sums, ON_OUTLINE, x, y);
      float sum[SUMS];

      for (int k = 0; k < SUMS; k++)
        sum[k] = fmaxf (*gf_pixel (&means, k, x, y), 0);
      gf_alpha_row (&votes, y)[x] = count;
      *gf_pixel (&votes, GF_HAIR, x, y)
          = count > 0 ? log_odds_of_hair (sum)
                            + OPEN_ODDS * *gf_pixel (&open, 0, x, y)
                      : 0;
      *gf_pixel (&votes, GF_BREADTH, x, y)
          = count > 0 ? fmaxf (log_odds_of_twigs (sum),
                               3 * logf (edge_width (sum) / BLURRED))
                      : 0;
    }

  const GfImage for_hair = gf_image_channels (&votes, GF_HAIR, 1);
  const GfImage for_twigs = gf_image_channels (&votes, GF_BREADTH, 1);

  count_votes (&for_hair, CERTAIN_ODDS, USUAL_HAIR);
  count_votes (&for_twigs, CERTAIN_TWIGS, USUAL_TWIGS);
  GF_FOR_PIXELS (x, y, patches.rect)
    {
      float *breadth = gf_pixel (&for_twigs, 0, x, y);

      *breadth += (1 - *breadth)
                  * fminf (HAIR_BREADTH * *gf_pixel (&for_hair, 0, x, y),
                           WIDEST_FOR_HAIR);
    }

  const GfImage spread
      = gf_means (task, &votes, NULL, GF_WINDOW_GAUSSIAN, VOTE_REACH * radius);

  gf_resize (task, &patches.up, &spread, &probe->hairiness);
}
