/* Gives each superpixel to the subject or to the background.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/segment/label.h"

#include <math.h>

#include "core/matting/segment/density.h"
#include "core/matting/segment/flow.h"
#include "core/matting/segment/parts.h"
#include "core/matting/segment/shape.h"
#include "core/matting/sparse.h"

#define ROUNDS 4

/* The log odds of a full flow in the first round. The later ones know the
 * colors well enough. */
#define FLOW_ODDS 1.5F

/* What a sample of color counts under a stroke. */
#define STROKE_SAMPLE 4

/* The flows from which a superpixel starts to be a first sample of the
 * background, and of the subject. */
#define BACK_FLOW 0.3F
#define FRONT_FLOW (-0.3F)

/* The mean difference along the outline of anything that is a subject. */
#define LEAST_CONTRAST 1.3F

/* A loose part with less than this share of the largest one is no subject. */
#define SMALLEST_PART 0.12F

/* An unknown superpixel is a sample of the side that flows to it, and after the
 * first round of the side that it was given. */
static void
take_samples (const GfSuperpixels *superpixels, const GfQuestion *question,
              const GfImage *flow, const GfImage *labels, const GfImage *weight)
{
  for (int side = 0; side < 2; side++)
    GF_FOR_PIXELS (x, y, weight->rect)
      {
        const float given = *gf_pixel (&question->sides, 0, x, y);
        const float flows = (side ? 1.0F : -1.0F) * *gf_pixel (flow, 0, x, y);
        float trust = gf_ramp (flows, side ? FRONT_FLOW : BACK_FLOW, 0.85F);

        if (!gf_is_unknown (given))
          trust = given != (float) side                          ? 0
                  : *gf_pixel (&question->strokes, 0, x, y) != 0 ? STROKE_SAMPLE
                                                                 : 1;
        else if (labels)
          trust = *gf_pixel (labels, 0, x, y) == (float) side ? (1 + flows) / 2
                                                              : 0;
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
  const GfImage sizes = gf_image_new (task, rect, 1, false);
  const GfImage anchors = gf_image_new (task, rect, 1, false);
  const GfImage held = gf_image_new (task, rect, 1, false);
  const float largest = gf_sum_parts (task, labels, NULL, &sizes);

  GF_FOR_PIXELS (x, y, rect)
    *gf_pixel (&anchors, 0, x, y) = *gf_pixel (&question->sides, 0, x, y) == 1;
  gf_sum_parts (task, labels, &anchors, &held);

  GF_FOR_PIXELS (x, y, rect)
    if (*gf_pixel (&held, 0, x, y) == 0
        && (!question->encloses
            || *gf_pixel (&sizes, 0, x, y) < SMALLEST_PART * largest))
      *gf_pixel (labels, 0, x, y) = 0;
}

GfImage
gf_label (GfTask *task, const GfSuperpixels *superpixels,
          const GfQuestion *question)
{
  const GfRect rect = question->sides.rect;
  const GfImage labels = gf_image_new (task, rect, 1, false);
  const GfMark mark = gf_mark (task);
  const GfImage flow = gf_flow (task, superpixels, question);
  const GfImage shape = gf_shape_odds (task, question);
  const GfImage differences
      = gf_differences (task, superpixels, &superpixels->colors);
  const GfImage data_cost = gf_image_new (task, rect, 1, false);
  const GfImage weight = gf_image_new (task, rect, 2, false);

  for (int round = 0; round < ROUNDS; round++)
    {
      const float flow_odds = round == 0 ? FLOW_ODDS : 0;

      if (round > 0 && question->is_loop)
        gf_fill_loop (task, question, &labels, &shape);
      take_samples (superpixels, question, &flow, round > 0 ? &labels : NULL,
                    &weight);
      gf_color_odds (task, superpixels, &question->sides, &weight, &data_cost);

      GF_FOR_PIXELS (x, y, rect)
        {
          const float given = *gf_pixel (&question->sides, 0, x, y);
          float *cost = gf_pixel (&data_cost, 0, x, y);

          *cost += flow_odds * *gf_pixel (&flow, 0, x, y)
                   + *gf_pixel (&shape, 0, x, y)
                   + *gf_pixel (&question->log_odds, 0, x, y);
          *cost = gf_is_unknown (given)
                      ? *cost * *gf_pixel (&superpixels->sizes, 0, x, y)
                      : (2 * given - 1) * GF_CERTAIN;
        }
      gf_min_cut (task, &data_cost, &superpixels->edge_cost, &labels);
      drop_islands (task, question, &labels);
    }

  if (question->encloses
      && gf_border_mean (superpixels, &differences, &labels) < LEAST_CONTRAST)
    GF_FOR_PIXELS (x, y, rect)
      *gf_pixel (&labels, 0, x, y) = *gf_pixel (&question->sides, 0, x, y) == 1;
  gf_release (task, mark);
  return labels;
}
