/* Which side can flow to a superpixel.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/segment/flow.h"

#include <math.h>
#include <stdlib.h>

#include "core/histogram.h"
#include "core/mask.h"
#include "core/matting/segment/density.h"
#include "core/matting/segment/geodesic.h"

/* An enclosed subject counts as near to any superpixel: at this share of the
 * distance that the background needs to reach so many of them, and this much
 * more. */
#define SUBJECT_DISTANCE 0.4F
#define LEAST_DISTANCE 1.5F
#define SUBJECT_QUANTILE 0.8

/* Stands for a side that is nowhere. */
#define FARTHEST 1e4F

/* Beside one in the picture's middle, what a certain sample of the subject
 * counts for judging the border. */
#define CERTAIN_SAMPLE 10

/* A superpixel on the border is so far from the background for each of its log
 * odds above the second figure. A box that was drawn to the border is likelier
 * to have the subject there. */
#define BORDER_SLOPE 1.3F
#define BORDER_ODDS 0.6F
#define BOX_SLOPE 7.0F
#define BOX_ODDS (-4.3F)

/* One bit for each of the lattice's four borders that a superpixel lies on. */
static int
borders_at (GfRect rect, int x, int y)
{
  return (x == 0) | (y == 0) << 1 | (x == rect.width - 1) << 2
         | (y == rect.height - 1) << 3;
}

static bool
is_in_middle (GfRect rect, int x, int y)
{
  return 2 * abs (2 * x + 1 - rect.width) < rect.width
         && 2 * abs (2 * y + 1 - rect.height) < rect.height;
}

/* Makes one border a source of background. A subject may run off the picture
 * there, so its colors are judged by those of the other three. */
static void
seed_border (GfTask *task, const GfSuperpixels *superpixels,
             const GfQuestion *question, int border, const GfImage *distances)
{
  const GfRect rect = distances->rect;
  const GfImage weight = gf_image_new (task, rect, 2, false);
  const GfImage asked = gf_image_new (task, rect, 1, false);
  const GfImage log_odds = gf_image_new (task, rect, 1, false);
  const float slope = question->is_boundless ? BORDER_SLOPE : BOX_SLOPE;
  const float even = question->is_boundless ? BORDER_ODDS : BOX_ODDS;

  GF_FOR_PIXELS (x, y, rect)
    {
      const float side = *gf_pixel (&question->sides, 0, x, y);
      const int borders = borders_at (rect, x, y);
      const bool is_free = gf_is_unknown (side);

      *gf_pixel (&asked, 0, x, y) = is_free && borders & border ? 0.5F : 0;
      *gf_pixel (&weight, 0, x, y)
          = is_free ? borders && !(borders & border) : side == 0;
      *gf_pixel (&weight, 1, x, y)
          = is_free ? is_in_middle (rect, x, y) : side * CERTAIN_SAMPLE;
    }
  gf_color_odds (task, superpixels, &asked, &weight, &log_odds);

  GF_FOR_PIXELS (x, y, rect)
    if (*gf_pixel (&asked, 0, x, y) > 0)
      *gf_pixel (distances, 0, x, y)
          = fminf (*gf_pixel (distances, 0, x, y),
                   slope * fmaxf (*gf_pixel (&log_odds, 0, x, y) - even, 0));
}

static GfImage
distances_to (GfTask *task, const GfSuperpixels *superpixels,
              const GfQuestion *question, float side)
{
  const GfImage distances = gf_image_new (task, question->sides.rect, 1, false);

  GF_FOR_PIXELS (x, y, distances.rect)
    *gf_pixel (&distances, 0, x, y)
        = *gf_pixel (&question->sides, 0, x, y) == side ? 0 : INFINITY;
  if (side == 0)
    for (int border = 1; border < 16; border *= 2)
      seed_border (task, superpixels, question, border, &distances);
  gf_geodesic_spread (&superpixels->steps, GF_TOLL, &distances);
  return distances;
}

GfImage
gf_flow (GfTask *task, const GfSuperpixels *superpixels,
         const GfQuestion *question)
{
  const GfImage to_back = distances_to (task, superpixels, question, 0);
  const GfImage to_front = distances_to (task, superpixels, question, 1);
  const GfImage flow = gf_image_new (task, to_back.rect, 1, false);

  GF_FOR_PIXELS (x, y, flow.rect)
    *gf_pixel (&flow, 0, x, y)
        = gf_is_unknown (*gf_pixel (&question->sides, 0, x, y))
              ? *gf_pixel (&to_back, 0, x, y)
              : INFINITY;

  const float to_subject
      = question->encloses
            ? LEAST_DISTANCE
                  + SUBJECT_DISTANCE
                        * gf_quantile (task, &flow, SUBJECT_QUANTILE)
            : FARTHEST;

  GF_FOR_PIXELS (x, y, flow.rect)
    {
      const float back = fminf (*gf_pixel (&to_back, 0, x, y), FARTHEST);
      const float front = fminf (*gf_pixel (&to_front, 0, x, y), to_subject);

      *gf_pixel (&flow, 0, x, y) = (back - front) / (back + front + 0.4F);
    }
  return flow;
}
