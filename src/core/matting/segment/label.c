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

/* The log odds of a full flow in the first round, and in the later ones, which
 * know the colors better. */
#define FIRST_FLOW_ODDS 2.3F
#define FLOW_ODDS 0.9F

/* What a sample of color counts under a stroke. */
#define STROKE_SAMPLE 11

/* The cost of a side's length of outline where the photo has no edge, the share
 * of it that the strongest edge leaves, and the share that an old outline
 * costs. */
#define EDGE_COST 4.0F
#define LEAST_EDGE_COST 0.05F
#define OLD_OUTLINE 0.3F

/* An edge halves the cost at this many times the mean step, and this much more.
 */
#define USUAL_STEPS 1.05F
#define LEAST_STEP 0.35F

/* The mean step along the outline of anything that is a subject. */
#define LEAST_CONTRAST 1.5F

/* A loose part with less than this share of the largest one is no subject. */
#define SMALLEST_PART 0.1F

static bool
is_parted (const GfSuperpixels *superpixels, const GfImage *labels, int way,
           int x, int y)
{
  return *gf_pixel (&superpixels->borders, way, x, y) > 0
         && *gf_pixel (labels, 0, x, y)
                != *gf_pixel (labels, 0, x + gf_way_dx (way),
                              y + gf_way_dy (way));
}

/* Along the outline of `labels`, or with none along all borders. */
static float
mean_step (const GfSuperpixels *superpixels, const GfImage *labels)
{
  double sum = 0;
  double length = 1e-9;

  for (int way = 0; way < GF_WAYS; way++)
    GF_FOR_PIXELS (x, y, superpixels->steps.rect)
      if (!labels || is_parted (superpixels, labels, way, x, y))
        {
          sum += *gf_pixel (&superpixels->borders, way, x, y)
                 * *gf_pixel (&superpixels->steps, way, x, y);
          length += *gf_pixel (&superpixels->borders, way, x, y);
        }
  return (float) (sum / length);
}

static GfImage
edge_cost_of (GfTask *task, const GfSuperpixels *superpixels,
              const GfImage *before)
{
  const GfImage cost = gf_image_new (task, before->rect, GF_WAYS, false);
  const float usual = USUAL_STEPS * mean_step (superpixels, NULL) + LEAST_STEP;

  for (int way = 0; way < GF_WAYS; way++)
    GF_FOR_PIXELS (x, y, cost.rect)
      {
        const float step
            = *gf_pixel (&superpixels->steps, way, x, y) / usual
              * fminf (*gf_pixel (&superpixels->sharpness, way, x, y), 1.5F);

        *gf_pixel (&cost, way, x, y)
            = EDGE_COST * *gf_pixel (&superpixels->borders, way, x, y)
              * (LEAST_EDGE_COST + 1 / (1 + step * step))
              * (is_parted (superpixels, before, way, x, y) ? OLD_OUTLINE : 1);
      }
  return cost;
}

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
        float trust
            = side ? gf_ramp (flows, 0, 0.5F) : gf_ramp (flows, 0.3F, 1);

        if (!gf_is_unknown (given))
          trust = given != (float) side                          ? 0
                  : *gf_pixel (&question->strokes, 0, x, y) != 0 ? STROKE_SAMPLE
                                                                 : 1;
        else if (labels)
          trust = *gf_pixel (labels, 0, x, y) == (float) side
                      ? gf_ramp (flows, -2, 0)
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
  const GfImage edge_cost = edge_cost_of (task, superpixels, &question->before);
  const GfImage data_cost = gf_image_new (task, rect, 1, false);
  const GfImage weight = gf_image_new (task, rect, 2, false);

  for (int round = 0; round < ROUNDS; round++)
    {
      const float flow_odds = round == 0 ? FIRST_FLOW_ODDS : FLOW_ODDS;

      if (round > 0)
        gf_urge_to_fill (task, question, &labels, &shape);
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
      gf_min_cut (task, &data_cost, &edge_cost, &labels);
      drop_islands (task, question, &labels);
    }

  if (question->encloses && mean_step (superpixels, &labels) < LEAST_CONTRAST)
    GF_FOR_PIXELS (x, y, rect)
      *gf_pixel (&labels, 0, x, y) = *gf_pixel (&question->sides, 0, x, y) == 1;
  gf_release (task, mark);
  return labels;
}
