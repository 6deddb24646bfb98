/* A rough mask, as a belief.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/prior/mask.h"

#include <math.h>

#include "core/distance.h"
#include "core/filter/mean.h"
#include "core/matting/alpha/odds.h"
#include "core/matting/prior/finished.h"

/* A radius above the usual one is this much of a hint that the mask is rough,
 * up to what a cut pixel by pixel can search. */
#define ROUGHNESS_BY_RADIUS 0.6F
#define MOST_ROUGHNESS 48.0F

/* So much of a finished matte's inside is opaque. */
#define SOLID_SHARE 0.3

/* The share of its roughness that a mask loses by fitting the photo. */
#define FIT_CARE 0.75F

/* Haze is the share of grays within this radius, in the overview's units. From
 * the first share on the edge is soft, and from the second it is in doubt. */
#define HAZE_RADIUS 20
#define SOFT_HAZE 0.05F
#define SOME_HAZE 0.1F
#define ALL_HAZE 0.38F

/* The slack that all haze gives, and its log odds. */
#define HAZE_SLACK 4
#define HAZE_ODDS (-1.0F)

/* What a gray's log odds count for the subject, and for the background. */
#define FRONT_WEIGHT 0.5F
#define BACK_WEIGHT 1.6F

/* Soft parts of the mask are free however wide they are. */
static void
limit_to_radius (GfTask *task, const GfOverview *overview, const GfImage *mask,
                 int radius, GfBelief *belief)
{
  const GfMark mark = gf_mark (task);
  const GfImage offsets = gf_signed_distance (task, &belief->chance, 0.5F);
  const float given = (float) radius / overview->scale;

  /* Enlarging blurs the limit, so it lies a little short of the radius. */
  const float reach
      = overview->scale > 1 && !gf_is_small_radius (overview, radius)
            ? given - 3
            : given;

  GF_FOR_PIXELS (x, y, overview->extent)
    {
      const float offset = *gf_pixel (&offsets, 0, x, y);
      const float side = offset > 0;

      if (fabsf (offset) >= reach
          && fabsf (*gf_pixel (mask, 0, x, y) - side) < GF_ROUNDING)
        *gf_pixel (&belief->limits, 0, x, y) = side;
    }
  belief->roughness = fminf (
      given, fmaxf (belief->roughness,
                    fminf (ROUGHNESS_BY_RADIUS * given, MOST_ROUGHNESS)));
  gf_release (task, mark);
}

/* A background remover's mask is a little transparent all over. */
static bool
is_solid (const GfImage *mask)
{
  double inside = 0;
  double opaque = 0;

  GF_FOR_PIXELS (x, y, mask->rect)
    {
      inside += *gf_pixel (mask, 0, x, y) > 0.9F;
      opaque += *gf_pixel (mask, 0, x, y) > 1 - GF_ROUNDING;
    }
  return opaque > SOLID_SHARE * inside;
}

/* A background remover's grays are its own doubt. It takes in hair with its
 * gaps, so its "background" is worth more than its "subject", and what is hazy
 * all around is more often background. */
static void
believe_grays (GfTask *task, const GfOverview *overview, float fit,
               GfBelief *belief)
{
  const GfImage grays = gf_image_new (task, overview->extent, 1, false);

  GF_FOR_PIXELS (x, y, grays.rect)
    {
      const float chance = *gf_pixel (&belief->chance, 0, x, y);

      *gf_pixel (&grays, 0, x, y)
          = gf_ramp (chance, 0.15F, 0.25F) * gf_ramp (chance, 0.97F, 0.87F);
    }

  const GfImage shares = gf_means (task, &grays, NULL, GF_WINDOW_BOX,
                                   HAZE_RADIUS * overview->unit);

  GF_FOR_PIXELS (x, y, grays.rect)
    {
      const float share = *gf_pixel (&shares, 0, x, y);
      const float haze = gf_ramp (share, SOME_HAZE, ALL_HAZE);
      const float odds
          = gf_log_odds (*gf_pixel (&belief->chance, 0, x, y), 0.02F);

      *gf_pixel (&belief->log_odds, 0, x, y)
          = fit
            * (odds * (odds > 0 ? FRONT_WEIGHT : BACK_WEIGHT)
               + HAZE_ODDS * haze);
      *gf_pixel (&belief->slack, 0, x, y) = fit * HAZE_SLACK * haze;
      if (belief->edge != GF_EDGE_HARD)
        *gf_pixel (&belief->hairiness, 0, x, y)
            = fit * GF_SOFT_HAIRINESS
              * gf_ramp (share, SOFT_HAZE, 4 * SOFT_HAZE);
    }
}

/* A soft mask that changes just as the photo does is finished, if it is solid
 * and may be soft. Otherwise its outline is at least a careful one. */
static void
judge_softness (GfTask *task, const GfOverview *overview, const GfSource *photo,
                const GfDrawing *drawing, const GfImage *mask, GfBelief *belief)
{
  const float fit = gf_judge_finish (task, overview, photo, drawing->mask,
                                     &belief->finished);

  if (is_solid (mask) && drawing->edge != GF_EDGE_HARD)
    return;
  belief->roughness *= 1 - FIT_CARE * fit;
  gf_image_fill (&belief->finished, 0);
  if (fit > 0)
    believe_grays (task, overview, fit, belief);
}

GfBelief
gf_believe_mask (GfTask *task, const GfOverview *overview,
                 const GfSource *photo, const GfDrawing *drawing)
{
  if (drawing->kind == GF_MASK_TRIMAP)
    return gf_believe_trimap (task, overview, drawing);

  GfBelief belief = gf_belief_new (task, overview, drawing);
  const GfMark mark = gf_mark (task);
  const GfImage mask = gf_reduce (task, overview, drawing->mask, gf_coverage);
  const GfRange range = gf_sparse_range (drawing->mask, overview->region, 0);

  gf_image_copy (&mask, &belief.chance);
  if (drawing->kind == GF_MASK_FINISHED)
    gf_image_fill (&belief.finished, 1);
  else if (range.low < range.high)
    {
      /* A mask that was painted in gray has its outline half way up. */
      GF_FOR_PIXELS (x, y, mask.rect)
        *gf_pixel (&belief.chance, 0, x, y)
            = gf_ramp (*gf_pixel (&mask, 0, x, y), range.low, range.high);

      belief.roughness = GF_USUAL_RADIUS * overview->unit;
      if (drawing->radius > 0)
        limit_to_radius (task, overview, &mask, drawing->radius, &belief);
      if (drawing->kind != GF_MASK_ENCLOSURE)
        judge_softness (task, overview, photo, drawing, &mask, &belief);
    }
  gf_release (task, mark);
  return belief;
}
