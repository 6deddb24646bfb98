/* Exact Euclidean distances, down the columns and then along the rows
 * (Felzenszwalb and Huttenlocher, "Distance transforms of sampled functions").
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/distance.h"

#include <math.h>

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
