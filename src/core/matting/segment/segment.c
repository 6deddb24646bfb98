/* From a belief to a question about superpixels, and back.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/segment/segment.h"

#include <math.h>

#include "core/erode.h"
#include "core/filter/mean.h"
#include "core/matting/distance.h"
#include "core/matting/prior/hints.h"
#include "core/matting/segment/enclosure.h"
#include "core/matting/segment/geodesic.h"
#include "core/matting/segment/parts.h"

/* A superpixel that is covered less than this lies outside an enclosure. */
#define OUTSIDE 0.3F

/* The mean of 4 p (1 - p) from which a superpixel of a trimap is in question,
 * and from which one of a mask is all haze. */
#define HAZY 0.3F
#define ALL_HAZE 0.6F

/* How far a stroke flows, as a geodesic distance, and the difference from its
 * brush that it flows through. */
#define REACH 15.0F
#define DISSENT 0.2F

/* Within this radius, a stroke flows not at all if only this share of it
 * disagrees. */
#define TOUCH_RADIUS 4
#define TOUCH_UP 0.6F

/* A superpixel that it has set free is this far from its old side. */
#define HOLD 5.0F

/* One that changes sides does so in the belief if this much of it was on the
 * other. Less than that is for the outline to settle. */
#define MOSTLY 0.75F

/* The log odds of the answer without strokes, where that was in question and
 * where it was certain. */
#define HABIT 1.5F
#define LOOSE_HABIT 2.0F

/* In sides of a superpixel: the slack of their outline, and how far around a
 * change the outline is placed again. */
#define SLACK 0.3F
#define SURROUNDINGS 1.6F

static GfQuestion
new_question (GfTask *task, GfRect lattice)
{
  const GfQuestion question = { gf_image_new (task, lattice, 1, false),
                                gf_image_new (task, lattice, 1, false),
                                gf_image_new (task, lattice, 1, false),
                                gf_image_new (task, lattice, 1, false),
                                gf_image_new (task, lattice, 1, false) };

  gf_image_fill (&question.log_odds, 0);
  gf_image_fill (&question.strokes, 0);
  gf_image_fill (&question.before, 0);
  gf_image_fill (&question.source_distances, INFINITY);
  return question;
}

/* Each superpixel's mean of `map` of the pixels. */
static GfImage
means_of (GfTask *task, const GfSuperpixels *superpixels, const GfImage *pixels,
          float (*map) (float value))
{
  const GfImage result = gf_image_new (task, superpixels->sizes.rect, 1, false);
  const GfMark mark = gf_mark (task);
  const GfImage mapped = gf_image_new (task, pixels->rect, 1, false);

  GF_FOR_PIXELS (x, y, pixels->rect)
    *gf_pixel (&mapped, 0, x, y) = map (*gf_pixel (pixels, 0, x, y));

  const GfImage means = gf_superpixel_means (task, superpixels, &mapped);

  gf_image_copy (&means, &result);
  gf_release (task, mark);
  return result;
}

static float
haze_of (float chance)
{
  return 4 * chance * (1 - chance);
}

static float
negative_part (float value)
{
  return gf_coverage (-value);
}

/* Superpixels that lie mostly within a limit are certain. */
static void
obey_limits (GfTask *task, const GfSuperpixels *superpixels,
             const GfBelief *belief, const GfImage *sides)
{
  const GfImage limits
      = gf_superpixel_means (task, superpixels, &belief->limits);

  GF_FOR_PIXELS (x, y, sides->rect)
    if (fabsf (*gf_pixel (&limits, 0, x, y) - 0.5F) > 0.2F)
      *gf_pixel (sides, 0, x, y) = *gf_pixel (&limits, 0, x, y) > 0.5F;
}

static GfQuestion
ask_of_enclosure (GfTask *task, const GfSuperpixels *superpixels,
                  const GfBelief *belief, const GfImage *cover)
{
  GfQuestion question = new_question (task, cover->rect);
  const GfRange range = gf_image_range (&belief->chance);

  question.encloses = range.high > 0;
  question.is_loop = !gf_is_rectangle (cover, OUTSIDE);
  question.is_boundless = range.low == range.high;
  GF_FOR_PIXELS (x, y, cover->rect)
    *gf_pixel (&question.sides, 0, x, y)
        = question.is_boundless || *gf_pixel (cover, 0, x, y) >= OUTSIDE ? 0.5F
                                                                         : 0;
  obey_limits (task, superpixels, belief, &question.sides);
  return question;
}

/* A mask that follows the edge is cut at one half, which also clears a
 * background remover's haze. Only the wide gray of a trimap is in question. */
static GfQuestion
ask_of_outline (GfTask *task, const GfSuperpixels *superpixels,
                const GfBelief *belief, const GfImage *cover)
{
  const GfQuestion question = new_question (task, cover->rect);
  const GfImage haze = means_of (task, superpixels, &belief->chance, haze_of);

  GF_FOR_PIXELS (x, y, cover->rect)
    *gf_pixel (&question.sides, 0, x, y)
        = belief->is_trimap && *gf_pixel (&haze, 0, x, y) > HAZY
              ? 0.5F
              : (float) (*gf_pixel (cover, 0, x, y) > 0.5F);
  return question;
}

/* `changes` is -1 where a superpixel has gone to the background, and 1 where it
 * has gone to the subject. Its neighbors on that side follow it whole, or what
 * they held of the old outline would stay behind as a rim. */
static void
adopt (GfTask *task, const GfSuperpixels *superpixels, const GfImage *labels,
       const GfImage *changes, const GfBelief *belief, const GfImage *changed)
{
  const GfMark mark = gf_mark (task);
  const GfImage added = gf_dilate (task, changes, 1);
  const GfImage removed = gf_erode (task, changes, 1);

  GF_FOR_PIXELS (x, y, labels->rect)
    *gf_pixel (&added, 0, x, y)
        = *gf_pixel (labels, 0, x, y) > 0
              ? fmaxf (*gf_pixel (&added, 0, x, y), 0)
              : fminf (*gf_pixel (&removed, 0, x, y), 0);

  const GfImage moves = gf_superpixel_paint (task, superpixels, &added);

  GF_FOR_PIXELS (x, y, moves.rect)
    {
      const float limit = *gf_pixel (&belief->limits, 0, x, y);
      const float stroke = *gf_pixel (&belief->strokes, 0, x, y);
      const float move = stroke != 0 ? stroke : *gf_pixel (&moves, 0, x, y);
      const bool is_bound = belief->is_trimap && !gf_is_unknown (limit);
      float *chance = gf_pixel (&belief->chance, 0, x, y);
      const float now = is_bound               ? limit
                        : fabsf (move) > 0.25F ? move > 0
                                               : *chance;

      *gf_pixel (changed, 0, x, y) = fabsf (now - *chance) > DISSENT;
      *chance = now;
    }
  gf_release (task, mark);
}

/* Gives slack around the changed pixels, and returns how near each pixel is to
 * them, from 0 to 1. */
static GfImage
give_slack (GfTask *task, const GfSuperpixels *superpixels,
            const GfImage *changed, const GfBelief *belief)
{
  const GfImage nearness = gf_distance_to (task, changed, 1, 1);
  const float reach = SURROUNDINGS * superpixels->side;

  GF_FOR_PIXELS (x, y, changed->rect)
    {
      float *near = gf_pixel (&nearness, 0, x, y);
      float *slack = gf_pixel (&belief->slack, 0, x, y);

      *near = gf_ramp (*near, reach, reach / 2);
      if (*slack < *near * SLACK * superpixels->side)
        *slack = *near * SLACK * superpixels->side;
    }
  return nearness;
}

static void
adopt_all (GfTask *task, const GfSuperpixels *superpixels,
           const GfImage *labels, GfBelief *belief)
{
  const GfImage sides = gf_superpixel_paint (task, superpixels, labels);

  gf_image_copy (&sides, &belief->chance);
  gf_image_fill (&belief->slack, SLACK * superpixels->side);
  gf_image_fill (&belief->finished, 0);
  belief->roughness = 0;
}

GfSegmentation
gf_segment_mask (GfTask *task, const GfOverview *overview, GfMaskKind kind,
                 GfBelief *belief)
{
  const GfRange range = gf_image_range (&belief->chance);
  GfSegmentation self = { gf_superpixels (task, &overview->photo), kind };
  const GfSuperpixels *superpixels = &self.superpixels;
  const GfImage cover
      = gf_superpixel_means (task, superpixels, &belief->chance);

  if (kind != GF_MASK_TRIMAP && range.low == range.high
      && (kind != GF_MASK_FINISHED || range.high == 0))
    self.kind = GF_MASK_ENCLOSURE;
  self.is_blank = range.high == 0;

  if (self.kind == GF_MASK_ROUGH || self.kind == GF_MASK_ENCLOSURE)
    {
      self.question = ask_of_enclosure (task, superpixels, belief, &cover);
      self.labels = self.is_blank
                        ? cover
                        : gf_label (task, superpixels, &self.question);
    }
  if (self.kind == GF_MASK_ROUGH)
    self.kind
        = gf_image_range (&belief->finished).high < 0.5F
                  && gf_is_enclosure (task, superpixels, &cover, &self.labels)
              ? GF_MASK_ENCLOSURE
              : GF_MASK_OUTLINE;
  if (self.kind != GF_MASK_ENCLOSURE)
    {
      self.question = ask_of_outline (task, superpixels, belief, &cover);
      self.labels = gf_label (task, superpixels, &self.question);
    }

  const GfMark mark = gf_mark (task);

  if (self.kind != GF_MASK_ENCLOSURE)
    {
      const GfImage changes = gf_image_new (task, cover.rect, 1, false);
      const GfImage changed = gf_image_new (task, overview->extent, 1, false);

      GF_FOR_PIXELS (x, y, cover.rect)
        *gf_pixel (&changes, 0, x, y) = *gf_pixel (&self.labels, 0, x, y)
                                        - (*gf_pixel (&cover, 0, x, y) > 0.5F);
      adopt (task, superpixels, &self.labels, &changes, belief, &changed);
      if (gf_image_range (&changed).high > 0)
        give_slack (task, superpixels, &changed, belief);
    }
  else if (!self.is_blank)
    adopt_all (task, superpixels, &self.labels, belief);
  gf_release (task, mark);
  return self;
}

/* Sets free what a stroke of this side can flow to through what is certain and
 * disagrees with it. */
static void
loosen (GfTask *task, const GfSuperpixels *superpixels, const GfImage *cover,
        int side, const GfQuestion *question)
{
  const GfRect rect = cover->rect;
  const GfImage steps = gf_geodesic_steps (task, superpixels);
  const GfImage distances = gf_image_new (task, rect, 1, false);
  const GfImage painted = gf_image_new (task, rect, 1, false);
  const GfImage passable = gf_image_new (task, rect, 1, false);

  GF_FOR_PIXELS (x, y, rect)
    {
      const bool is_painted
          = *gf_pixel (&question->strokes, 0, x, y) == (side ? 1.0F : -1.0F);
      const bool dissents
          = !gf_is_unknown (*gf_pixel (&question->sides, 0, x, y))
            && fabsf (*gf_pixel (cover, 0, x, y) - (float) side) > DISSENT;

      *gf_pixel (&passable, 0, x, y) = dissents;
      *gf_pixel (&painted, 0, x, y) = is_painted;
    }

  /* A stroke that lies partly on its own side touches up an outline that is
   * nearly right, and flows less far. */
  GfImage dissent = passable;

  dissent.alpha = painted.data;
  gf_mean (task, &dissent, GF_WINDOW_BOX, TOUCH_RADIUS, &distances);
  GF_FOR_PIXELS (x, y, rect)
    *gf_pixel (&distances, 0, x, y)
        = *gf_pixel (&painted, 0, x, y) * *gf_pixel (&passable, 0, x, y) > 0
              ? REACH * gf_ramp (*gf_pixel (&distances, 0, x, y), 1, TOUCH_UP)
              : INFINITY;
  for (int way = 0; way < GF_WAYS; way++)
    GF_FOR_PIXELS (x, y, gf_with_neighbor (rect, way))
      if (*gf_pixel (&passable, 0, x, y) == 0
          || *gf_pixel (&passable, 0, x + gf_way_dx (way), y + gf_way_dy (way))
                 == 0)
        *gf_pixel (&steps, way, x, y) = INFINITY;
  gf_geodesic_spread (&steps, &distances);

  GF_FOR_PIXELS (x, y, rect)
    if (*gf_pixel (&distances, 0, x, y) < REACH)
      {
        *gf_pixel (&question->sides, 0, x, y) = 0.5F;
        *gf_pixel (&question->source_distances, 0, x, y) = HOLD;
        *gf_pixel (&question->log_odds, 0, x, y)
            = LOOSE_HABIT * (2 * *gf_pixel (cover, 0, x, y) - 1);
      }
}

static GfQuestion
ask_of_strokes (GfTask *task, const GfSegmentation *without,
                const GfBelief *belief, const GfImage *cover)
{
  const GfSuperpixels *superpixels = &without->superpixels;
  const GfImage keep
      = means_of (task, superpixels, &belief->strokes, gf_coverage);
  const GfImage remove
      = means_of (task, superpixels, &belief->strokes, negative_part);
  GfQuestion question = new_question (task, cover->rect);

  question.encloses = without->question.encloses;
  question.is_loop = without->question.is_loop;
  question.is_boundless = without->question.is_boundless;
  gf_round_stroke (task, &keep);
  gf_round_stroke (task, &remove);
  GF_FOR_PIXELS (x, y, cover->rect)
    {
      const bool is_free
          = gf_is_unknown (*gf_pixel (&without->question.sides, 0, x, y));

      *gf_pixel (&question.strokes, 0, x, y)
          = *gf_pixel (&keep, 0, x, y) - *gf_pixel (&remove, 0, x, y);
      *gf_pixel (&question.sides, 0, x, y)
          = is_free ? 0.5F : *gf_pixel (cover, 0, x, y) > 0.5F;
      *gf_pixel (&question.before, 0, x, y)
          = is_free ? *gf_pixel (&without->labels, 0, x, y)
                    : *gf_pixel (&question.sides, 0, x, y);
      if (is_free && !without->is_blank)
        *gf_pixel (&question.log_odds, 0, x, y)
            = *gf_pixel (&without->question.log_odds, 0, x, y)
              + HABIT * (2 * *gf_pixel (&without->labels, 0, x, y) - 1);
    }

  for (int side = 0; side < 2; side++)
    loosen (task, superpixels, cover, side, &question);
  if (belief->is_trimap)
    obey_limits (task, superpixels, belief, &question.sides);

  GF_FOR_PIXELS (x, y, cover->rect)
    if (*gf_pixel (&question.strokes, 0, x, y) != 0)
      *gf_pixel (&question.sides, 0, x, y)
          = *gf_pixel (&question.strokes, 0, x, y) > 0;
  return question;
}

void
gf_segment_strokes (GfTask *task, const GfOverview *overview,
                    const GfSegmentation *without, GfBelief *belief)
{
  const GfMark mark = gf_mark (task);
  const GfSuperpixels *superpixels = &without->superpixels;
  const GfImage cover
      = gf_superpixel_means (task, superpixels, &belief->chance);
  const GfQuestion question = ask_of_strokes (task, without, belief, &cover);
  const GfImage labels = gf_label (task, superpixels, &question);
  const GfImage changes = gf_image_new (task, cover.rect, 1, false);
  const GfImage changed = gf_image_new (task, overview->extent, 1, false);

  const GfImage haze = means_of (task, superpixels, &belief->chance, haze_of);

  /* Where a superpixel gets the same answer as before, its pixels have been
   * placed better than that, unless they are all haze. */
  GF_FOR_PIXELS (x, y, cover.rect)
    {
      const float label = *gf_pixel (&labels, 0, x, y);
      const bool is_new
          = (label != *gf_pixel (&question.before, 0, x, y)
             && fabsf (label - *gf_pixel (&cover, 0, x, y)) > MOSTLY)
            || (isfinite (*gf_pixel (&question.source_distances, 0, x, y))
                && *gf_pixel (&haze, 0, x, y) > ALL_HAZE);

      *gf_pixel (&changes, 0, x, y) = is_new ? 2 * label - 1 : 0;
    }
  adopt (task, superpixels, &labels, &changes, belief, &changed);

  const GfImage nearness = give_slack (task, superpixels, &changed, belief);

  GF_FOR_PIXELS (x, y, overview->extent)
    if (*gf_pixel (&nearness, 0, x, y) > 0 && !belief->is_trimap)
      {
        float *revoked = gf_pixel (&belief->revoked, 0, x, y);

        *revoked = fmaxf (*revoked, *gf_pixel (&nearness, 0, x, y));
        if (*gf_pixel (&belief->strokes, 0, x, y) == 0)
          *gf_pixel (&belief->limits, 0, x, y) = gf_no_limit (overview, x, y);
      }
  gf_release (task, mark);
}
