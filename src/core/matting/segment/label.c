/* Gives each superpixel to the subject or to the background.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/segment/label.h"

#include <math.h>

#include "core/mask.h"
#include "core/matting/segment/density.h"
#include "core/matting/segment/flow.h"
#include "core/matting/segment/shape.h"
#include "core/parts.h"

#define ROUNDS 3

/* The log odds of a full flow in the first round. The later ones know the
 * colors well enough. */
#define FLOW_ODDS 1.5F

/* What a sample of color counts under a stroke, and if nothing else is drawn.
 */
#define STROKE_SAMPLE 4
#define ONLY_SAMPLE 20

/* The flows from which a superpixel starts to be a first sample of the
 * background, and of the subject. */
#define BACK_FLOW 0.3F
#define FRONT_FLOW (-0.3F)

/* The mean difference along the outline of anything that is a subject. */
#define LEAST_CONTRAST 1.3F

/* A loose part with less than this share of the largest one is no subject. */
#define SMALLEST_PART 0.12F

/* A certain superpixel is a sample of its side. Given a `flow`, an unknown one
 * is a sample of the side that flows to it, or of that in `labels`. */
static void
take_samples (const GfSuperpixels *superpixels, const GfQuestion *question,
              const GfImage *flow, const GfImage *labels, const GfImage *weight)
{
  const float painted = question->is_boundless ? ONLY_SAMPLE : STROKE_SAMPLE;

  for (int side = 0; side < 2; side++)
    GF_FOR_PIXELS (x, y, weight->rect)
      {
        const float given = *gf_pixel (&question->sides, 0, x, y);
        const bool is_painted = *gf_pixel (&question->strokes, 0, x, y) != 0;
        float trust = given != (float) side ? 0 : is_painted ? painted : 1;

        if (flow && gf_is_unknown (given))
          {
            const float flows
                = (side ? 1.0F : -1.0F) * *gf_pixel (flow, 0, x, y);

            trust = !labels
                        ? gf_ramp (flows, side ? FRONT_FLOW : BACK_FLOW, 0.85F)
                    : *gf_pixel (labels, 0, x, y) == (float) side
                        ? (1 + flows) / 2
                        : 0;
          }
        *gf_pixel (weight, side, x, y)
            = trust * *gf_pixel (&superpixels->sizes, 0, x, y);
      }
}

/* Parts go that no certain superpixel holds, unless they are large and the
 * subject is enclosed. */
static void
drop_islands (GfTask *task, const GfQuestion *question, const GfImage *labels)
{
  const GfRect rect = labels->rect;
  const GfImage sizes = gf_sum_parts (task, labels, labels);
  const GfImage anchors = gf_image_new (task, rect, 1, false);
  float largest = 0;

  GF_FOR_PIXELS (x, y, rect)
    {
      *gf_pixel (&anchors, 0, x, y)
          = *gf_pixel (&question->sides, 0, x, y) == 1;
      largest = fmaxf (largest, *gf_pixel (&sizes, 0, x, y));
    }

  const GfImage held = gf_sum_parts (task, labels, &anchors);

  GF_FOR_PIXELS (x, y, rect)
    if (*gf_pixel (&held, 0, x, y) == 0
        && (!question->encloses
            || *gf_pixel (&sizes, 0, x, y) < SMALLEST_PART * largest))
      *gf_pixel (labels, 0, x, y) = 0;
}

/* One minimum cut, by the samples' colors and by `log_odds`. */
static void
cut (GfTask *task, const GfSuperpixels *superpixels, const GfQuestion *question,
     const GfImage *weight, const GfImage *log_odds, const GfImage *labels)
{
  const GfImage data_cost = gf_image_new (task, labels->rect, 1, false);

  gf_color_odds (task, superpixels, &question->sides, weight, &data_cost);
  GF_FOR_PIXELS (x, y, labels->rect)
    {
      const float given = *gf_pixel (&question->sides, 0, x, y);
      float *cost = gf_pixel (&data_cost, 0, x, y);

      *cost = gf_is_unknown (given)
                  ? (*cost + *gf_pixel (log_odds, 0, x, y))
                        * *gf_pixel (&superpixels->sizes, 0, x, y)
                  : (2 * given - 1) * GF_CERTAIN;
    }
  gf_min_cut (task, &data_cost, &superpixels->edge_cost, labels);
  drop_islands (task, question, labels);
}

/* Where little is certain, the colors are learned from each cut for the next.
 */
static void
find_subject (GfTask *task, const GfSuperpixels *superpixels,
              const GfQuestion *question, const GfImage *weight,
              const GfImage *labels)
{
  const GfImage flow = gf_flow (task, superpixels, question);
  const GfImage shape = gf_shape_odds (task, question);
  const GfImage log_odds = gf_image_new (task, labels->rect, 1, false);

  gf_image_add (&shape, 1, &question->log_odds, &shape);
  for (int round = 0; round < ROUNDS; round++)
    {
      if (round > 0 && question->is_loop)
        gf_fill_loop (task, question, labels, &shape);
      gf_image_add (&shape, round == 0 ? FLOW_ODDS : 0, &flow, &log_odds);
      take_samples (superpixels, question, &flow, round > 0 ? labels : NULL,
                    weight);
      cut (task, superpixels, question, weight, &log_odds, labels);
    }
}

static bool
stands_out (GfTask *task, const GfSuperpixels *superpixels,
            const GfImage *labels)
{
  const GfImage differences
      = gf_differences (task, superpixels, &superpixels->colors);

  return gf_border_mean (superpixels, &differences, labels) >= LEAST_CONTRAST;
}

GfImage
gf_label (GfTask *task, const GfSuperpixels *superpixels,
          const GfQuestion *question)
{
  const GfRect rect = question->sides.rect;
  const GfImage labels = gf_image_new (task, rect, 1, false);
  const GfMark mark = gf_mark (task);
  const GfImage weight = gf_image_new (task, rect, 2, false);

  if (question->encloses || question->is_boundless)
    find_subject (task, superpixels, question, &weight, &labels);
  else
    {
      take_samples (superpixels, question, NULL, NULL, &weight);
      cut (task, superpixels, question, &weight, &question->log_odds, &labels);
    }

  if (question->encloses && !stands_out (task, superpixels, &labels))
    GF_FOR_PIXELS (x, y, rect)
      *gf_pixel (&labels, 0, x, y) = *gf_pixel (&question->sides, 0, x, y) == 1;
  gf_release (task, mark);
  return labels;
}
