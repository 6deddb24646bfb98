/* Exact Euclidean distances, down the columns and then along the rows
 * (Felzenszwalb and Huttenlocher, "Distance transforms of sampled functions").
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/distance.h"

#include <math.h>

#include "core/erode.h"

/* The parabola (x - apex)² + height, which is the lowest from `start` on. */
typedef struct
{
  double apex, height, start;
} Parabola;

static void
scan_columns (const GfImage *mask, float low, float high,
              const GfImage *distance)
{
  const GfRect rect = mask->rect;
  const float none = (float) (rect.width + rect.height);

  for (int y = rect.y; y < rect.y + rect.height; y++)
    {
      const float *value = gf_row (mask, 0, y);
      float *row = gf_row (distance, 0, y);

      for (int x = 0; x < rect.width; x++)
        row[x] = value[x] >= low && value[x] <= high ? 0
                 : y > rect.y ? row[x - distance->stride] + 1
                              : none;
    }

  for (int y = rect.y + rect.height - 2; y >= rect.y; y--)
    {
      const float *below = gf_row (distance, 0, y + 1);
      float *row = gf_row (distance, 0, y);

      for (int x = 0; x < rect.width; x++)
        row[x] = below[x] + 1 < row[x] ? below[x] + 1 : row[x];
    }
}

static double
crossing (Parabola a, Parabola b)
{
  return ((b.height - a.height) / (b.apex - a.apex) + a.apex + b.apex) / 2;
}

static void
scan_row (float *row, int width, Parabola *envelope)
{
  int last = 0;

  envelope[0] = (Parabola) { 0, (double) row[0] * row[0], -INFINITY };
  for (int x = 1; x < width; x++)
    {
      Parabola next = { x, (double) row[x] * row[x], 0 };

      next.start = crossing (envelope[last], next);
      while (last > 0 && next.start <= envelope[last].start)
        next.start = crossing (envelope[--last], next);
      envelope[++last] = next;
    }

  for (int x = width - 1; x >= 0; x--)
    {
      while (last > 0 && envelope[last].start > x)
        last--;

      const double along = x - envelope[last].apex;

      row[x] = sqrtf ((float) (along * along + envelope[last].height));
    }
}

GfImage
gf_distance_to (GfTask *task, const GfImage *mask, float low, float high)
{
  const GfRect rect = mask->rect;
  const GfImage distance = gf_image_new (task, rect, 1, false);
  Parabola *envelope = gf_alloc (task, rect.width, sizeof *envelope);

  scan_columns (mask, low, high, &distance);
  for (int y = rect.y; y < rect.y + rect.height; y++)
    scan_row (gf_row (&distance, 0, y), rect.width, envelope);
  return distance;
}

GfImage
gf_signed_distance (GfTask *task, const GfImage *sides, float half)
{
  const GfImage offsets = gf_image_new (task, sides->rect, 1, false);
  const GfMark mark = gf_mark (task);
  const GfImage to_back
      = gf_distance_to (task, sides, -1, nextafterf (half, -1));
  const GfImage to_front = gf_distance_to (task, sides, half, 2);

  GF_FOR_PIXELS (x, y, sides->rect)
    {
      const float distance
          = *gf_pixel (&to_back, 0, x, y) - *gf_pixel (&to_front, 0, x, y);

      *gf_pixel (&offsets, 0, x, y) = distance - copysignf (0.5F, distance);
    }
  gf_release (task, mark);
  return offsets;
}

/* The middle of a thin part is as far from the edge as it can be. */
GfImage
gf_depth_in_parts (GfTask *task, const GfImage *offsets, int least)
{
  const GfImage depth = gf_dilate (task, offsets, least);
  const GfMark mark = gf_mark (task);
  const GfImage lowest = gf_erode (task, offsets, least);

  GF_FOR_PIXELS (x, y, offsets->rect)
    {
      const float offset = *gf_pixel (offsets, 0, x, y);
      float *value = gf_pixel (&depth, 0, x, y);
      const float deepest = offset > 0 ? *value : -*gf_pixel (&lowest, 0, x, y);

      *value = deepest > 0 && deepest < (float) least
                   ? offset * (float) least / deepest
                   : offset;
    }
  gf_release (task, mark);
  return depth;
}
