/* What the place of a superpixel says.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/segment/shape.h"

#include <math.h>

#include "core/histogram.h"
#include "core/matting/distance.h"

/* The log odds in a box or a loop. In a loop they are so much lower at the rim,
 * and as much higher from the given share of its greatest depth on. */
#define ENCLOSED_ODDS (-0.4F)
#define DEPTH_ODDS 0.85F
#define FULL_DEPTH 0.5F

/* Where a loop runs off the picture, its rim counts as so many superpixels
 * beyond that. */
#define HIDDEN_RIM 12

/* The log odds right beside a stroke. People keep Remove further from the edge
 * than Keep, by this factor. */
#define STROKE_ODDS 2.4F
#define CAUTION 1.3F

/* A loop's gap is that which this share of the outline is within. Its subject
 * is expected from that depth on, and surely from twice that. Each round adds
 * so much to the log odds there, and takes as much from those at the rim,
 * within a share of the gap. */
#define GAP_SHARE 0.35
#define CLEARANCE 0.7F
#define URGE 1.0F

static GfImage
depths_in (GfTask *task, const GfImage *sides)
{
  const GfRect rect = sides->rect;
  const GfImage depths = gf_distance_to (task, sides, 0, 0);

  GF_FOR_PIXELS (x, y, rect)
    {
      const int to_border = gf_min (gf_min (x, rect.width - 1 - x),
                                    gf_min (y, rect.height - 1 - y));

      *gf_pixel (&depths, 0, x, y) = fminf (*gf_pixel (&depths, 0, x, y),
                                            (float) (to_border + HIDDEN_RIM));
    }
  return depths;
}

GfImage
gf_shape_odds (GfTask *task, const GfQuestion *question)
{
  const GfImage depths = depths_in (task, &question->sides);
  const GfImage log_odds = gf_distance_to (task, &question->sides, 1, 1);
  const float deep = FULL_DEPTH * gf_quantile (task, &depths, 0.9999) + 1e-3F;

  GF_FOR_PIXELS (x, y, depths.rect)
    {
      const float depth = *gf_pixel (&depths, 0, x, y);
      float *value = gf_pixel (&log_odds, 0, x, y);
      const float to_keep = CAUTION * *value;

      if (question->is_loop)
        *value
            = ENCLOSED_ODDS + DEPTH_ODDS * (2 * gf_ramp (depth, 0, deep) - 1);
      else if (question->encloses)
        *value = ENCLOSED_ODDS;
      else
        *value = STROKE_ODDS * (depth - to_keep) / (depth + to_keep);
    }
  return log_odds;
}

void
gf_fill_loop (GfTask *task, const GfQuestion *question, const GfImage *labels,
              const GfImage *log_odds)
{
  const GfImage depths = depths_in (task, &question->sides);
  const GfImage outline = gf_distance_to (task, labels, 0, 0);

  GF_FOR_PIXELS (x, y, outline.rect)
    *gf_pixel (&outline, 0, x, y) = *gf_pixel (&outline, 0, x, y) == 1
                                        ? *gf_pixel (&depths, 0, x, y)
                                        : INFINITY;

  const float from = gf_quantile (task, &outline, GAP_SHARE);

  GF_FOR_PIXELS (x, y, outline.rect)
    {
      const float depth = *gf_pixel (&depths, 0, x, y);

      *gf_pixel (log_odds, 0, x, y)
          += URGE
             * (gf_ramp (depth, from, 2 * from + 1)
                - gf_ramp (depth, CLEARANCE * from + 1, 0));
    }
}
