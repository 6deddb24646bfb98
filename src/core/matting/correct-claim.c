/* The patch that a stroke claims.
 *
 * It is a minimum cut in which pixels can only go over to the stroke's side.
 * Their color draws them there, if the stroke has more of it than their own
 * side has. They are held back by their distance from the stroke, and by lying
 * deeper in their own side than the stroke does: a dab on the edge says that
 * the edge is a little off, and a dab far inside that much is wrong. Only what
 * is connected with the stroke is claimed.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/correct-claim.h"

#include "core/erode.h"
#include "core/filter/mean.h"
#include "core/matting/coarse-cut.h"
#include "core/matting/correct-colors.h"
#include "core/matting/distance.h"
#include "core/matting/flood.h"
#include "core/matting/segment/outline.h"
#include "core/matting/whiten.h"

/* The reach as a share of the picture's side, and its limits. */
#define REACH 0.2
#define LEAST_REACH 48
#define MOST_REACH 120

/* Leanings for gf_min_cut(): of a unit of log odds by color, and the most that
 * any pixel, a deep one and a distant one are held back. */
#define COLOR_PULL 0.5F
#define INERTIA 0.15F
#define DEPTH_INERTIA 0.8F
#define DISTANCE_INERTIA 0.5F

/* The cut is not tried beyond pixels that lean away by this much. */
#define HOPELESS 0.75F

/* See gf_favor_shape(). */
#define SHAPE_SHARE 0.55F

/* What the stroke's side already has counts as this share of the stroke. */
#define ALLIES_SHARE 0.5F

/* A sample this far from the stroke counts half. */
#define NEARBY 40

/* A pixel under the opposite brush counts as this many unpainted ones. */
#define OPPONENT_WEIGHT 5

/* Haze goes with a stroke from these log odds by color. */
#define HAZE_ODDS 2

/* Of the outline, in reduced pixels. */
#define SLIGHT_SHIFT 1.9F

/* A gradient changes by less than this from pixel to pixel. It is followed
 * until it is so far from the stroke's color, plus a share of that color. */
#define GENTLE_STEP 0.02F
#define DRIFT 0.03F
#define DRIFT_SHARE 0.3F

typedef struct
{
  const GfScene *scene;
  GfSeed seed;
  GfImage photo;
  GfImage depth;      /* positive on the stroke's side of the matte's outline */
  GfImage distance;   /* from where the stroke contradicts the matte */
  float stroke_depth; /* how far into the other side it goes */
} Contest;

int
gf_claim_reach (const GfScene *scene)
{
  const GfRect extent = scene->overview.extent;

  return gf_clamp ((int) (REACH * sqrt ((double) extent.width * extent.height)),
                   LEAST_REACH, MOST_REACH);
}

static bool
is_painted (const Contest *contest, int x, int y)
{
  return gf_scene_brush (contest->scene, x, y) == contest->seed.brush
         && gf_rect_lies_inside ((GfRect) { x, y, 1, 1 }, contest->seed.area);
}

static bool
is_free (const Contest *contest, int x, int y)
{
  return gf_scene_brush (contest->scene, x, y) != !contest->seed.brush
         && !gf_scene_is_settled (contest->scene, x, y);
}

/* From 0 for a pixel that is less deep than the stroke, to 1. */
static float
security (const Contest *contest, int x, int y)
{
  return gf_ramp (-*gf_pixel (&contest->depth, 0, x, y),
                  0.7F * contest->stroke_depth, 2 * contest->stroke_depth + 6);
}

static float
color_distance (const GfImage *photo, int x, int y, const float *other)
{
  const float color[3] = GF_COLOR_AT (photo, x, y);
  const float offset[3] = GF_MINUS (color, other);

  return sqrtf (GF_DOT (offset, offset));
}

/* A dab shows only some of a sky's colors. This is wet where a gentle gradient
 * leads from it, no deeper into the other side than it lies itself. */
static GfImage
follow_gradient (GfTask *task, const Contest *contest)
{
  const GfImage *photo = &contest->photo;
  const GfRect rect = photo->rect;
  const GfImage patch = gf_image_new (task, rect, 1, false);
  float mean[3] = { 0 };
  float count = 0;

  GF_FOR_PIXELS (x, y, rect)
    if (*gf_pixel (&contest->distance, 0, x, y) == 0)
      {
        count++;
        for (int c = 0; c < 3; c++)
          mean[c] += (*gf_pixel (photo, c, x, y) - mean[c]) / count;
      }

  const float drift = DRIFT + DRIFT_SHARE * sqrtf (GF_DOT (mean, mean));

  gf_image_fill (&patch, GF_WALL);
  GF_FOR_PIXELS (x, y, rect)
    if (*gf_pixel (&contest->distance, 0, x, y) == 0)
      *gf_pixel (&patch, 0, x, y) = GF_WET;
    else if (*gf_pixel (&contest->depth, 0, x, y) < -SLIGHT_SHIFT
             && security (contest, x, y) < 0.5F && is_free (contest, x, y))
      {
        const float left[3] = GF_COLOR_AT (photo, gf_max (x - 1, rect.x), y);
        const float above[3] = GF_COLOR_AT (photo, x, gf_max (y - 1, rect.y));

        if (color_distance (photo, x, y, mean) < drift
            && color_distance (photo, x, y, left) < GENTLE_STEP
            && color_distance (photo, x, y, above) < GENTLE_STEP)
          *gf_pixel (&patch, 0, x, y) = GF_DRY;
      }
  gf_flood (task, &patch);
  return patch;
}

/* How well a pixel stands for the other side. A stroke that is deep in it lies
 * in the very patch to be won, and so the distant pixels do best. */
static float
opponent_weight (const Contest *contest, float nearness, int x, int y)
{
  const float depth = gf_ramp (contest->stroke_depth, 15, 40);
  const float way = gf_ramp (*gf_pixel (&contest->distance, 0, x, y), 0,
                             (float) gf_claim_reach (contest->scene));

  return (1 - depth) * nearness * (0.2F + security (contest, x, y))
         + depth * way * way;
}

/* Every other pixel of every other row is sample enough beside the stroke. */
static GfImage
judge_colors (GfTask *task, const Contest *contest)
{
  const GfRect rect = contest->photo.rect;
  const GfImage weight = gf_image_new (task, rect, 2, false);
  const GfImage opacity = gf_image_alpha (&contest->photo);
  const GfImage patch = follow_gradient (task, contest);
  const GfScene *scene = contest->scene;
  const int brush = contest->seed.brush;
  float painted = 0;
  float allies = 0;

  gf_image_fill (&weight, 0);
  GF_FOR_PIXELS (x, y, rect)
    {
      const float distance = *gf_pixel (&contest->distance, 0, x, y);
      const float nearness = 1 / (1 + distance * distance / (NEARBY * NEARBY));

      if (is_painted (contest, x, y))
        painted += *gf_pixel (&weight, 1, x, y) = distance == 0 ? 1 : 0.25F;
      else if ((x | y) % 2)
        continue;
      else if (*gf_pixel (&patch, 0, x, y) == GF_WET)
        *gf_pixel (&weight, 1, x, y) = 1;
      else if (gf_scene_brush (scene, x, y) == !brush)
        *gf_pixel (&weight, 0, x, y) = OPPONENT_WEIGHT * nearness;
      else if (gf_scene_dissent (scene, brush, x, y) > 0.5F)
        *gf_pixel (&weight, 0, x, y)
            = *gf_pixel (&opacity, 0, x, y)
              * opponent_weight (contest, nearness, x, y);
      else if (*gf_pixel (&contest->depth, 0, x, y) > 2)
        allies += *gf_pixel (&weight, 1, x, y) = nearness;
    }

  GF_FOR_PIXELS (x, y, rect)
    if (*gf_pixel (&weight, 1, x, y) > 0 && !is_painted (contest, x, y)
        && *gf_pixel (&patch, 0, x, y) != GF_WET)
      *gf_pixel (&weight, 1, x, y) *= ALLIES_SHARE * painted / (allies + 1);
  return gf_color_odds (task, &contest->photo, &weight);
}

/* Sets `sides` to 1 for all that has the stroke's side after the cut. */
static void
cut (GfTask *task, const Contest *contest, const GfImage *odds,
     const GfImage *sides)
{
  const GfRect rect = sides->rect;
  const float reach = (float) gf_claim_reach (contest->scene);
  const GfImage leaning = gf_image_new (task, rect, 1, false);
  const GfImage hope = gf_image_new (task, rect, 1, false);

  GF_FOR_PIXELS (x, y, rect)
    {
      const float way = *gf_pixel (&contest->distance, 0, x, y) / reach;

      *gf_pixel (&leaning, 0, x, y) = COLOR_PULL * *gf_pixel (odds, 0, x, y)
                                      - INERTIA
                                      - DEPTH_INERTIA * security (contest, x, y)
                                      - DISTANCE_INERTIA * way * way;
    }

  gf_mean (task, &leaning, GF_WINDOW_BOX, 1, &hope);
  GF_FOR_PIXELS (x, y, rect)
    {
      const float distance = *gf_pixel (&contest->distance, 0, x, y);
      float *value = gf_pixel (&hope, 0, x, y);

      *value = distance == 0 ? GF_WET
               : *value > -HOPELESS && distance < reach - 5
                       && *gf_pixel (&contest->depth, 0, x, y) < 0
                   ? GF_DRY
                   : GF_WALL;
    }

  const GfRect field = gf_rect_grow (gf_flood (task, &hope), 5, rect);
  const GfImage hopeful = gf_image_crop (&hope, field);
  const GfImage contested = gf_dilate (task, &hopeful, 4);
  const GfImage photo = gf_image_crop (&contest->photo, field);
  const GfImage ties = gf_outline_ties (task, &photo);
  const GfImage depth = gf_image_crop (&contest->depth, field);
  const GfImage leanings = gf_image_crop (&leaning, field);
  const GfImage result = gf_image_crop (sides, field);

  GF_FOR_PIXELS (x, y, field)
    if (is_painted (contest, x, y) || *gf_pixel (&depth, 0, x, y) > 0)
      *gf_pixel (&leaning, 0, x, y) = GF_CERTAIN;
    else if (*gf_pixel (&contested, 0, x, y) == GF_WALL
             || !is_free (contest, x, y))
      *gf_pixel (&leaning, 0, x, y) = -GF_CERTAIN;

  gf_image_fill (sides, 0);
  gf_favor_shape (&depth, &ties, SHAPE_SHARE, &leanings);
  gf_narrow_down_cut (task, &leanings, &ties);
  gf_min_cut (task, &leanings, &ties, &result);
}

/* Grows `claim` from the stroke, through what the cut has won and through haze.
 * A slight shift of the outline is only a second opinion, and would run along
 * all of it. So the claim crosses the old outline, but does not follow it. */
static GfRect
connect_claim (GfTask *task, const Contest *contest, const GfImage *odds,
               const GfImage *sides, const GfImage *claim)
{
  const GfScene *scene = contest->scene;
  const GfRect rect = claim->rect;
  const float reach = (float) gf_claim_reach (scene);
  const GfImage won = gf_image_new (task, rect, 1, false);

  GF_FOR_PIXELS (x, y, rect)
    {
      const float depth = *gf_pixel (&contest->depth, 0, x, y);
      const float distance = *gf_pixel (&contest->distance, 0, x, y);
      const bool is_won
          = gf_scene_dissent (scene, contest->seed.brush, x, y) > GF_AGREEMENT
            && is_free (contest, x, y) && distance < reach
            && (depth < 0 ? *gf_pixel (sides, 0, x, y) > 0
                          : *gf_pixel (odds, 0, x, y) > HAZE_ODDS);

      *gf_pixel (&won, 0, x, y) = is_won || distance == 0;
      if (is_won && distance > 0 && fabsf (depth) > SLIGHT_SHIFT)
        *gf_pixel (claim, 0, x, y) = GF_DRY;
    }

  const int rim = (int) ceilf (SLIGHT_SHIFT) + 1;
  const GfRect bounds = gf_rect_grow (gf_flood (task, claim), rim, rect);
  const GfImage core = gf_image_crop (claim, bounds);
  const GfImage grown = gf_dilate (task, &core, rim);

  GF_FOR_PIXELS (x, y, bounds)
    *gf_pixel (claim, 0, x, y)
        = *gf_pixel (&grown, 0, x, y) * *gf_pixel (&won, 0, x, y);
  return bounds;
}

GfRect
gf_claim (GfTask *task, const GfScene *scene, GfSeed seed, const GfImage *claim)
{
  const GfRect rect = claim->rect;
  const GfRect area = gf_rect_intersect (seed.area, rect);
  const GfImage matte = gf_image_crop (&scene->overview.mask, rect);
  Contest contest
      = { scene, seed, gf_image_crop (&scene->overview.photo, rect) };
  bool is_contradicted = false;

  gf_image_fill (claim, GF_WALL);
  GF_FOR_PIXELS (x, y, area)
    if (is_painted (&contest, x, y)
        && gf_scene_dissent (scene, seed.brush, x, y) > GF_AGREEMENT)
      {
        *gf_pixel (claim, 0, x, y) = GF_WET;
        is_contradicted = true;
      }
  if (!is_contradicted)
    return (GfRect) { 0 };

  contest.distance = gf_distance_to (task, claim, GF_WET, GF_WET);
  contest.depth = gf_signed_distance (task, &matte, 0.5F);
  GF_FOR_PIXELS (x, y, rect)
    {
      float *depth = gf_pixel (&contest.depth, 0, x, y);

      *depth = seed.brush == GF_KEEP ? *depth : -*depth;
      if (*gf_pixel (claim, 0, x, y) == GF_WET
          && -*depth > contest.stroke_depth)
        contest.stroke_depth = -*depth;
    }

  const GfImage odds = judge_colors (task, &contest);
  const GfImage sides = gf_image_new (task, rect, 1, false);

  cut (task, &contest, &odds, &sides);
  return connect_claim (task, &contest, &odds, &sides, claim);
}
