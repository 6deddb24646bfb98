/* What the place of a superpixel says.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/segment/shape.h"

#include <math.h>

#include "core/distance.h"
#include "core/histogram.h"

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

/* A line of Keep only points at the subject, but a scribble shades it in. These
 * are the lengths of a line and of a scribble, over their spread. Within a
 * share of that spread around a scribble, the log odds fall by so much. */
#define LINE 4.0F
#define SCRIBBLE 7.0F
#define SCRIBBLE_REACH 0.7F
#define SCRIBBLE_ODDS 3.0F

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

/* The root mean square distance of Keep from its middle, and a little more. */
static float
spread_of_keep (const GfImage *sides)
{
  double count = 1e-6, across = 0, down = 0, squares = 0;

  GF_FOR_PIXELS (x, y, sides->rect)
    if (*gf_pixel (sides, 0, x, y) == 1)
      {
        count++;
        across += x;
        down += y;
        squares += x * x + y * y;
      }
  return 2
         + sqrt (fabs (squares - (across * across + down * down) / count)
                 / count);
}

static void
weigh_strokes (GfTask *task, const GfImage *sides, const GfImage *depths)
{
  const GfImage to_keep = gf_distance_to (task, sides, 1, 1);
  const float spread = spread_of_keep (sides);
  float rim = 0;

  /* Half of a stroke's rim is its length, whatever its width. */
  GF_FOR_PIXELS (x, y, sides->rect)
    rim += *gf_pixel (&to_keep, 0, x, y) == 1;

  const float fall = SCRIBBLE_ODDS * gf_ramp (rim / 2 / spread, LINE, SCRIBBLE);

  GF_FOR_PIXELS (x, y, sides->rect)
    {
      const float away = *gf_pixel (&to_keep, 0, x, y);
      float *value = gf_pixel (depths, 0, x, y);

      *value
          = STROKE_ODDS * (*value - CAUTION * away) / (*value + CAUTION * away)
            - fall * gf_ramp (away, 0, SCRIBBLE_REACH * spread);
    }
}

GfImage
gf_shape_odds (GfTask *task, const GfQuestion *question)
{
  const GfImage depths = depths_in (task, &question->sides);
  const float deep = FULL_DEPTH * gf_quantile (task, &depths, 0.9999) + 1e-3F;

  if (!question->encloses)
    weigh_strokes (task, &question->sides, &depths);
  else
    GF_FOR_PIXELS (x, y, depths.rect)
      {
        float *value = gf_pixel (&depths, 0, x, y);

        *value = ENCLOSED_ODDS
                 + (question->is_loop
                        ? DEPTH_ODDS * (2 * gf_ramp (*value, 0, deep) - 1)
                        : 0);
      }
  return depths;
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
