/* Changes to a finished matte's edge.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/finish/adjust.h"

#include <math.h>

#include "core/filter/mean.h"
#include "core/filter/window.h"
#include "core/mask.h"
#include "core/matting/finish/smooth.h"

/* The share of a soft edge's values that a full shift takes away. */
#define DEEPEST_CUT 0.8

#define STEEPEST_SLOPE 1e4

static double
feather_radius (const GfAdjustment *adjustment)
{
  return adjustment->feather * sqrt (3);
}

static double
shift_distance (const GfAdjustment *adjustment)
{
  return fabs (adjustment->shift) * adjustment->distance;
}

int
gf_adjustment_reach (const GfAdjustment *adjustment)
{
  const int steps = (int) ceil (shift_distance (adjustment))
                    + gf_smoothing_reach (adjustment->smooth);

  if (adjustment->feather == 0)
    return steps;
  return steps
         + gf_cascade_reach (
             gf_cascade (GF_WINDOW_GAUSSIAN, feather_radius (adjustment), 1));
}

/* Takes each pixel `share` of the way to its greatest neighbor, or with a
 * `sign` of -1 to its least. A diagonal one is √2 away, and so counts for less.
 */
static void
spread (const GfImage *from, float sign, float share, const GfImage *to)
{
  GF_FOR_PIXELS (x, y, from->rect)
    {
      const GfRect around
          = gf_rect_grow ((GfRect) { x, y, 1, 1 }, 1, from->rect);
      const float value = *gf_pixel (from, 0, x, y);
      float most = 0;

      GF_FOR_PIXELS (u, v, around)
        {
          const float slope = sign * (*gf_pixel (from, 0, u, v) - value)
                              * (u != x && v != y ? 0.7071F : 1);

          most = slope > most ? slope : most;
        }
      *gf_pixel (to, 0, x, y) = value + sign * share * most;
    }
}

/* Multiplies each value's distance from `pivot`. */
static void
steepen (const GfImage *matte, float pivot, double slope)
{
  if (slope == 1)
    return;

  GF_FOR_PIXELS (x, y, matte->rect)
    {
      float *value = gf_pixel (matte, 0, x, y);

      *value = gf_coverage (pivot + (*value - pivot) * (float) slope);
    }
}

/* Levels move a soft edge by a share of its width, and take the faintest hair
 * first. They cannot move a hard edge, so the matte also grows or shrinks. */
static void
shift_edge (GfTask *task, const GfAdjustment *adjustment, GfImage *matte)
{
  const double distance = shift_distance (adjustment);
  const bool outward = adjustment->shift > 0;
  GfImage spare = gf_image_new (task, matte->rect, 1, false);

  steepen (matte, !outward, 1 / (1 - DEEPEST_CUT * fabs (adjustment->shift)));
  for (int step = 0; step < distance; step++)
    {
      const GfImage before = *matte;

      spread (&before, outward ? 1 : -1, (float) fmin (distance - step, 1),
              &spare);
      *matte = spare;
      spare = before;
    }
}

GfImage
gf_adjust_matte (GfTask *task, const GfAdjustment *adjustment,
                 const GfImage *matte)
{
  GfImage result = gf_image_new (task, matte->rect, 1, false);

  if (adjustment->smooth > 0)
    gf_smooth_outline (task, adjustment->smooth, matte);
  if (adjustment->feather > 0)
    gf_mean (task, matte, GF_WINDOW_GAUSSIAN, feather_radius (adjustment),
             &result);
  else
    gf_image_copy (matte, &result);

  shift_edge (task, adjustment, &result);
  steepen (&result, 0.5F,
           1 / fmax (1 - adjustment->contrast, 1 / STEEPEST_SLOPE));
  return result;
}
