/* What strokes say of the superpixels, and how far they spread.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include <math.h>

#include "core/distance.h"
#include "core/filter/mean.h"
#include "core/matting/prior/hints.h"
#include "core/matting/segment/geodesic.h"
#include "core/matting/segment/label.h"
#include "core/matting/segment/segment.h"

/* The log odds that a stroke gives to what it flows to. They fall by e over
 * each such geodesic distance, and so many of those is as far as it flows. */
#define PULL 13.0F
#define DECAY 2.5F
#define REACH 4.0F

/* What is wrong after Select All may be wide, so there it flows further. */
#define WIDE_TOLL 0.02F

/* Within this radius, a stroke flows not at all if only this share of it
 * disagrees. */
#define TOUCH_RADIUS 4
#define TOUCH_UP 0.6F

/* People paint in the middle of what is wrong. So a stroke starts this far
 * away, over 1 + its depth in superpixels. */
#define SHALLOW 9.0F

/* How deep in the other side a stroke lies that is a trim, in superpixels. */
#define TRIM_FROM (-0.1F)
#define TRIM_TO 0.5F

/* A superpixel that changes sides does so in the belief if this much of it was
 * on the other. Less than that is for the outline to settle. */
#define MOSTLY 0.75F

/* The log odds of the answer without strokes. After Select All that is a mere
 * guess, which a stroke must be able to overturn. */
#define HABIT 2.2F
#define GUESS 0.4F

/* The haze from which a superpixel of a finished mask has no outline in it. */
#define ALL_HAZE 0.6F

static float
negative_part (float value)
{
  return gf_coverage (-value);
}

static float
haze_of (float chance)
{
  return 4 * chance * (1 - chance);
}

/* Each superpixel's mean of `map` of the pixels. */
static GfImage
mapped_means (GfTask *task, const GfSuperpixels *superpixels,
              const GfImage *pixels, float (*map) (float value))
{
  const GfImage mapped = gf_image_new (task, pixels->rect, 1, false);

  GF_FOR_PIXELS (x, y, pixels->rect)
    *gf_pixel (&mapped, 0, x, y) = map (*gf_pixel (pixels, 0, x, y));
  return gf_superpixel_means (task, superpixels, &mapped);
}

/* The geodesic distance from the strokes of a side, through what disagrees with
 * them. */
static GfImage
stroke_distances (GfTask *task, const GfSuperpixels *superpixels,
                  const GfImage *cover, const GfQuestion *question, int side)
{
  const GfRect rect = cover->rect;
  const GfImage steps = gf_image_clone (task, &superpixels->steps);
  const GfImage distances = gf_image_new (task, rect, 1, false);
  const GfImage dissent = gf_image_new (task, rect, 1, true);
  const GfImage painted = gf_image_alpha (&dissent);

  GF_FOR_PIXELS (x, y, rect)
    {
      *gf_pixel (&dissent, 0, x, y)
          = fabsf (*gf_pixel (cover, 0, x, y) - (float) side) > GF_DISSENT;
      *gf_pixel (&painted, 0, x, y)
          = *gf_pixel (&question->strokes, 0, x, y) == (side ? 1.0F : -1.0F);
    }

  /* A stroke that lies partly on its own side touches up an outline that is
   * nearly right, and flows less far. */
  gf_mean (task, &dissent, GF_WINDOW_BOX, TOUCH_RADIUS, &distances);

  const GfImage depths = gf_distance_to (task, &dissent, 0, 0);

  GF_FOR_PIXELS (x, y, rect)
    *gf_pixel (&distances, 0, x, y)
        = *gf_pixel (&painted, 0, x, y) * *gf_pixel (&dissent, 0, x, y) > 0
              ? REACH * DECAY
                        * gf_ramp (*gf_pixel (&distances, 0, x, y), 1, TOUCH_UP)
                    + SHALLOW / (1 + *gf_pixel (&depths, 0, x, y))
              : INFINITY;

  GF_FOR_BORDERS (way, x, y, superpixels)
    if (*gf_pixel (&dissent, 0, x, y) * *gf_neighbor (&dissent, way, x, y) == 0)
      *gf_pixel (&steps, way, x, y) = INFINITY;
  gf_geodesic_spread (&steps, question->is_boundless ? WIDE_TOLL : GF_TOLL,
                      &distances);
  return distances;
}

/* The answer so far is a habit. Strokes pull against it, and set free what was
 * certain as far as they flow. */
static void
correct (GfTask *task, const GfSuperpixels *superpixels, const GfImage *cover,
         const GfQuestion *question)
{
  const GfImage to_remove
      = stroke_distances (task, superpixels, cover, question, 0);
  const GfImage to_keep
      = stroke_distances (task, superpixels, cover, question, 1);
  const float habit = question->is_boundless ? GUESS : HABIT;

  GF_FOR_PIXELS (x, y, cover->rect)
    {
      const float remove = *gf_pixel (&to_remove, 0, x, y) / DECAY;
      const float keep = *gf_pixel (&to_keep, 0, x, y) / DECAY;

      if (fminf (remove, keep) < REACH)
        *gf_pixel (&question->sides, 0, x, y) = 0.5F;
      *gf_pixel (&question->log_odds, 0, x, y)
          = habit * (2 * *gf_pixel (cover, 0, x, y) - 1)
            + PULL * (expf (-keep) - expf (-remove));
    }
}

/* A stroke along the rim of something thick only trims the outline. It says
 * nothing of the superpixels that it grazes. */
static GfImage
without_trims (GfTask *task, const GfBelief *belief, float side)
{
  const GfImage offsets = gf_signed_distance (task, &belief->chance, 0.5F);
  const GfImage strokes = gf_depth_in_parts (task, &offsets, (int) side);

  GF_FOR_PIXELS (x, y, strokes.rect)
    {
      const float stroke = *gf_pixel (&belief->strokes, 0, x, y);
      float *value = gf_pixel (&strokes, 0, x, y);
      const float depth = -stroke * *value / side;

      *value = depth > TRIM_FROM && depth < TRIM_TO ? 0 : stroke;
    }
  return strokes;
}

static GfQuestion
ask_of_strokes (GfTask *task, const GfSegmentation *without,
                const GfBelief *belief, const GfImage *cover)
{
  const GfSuperpixels *superpixels = &without->superpixels;
  const GfImage strokes = without->is_blank
                              ? belief->strokes
                              : without_trims (task, belief, superpixels->side);
  const GfImage keep = mapped_means (task, superpixels, &strokes, gf_coverage);
  const GfImage remove
      = mapped_means (task, superpixels, &strokes, negative_part);
  GfQuestion question = gf_question_new (task, cover->rect);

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
    }

  if (!without->is_blank)
    correct (task, superpixels, cover, &question);
  if (belief->is_trimap)
    gf_obey_limits (task, superpixels, belief, &question.sides);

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
  const GfImage haze
      = mapped_means (task, superpixels, &belief->chance, haze_of);

  /* Where a superpixel gets the same answer as before, its pixels have been
   * placed better than that, unless they are all haze. */
  GF_FOR_PIXELS (x, y, cover.rect)
    {
      const float label = *gf_pixel (&labels, 0, x, y);
      const bool is_repeated
          = gf_is_unknown (*gf_pixel (&without->question.sides, 0, x, y))
            && label == *gf_pixel (&without->labels, 0, x, y);
      const bool is_new
          = (!is_repeated
             && fabsf (label - *gf_pixel (&cover, 0, x, y)) > MOSTLY)
            || (gf_is_unknown (*gf_pixel (&question.sides, 0, x, y))
                && *gf_pixel (&haze, 0, x, y) > ALL_HAZE);

      *gf_pixel (&changes, 0, x, y) = is_new ? 2 * label - 1 : 0;
    }

  const GfImage nearness
      = gf_adopt_changes (task, superpixels, &labels, &changes, belief);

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
