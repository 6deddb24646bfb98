/* The colors that one side of an edge has near a point.
 *
 * Pixels are summed into a color histogram for each patch, and a
 * palette clusters the bins of those histograms. So every pixel counts, nothing
 * is drawn at random, and a palette costs little.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/alpha/palette.h"

#include <math.h>

#include "core/whiten.h"

enum
{
  LEVELS = 12, /* of a histogram, in each channel */
  BINS = LEVELS * LEVELS * LEVELS,
  ROUNDS = 2, /* of Lloyd's k-means */
};

/* Beyond this many pixels, a sample's weight falls with the fifth power of its
 * distance. */
#define NEAR 7

/* Keeps the borders of the bins off the levels of 8 bits, or rounding would
 * decide which bin those fall in. */
#define NUDGE (1 / 170.0F)

/* A bin with less of the weight than this is left out, and a patch with less
 * than a tenth of that. */
#define LEAST_SHARE 1e-4

/* Sums of 1, of I and of I Iᵀ, padded to whole vectors. */
enum
{
  WEIGHT,
  COLOR,
  OUTER = COLOR + 3,
  MOMENTS = 12,
};

typedef struct
{
  float of[MOMENTS];
} Moments;

/* The bins that a patch has pixels in. */
typedef struct
{
  float x, y, mass;
  int first, count;
} Histogram;

struct GfSamples
{
  Histogram *histograms;
  int histogram_count;

  /* The entries of all histograms. Bins are numbered as they turn up. */
  Moments *moments;
  int *bins;
  int entry_count, bin_count;

  int number[BINS]; /* 1 + a bin's number, or 0 */
  int entry[BINS];  /* 1 + its latest entry, by number */
};

/* A bin, as a point to be clustered. */
typedef struct
{
  const Moments *moments;
  float color[3];
  float distance; /* squared, to the nearest cluster */
  int nearest;
} Point;

static inline void
add_moments (Moments *restrict sum, const Moments *restrict term, float weight)
{
  for (int k = 0; k < MOMENTS; k++)
    sum->of[k] += weight * term->of[k];
}

/* The sums for a color, in the histogram whose entries start at `first`. */
static Moments *
find_entry (GfSamples *samples, int first, const float *color)
{
  int bin = 0;

  for (int c = 0; c < 3; c++)
    bin = bin * LEVELS
          + gf_clamp ((int) (color[c] * LEVELS + NUDGE), 0, LEVELS - 1);

  if (!samples->number[bin])
    samples->number[bin] = ++samples->bin_count;
  bin = samples->number[bin] - 1;

  if (samples->entry[bin] <= first)
    {
      samples->moments[samples->entry_count] = (Moments) { 0 };
      samples->bins[samples->entry_count] = bin;
      samples->entry[bin] = ++samples->entry_count;
    }
  return &samples->moments[samples->entry[bin] - 1];
}

static void
count_colors (GfSamples *samples, const GfImage *photo, const GfImage *weights,
              GfRect rect)
{
  const int first = samples->entry_count;
  double total = 0;
  double center[2] = { 0 };

  GF_FOR_PIXELS (x, y, rect)
    {
      const float weight = *gf_pixel (weights, 0, x, y);

      if (weight == 0)
        continue;

      const float i[3] = GF_COLOR_AT (photo, x, y);
      const float o[6] = GF_OUTER (i);
      const Moments pixel
          = { { 1, i[0], i[1], i[2], o[0], o[1], o[2], o[3], o[4], o[5] } };

      add_moments (find_entry (samples, first, i), &pixel, weight);
      total += weight;
      center[0] += weight * (x + 0.5);
      center[1] += weight * (y + 0.5);
    }

  if (total > 0)
    samples->histograms[samples->histogram_count++]
        = (Histogram) { (float) (center[0] / total),
                        (float) (center[1] / total), (float) total, first,
                        samples->entry_count - first };
}

GfSamples *
gf_samples_new (GfTask *task, const GfImage *photo, const GfImage *weight,
                const GfPatches *patches)
{
  GfSamples *samples = gf_alloc_zeros (task, 1, sizeof *samples);
  const int count = patches->rect.width * patches->rect.height;
  size_t pixels = 0;

  GF_FOR_PIXELS (x, y, weight->rect)
    pixels += *gf_pixel (weight, 0, x, y) != 0;

  /* At worst each pixel has an entry of its own. */
  samples->moments = gf_alloc (task, pixels, sizeof *samples->moments);
  samples->bins = gf_alloc (task, pixels, sizeof *samples->bins);
  samples->histograms = gf_alloc (task, count, sizeof *samples->histograms);
  for (int i = 0; i < count; i++)
    count_colors (samples, photo, weight,
                  gf_patch_pixels (patches, photo->rect,
                                   gf_nth_cell (patches->rect, i, 1)));
  return samples;
}

static float
nearness (const Histogram *histogram, float x, float y)
{
  const float square = (histogram->x - x) * (histogram->x - x)
                       + (histogram->y - y) * (histogram->y - y);
  const float share = 1 / (1 + square / (NEAR * NEAR));

  return share * share * sqrtf (share);
}

/* Fills `points` with the bins that matter at (x, y), and counts them. */
static int
gather (GfTask *task, const GfSamples *samples, float x, float y, Point *points)
{
  Moments *bins = gf_alloc_zeros (task, samples->bin_count, sizeof *bins);
  const Histogram *end = samples->histograms + samples->histogram_count;
  float total = 0;
  int count = 0;

  for (const Histogram *at = samples->histograms; at < end; at++)
    total += at->mass * nearness (at, x, y);
  for (const Histogram *at = samples->histograms; at < end; at++)
    {
      const float weight = nearness (at, x, y);

      if (at->mass * weight > LEAST_SHARE / 10 * total)
        for (int i = at->first; i < at->first + at->count; i++)
          add_moments (&bins[samples->bins[i]], &samples->moments[i], weight);
    }

  for (const Moments *bin = bins; bin < bins + samples->bin_count; bin++)
    if (bin->of[WEIGHT] > LEAST_SHARE * total)
      {
        points[count] = (Point) { .moments = bin };
        for (int c = 0; c < 3; c++)
          points[count].color[c] = bin->of[COLOR + c] / bin->of[WEIGHT];
        count++;
      }
  return count;
}

/* Gives cluster `k` the points that are nearer to it than to those before. */
static void
assign (Point *points, int count, const float *center, int k)
{
  for (Point *point = points; point < points + count; point++)
    {
      const float offset[3] = GF_MINUS (point->color, center);
      const float distance = GF_DOT (offset, offset);

      if (k == 0 || distance < point->distance)
        {
          point->nearest = k;
          point->distance = distance;
        }
    }
}

/* Sets the palette to the statistics of each cluster that has points. */
static void
describe (const Point *points, int count, GfPalette *palette)
{
  Moments sums[GF_PALETTE_SIZE] = { 0 };
  float total = 0;

  for (const Point *point = points; point < points + count; point++)
    {
      add_moments (&sums[point->nearest], point->moments, 1);
      total += point->moments->of[WEIGHT];
    }

  palette->count = 0;
  for (const Moments *sum = sums; sum < sums + GF_PALETTE_SIZE; sum++)
    if (sum->of[WEIGHT] > 0)
      {
        GfCluster *cluster = &palette->clusters[palette->count++];

        for (int c = 0; c < 3; c++)
          cluster->mean[c] = sum->of[COLOR + c] / sum->of[WEIGHT];

        const float outer[6] = GF_OUTER (cluster->mean);

        for (int k = 0; k < 6; k++)
          cluster->covariance[k]
              = sum->of[OUTER + k] / sum->of[WEIGHT] - outer[k];
        cluster->weight = sum->of[WEIGHT] / total;
      }
}

/* The point that the clusters so far serve worst. Its weight counts for little,
 * since a rare color is worth a cluster if it is like no other. */
static const Point *
worst_served (const Point *points, int count)
{
  const Point *worst = points;
  float most = 0;

  for (const Point *point = points; point < points + count; point++)
    {
      const float need
          = point->distance * point->distance * point->moments->of[WEIGHT];

      if (need > most)
        {
          most = need;
          worst = point;
        }
    }
  return worst;
}

GfPalette
gf_palette_near (GfTask *task, const GfSamples *samples, float x, float y)
{
  Point *points = gf_alloc (task, samples->bin_count, sizeof *points);
  const int count = gather (task, samples, x, y, points);
  GfPalette palette = { 0 };

  if (count == 0)
    return palette;

  describe (points, count, &palette);
  assign (points, count, palette.clusters[0].mean, 0);
  for (int k = 1; k < GF_PALETTE_SIZE; k++)
    assign (points, count, worst_served (points, count)->color, k);
  describe (points, count, &palette);

  for (int round = 0; round < ROUNDS; round++)
    {
      for (int k = 0; k < palette.count; k++)
        assign (points, count, palette.clusters[k].mean, k);
      describe (points, count, &palette);
    }
  return palette;
}
