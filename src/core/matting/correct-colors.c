/* Odds by color, from a histogram whose bins suit the samples.
 *
 * A stroke has few colors, and the picture around it has many. Gaussian models
 * would fit the stroke far more tightly, and so claim every color that the two
 * share. Here the clusters only part the colors into bins, by the nearest one
 * and by shells around it, and both sets are counted in the same bins.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/correct-colors.h"

#include <math.h>

#include "core/matting/alpha/palette.h"
#include "core/matting/whiten.h"

enum
{
  SHELLS = 4,
  BINS = 2 * GF_PALETTE_SIZE * SHELLS,
};

/* Variances that any color has beyond its cluster's: in each channel, and as a
 * share of the color itself, for light and shade. */
#define NOISE 6e-5F
#define SHADING 0.003F

/* A share of the samples that tells nothing. */
#define RARE 0.002

/* The channels of `best` are the least cost so far, and the bin that has it. */
static void
offer_cluster (const GfImage *photo, GfCluster cluster, int number,
               const GfImage *best)
{
  const GfRect rect = photo->rect;
  const float shading[6] = GF_OUTER (cluster.mean);
  float whitening[6];

  for (int k = 0; k < 6; k++)
    cluster.covariance[k] += SHADING * shading[k];
  GF_ADD_TO_DIAGONAL (cluster.covariance, NOISE);
  GF_WHITENING (float, whitening, cluster.covariance, gf_inverse_root);

  const float volume = -2 * logf (whitening[0] * whitening[2] * whitening[5]);

  for (int y = rect.y; y < rect.y + rect.height; y++)
    {
      const float *red = gf_row (photo, 0, y);
      const float *green = gf_row (photo, 1, y);
      const float *blue = gf_row (photo, 2, y);
      float *restrict cost = gf_row (best, 0, y);
      float *restrict bin = gf_row (best, 1, y);

      for (int x = 0; x < rect.width; x++)
        {
          const float color[3] = { red[x], green[x], blue[x] };
          const float offset[3] = GF_MINUS (color, cluster.mean);
          const float white[3] = GF_WHITEN (whitening, offset);
          const float square = GF_DOT (white, white);
          const int shell = (square > 3) + (square > 8) + (square > 18);
          const bool is_best = square + volume < cost[x];

          bin[x] = is_best ? (float) (number * SHELLS + shell) : bin[x];
          cost[x] = is_best ? square + volume : cost[x];
        }
    }
}

static GfPalette
palette_of (GfTask *task, const GfImage *photo, const GfImage *weight)
{
  const GfRect rect = photo->rect;
  const double side = rect.width + rect.height;
  const GfGrid one_cell = { { rect.x + rect.width / 2.0, side },
                            { rect.y + rect.height / 2.0, side } };
  const GfMark mark = gf_mark (task);
  const GfPalette palette
      = gf_palette_near (task, gf_samples_new (task, photo, weight, one_cell),
                         (float) one_cell.x.center, (float) one_cell.y.center);

  gf_release (task, mark);
  return palette;
}

GfImage
gf_color_odds (GfTask *task, const GfImage *photo, const GfImage *weight)
{
  const GfImage best = gf_image_new (task, photo->rect, 2, false);
  const GfImage cost = gf_image_channels (&best, 0, 1);
  const GfImage bins = gf_image_channels (&best, 1, 1);
  double counts[2][BINS] = { 0 };
  double totals[2] = { 1e-20, 1e-20 };
  float odds[BINS];

  gf_image_fill (&cost, INFINITY);
  gf_image_fill (&bins, 0);
  for (int set = 0; set < 2; set++)
    {
      const GfImage plane = gf_image_channels (weight, set, 1);
      const GfPalette palette = palette_of (task, photo, &plane);

      for (int k = 0; k < palette.count; k++)
        offer_cluster (photo, palette.clusters[k], set * GF_PALETTE_SIZE + k,
                       &best);
    }

  for (int set = 0; set < 2; set++)
    GF_FOR_PIXELS (x, y, photo->rect)
      {
        const float count = *gf_pixel (weight, set, x, y);

        counts[set][(int) *gf_pixel (&bins, 0, x, y)] += count;
        totals[set] += count;
      }
  for (int bin = 0; bin < BINS; bin++)
    odds[bin] = (float) log ((counts[1][bin] / totals[1] + RARE)
                             / (counts[0][bin] / totals[0] + RARE));

  GF_FOR_PIXELS (x, y, photo->rect)
    *gf_pixel (&bins, 0, x, y) = odds[(int) *gf_pixel (&bins, 0, x, y)];
  return bins;
}
