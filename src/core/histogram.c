/* Quantiles of a whole picture. Positive floats are ordered as their bits are,
 * so a value's leading bits name its bin.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/histogram.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum
{
  IGNORED_BITS = 16,
  BINS = 0x7f800000 >> IGNORED_BITS, /* up to infinity */
  OPAQUE_WEIGHT = 1 << 16,
  BLOCK_WIDTH = 512,
  BLOCK_HEIGHT = 64,
};

/* Each share of the rows is counted into bins of its own. */
typedef struct
{
  const GfSource *source;
  int shares;
  uint64_t *weights;
} Census;

static uint32_t
bin_of (float value)
{
  uint32_t bits;

  memcpy (&bits, &value, sizeof bits);
  return bits >> IGNORED_BITS;
}

static double
start_of (uint32_t bin)
{
  const uint32_t bits = bin << IGNORED_BITS;
  float value;

  memcpy (&value, &bits, sizeof value);
  return bin < BINS ? value : FLT_MAX;
}

static uint32_t
weight_of (float alpha)
{
  return alpha >= 1  ? OPAQUE_WEIGHT
         : alpha > 0 ? (uint32_t) (alpha * OPAQUE_WEIGHT)
                     : 0;
}

static void
count_block (const GfImage *block, uint64_t *weights)
{
  const GfRect rect = block->rect;

  for (int y = rect.y; y < rect.y + rect.height; y++)
    {
      const float *values = gf_row (block, 0, y);
      const float *alpha = gf_alpha_row (block, y);

      for (int x = 0; x < rect.width; x++)
        if (values[x] > 0 && values[x] <= FLT_MAX)
          weights[bin_of (values[x])]
              += alpha ? weight_of (alpha[x]) : OPAQUE_WEIGHT;
    }
}

static void
count_share (GfTask *task, int share, void *data)
{
  const Census *census = data;
  const GfRect extent = census->source->extent;

  for (int y = share * BLOCK_HEIGHT; y < extent.height;
       y += census->shares * BLOCK_HEIGHT)
    for (int x = 0; x < extent.width; x += BLOCK_WIDTH)
      {
        const GfMark mark = gf_mark (task);
        const GfRect rect
            = { extent.x + x, extent.y + y, BLOCK_WIDTH, BLOCK_HEIGHT };
        const GfImage block
            = gf_read (task, census->source, gf_rect_intersect (rect, extent));

        count_block (&block, census->weights + (size_t) share * BINS);
        gf_release (task, mark);
        gf_checkpoint (task);
      }
}

GfHistogram
gf_histogram (GfTask *task, const GfSource *source)
{
  GfHistogram all = { gf_alloc_zeros (task, BINS, sizeof (uint64_t)), 0 };
  const GfMark mark = gf_mark (task);
  Census census = { source, gf_threads (task), NULL };

  census.weights
      = gf_alloc_zeros (task, census.shares, BINS * sizeof (uint64_t));
  gf_parallel (task, census.shares, count_share, &census);

  for (size_t i = 0; i < (size_t) census.shares * BINS; i++)
    {
      all.weights[i % BINS] += census.weights[i];
      all.total += census.weights[i];
    }
  gf_release (task, mark);
  return all;
}

double
gf_histogram_quantile (const GfHistogram *histogram, double fraction)
{
  double left = fraction * (double) histogram->total;

  for (uint32_t bin = 0; bin < BINS; bin++)
    {
      const double weight = (double) histogram->weights[bin];

      if (weight > 0 && left <= weight)
        return start_of (bin)
               + (start_of (bin + 1) - start_of (bin)) * left / weight;
      left -= weight;
    }
  return 0;
}

static int
compare (const void *a, const void *b)
{
  return (*(const float *) a > *(const float *) b)
         - (*(const float *) a < *(const float *) b);
}

float
gf_quantile (GfTask *task, const GfImage *values, double share)
{
  const GfMark mark = gf_mark (task);
  float *list = gf_alloc_zeros (
      task, (size_t) values->rect.width * values->rect.height + 1,
      sizeof *list);
  size_t count = 0;

  GF_FOR_PIXELS (x, y, values->rect)
    if (isfinite (*gf_pixel (values, 0, x, y)))
      list[count++] = *gf_pixel (values, 0, x, y);
  qsort (list, count, sizeof *list, compare);

  const float quantile = list[(size_t) (share * (double) count)];

  gf_release (task, mark);
  return quantile;
}
