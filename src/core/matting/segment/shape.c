/* What the place of a superpixel says.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/segment/shape.h"

#include <math.h>

#include "core/matting/distance.h"
#include "core/matting/segment/geodesic.h"
#include "core/matting/segment/parts.h"
#include "core/matting/sparse.h"

/* The log odds at an enclosure's rim are minus this, and are this from the
 * given share of its greatest depth on. */
#define DEPTH_ODDS 0.9F
#define FULL_DEPTH 0.6F

/* Where an enclosure runs off the picture, its rim counts as so many
 * superpixels beyond that. */
#define UNSEEN_RIM 10

/* The log odds right beside a stroke. */
#define STROKE_ODDS 3.0F

/* What each round adds to the log odds of a part that should not be empty. */
#define URGE 1.5F

/* The share of a box's width that is usual beside the subject, and too much. */
#define USUAL_GAP 0.12F
#define WIDE_GAP 0.22F

/* A loop's gap is that which this share of the outline is within. Its subject
 * is expected from so many times that depth on, and surely from twice that. */
#define GAP_SHARE 0.3
#define GAPS 1.5F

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
                                            (float) (to_border + UNSEEN_RIM));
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
      const float to_keep = *value;

      if (question->encloses == question->is_boundless)
        *value = 0;
      else if (question->encloses)
        *value = DEPTH_ODDS * (2 * gf_ramp (depth, 0, deep) - 1);
      else
        *value = STROKE_ODDS * (depth - to_keep) / (depth + to_keep);
    }
  return log_odds;
}

/* How badly the subject falls short, on the side where `place` lies beyond it.
 */
static float
shortfall (int place, int drawn, int drawn_count, int found, int found_count)
{
  const int gap = place < found ? found - drawn
                  : place >= found + found_count
                      ? drawn + drawn_count - found - found_count
                      : 0;

  return gf_ramp ((float) gap / (float) drawn_count, USUAL_GAP, WIDE_GAP);
}

/* A subject comes near all four sides (Lempitsky and others, 2009). */
static void
reach_sides (const GfImage *sides, const GfImage *labels,
             const GfImage *log_odds)
{
  const GfRect drawn = gf_bounds_above (sides, 0);
  const GfRect found = gf_bounds_above (labels, 0);

  GF_FOR_PIXELS (x, y, drawn)
    *gf_pixel (log_odds, 0, x, y)
        += URGE
           * fmaxf (
               shortfall (x, drawn.x, drawn.width, found.x, found.width),
               shortfall (y, drawn.y, drawn.height, found.y, found.height));
}

/* A loop keeps about one distance from its subject, so what lies much deeper
 * than most of the outline belongs to that. */
static void
fill_loop (GfTask *task, const GfImage *sides, const GfImage *labels,
           const GfImage *log_odds)
{
  const GfImage depths = depths_in (task, sides);
  const GfImage outline = gf_distance_to (task, labels, 0, 0);

  GF_FOR_PIXELS (x, y, outline.rect)
    *gf_pixel (&outline, 0, x, y) = *gf_pixel (&outline, 0, x, y) == 1
                                        ? *gf_pixel (&depths, 0, x, y)
                                        : INFINITY;

  const float from = GAPS * gf_quantile (task, &outline, GAP_SHARE);

  GF_FOR_PIXELS (x, y, outline.rect)
    *gf_pixel (log_odds, 0, x, y)
        += URGE * gf_ramp (*gf_pixel (&depths, 0, x, y), from, 2 * from + 1);
}

void
gf_urge_to_fill (GfTask *task, const GfQuestion *question,
                 const GfImage *labels, const GfImage *log_odds)
{
  if (!question->encloses || question->is_boundless)
    return;

  reach_sides (&question->sides, labels, log_odds);
  if (question->is_loop)
    fill_loop (task, &question->sides, labels, log_odds);
}
