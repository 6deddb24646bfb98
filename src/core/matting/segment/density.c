/* Kernel densities of color.
 *
 * The kernel is Cauchy's, cubed. Its heavy tail lets the nearer side win a
 * color that neither has.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/segment/density.h"

#include <math.h>

#include "core/mask.h"

/* The kernel's width. */
#define WIDTH 3.4F

/* A density that says nothing, and the most that a color can say. */
#define LEAST_DENSITY 2.5e-5F
#define MOST_ODDS 4.7F

/* A color that neither side has is so many times as likely the subject's, since
 * a background is seen more fully. */
#define STRAY 4

enum
{
  BATCH = 64,
  FEATURES = GF_SUPERPIXEL_FEATURES,
};

typedef struct
{
  float feature[FEATURES][BATCH];
  float density[2][BATCH];
  float *log_odds[BATCH];
  int count;
} Queries;

typedef struct
{
  float feature[FEATURES];
  float weight[2];
} Sample;

typedef struct
{
  Queries *batches;
  Sample *samples;
  int sample_count;
} Estimation;

static void
estimate_batch (GfTask *task, int item, void *data)
{
  const Estimation *estimation = data;
  Queries batch = estimation->batches[item];

  for (int n = 0; n < estimation->sample_count; n++)
    {
      const Sample sample = estimation->samples[n];

      for (int i = 0; i < BATCH; i++)
        {
          float d[FEATURES];

          for (int c = 0; c < FEATURES; c++)
            d[c] = batch.feature[c][i] - sample.feature[c];

          const float spread
              = 1 + d[0] * d[0] + d[1] * d[1] + d[2] * d[2] + d[3] * d[3];
          const float kernel = 1 / (spread * spread * spread);

          batch.density[0][i] += sample.weight[0] * kernel;
          batch.density[1][i] += sample.weight[1] * kernel;
        }
    }

  for (int i = 0; i < batch.count; i++)
    *batch.log_odds[i]
        = fmaxf (fminf (logf ((batch.density[1][i] + STRAY * LEAST_DENSITY)
                              / (batch.density[0][i] + LEAST_DENSITY)),
                        MOST_ODDS),
                 -MOST_ODDS);
}

void
gf_color_odds (GfTask *task, const GfSuperpixels *superpixels,
               const GfImage *sides, const GfImage *weight,
               const GfImage *log_odds)
{
  const GfMark mark = gf_mark (task);
  const GfRect rect = sides->rect;
  const int count = rect.width * rect.height;
  Estimation estimation
      = { gf_alloc_zeros (task, count / BATCH + 1, sizeof (Queries)),
          gf_alloc (task, count, sizeof (Sample)) };
  double totals[2] = { 1e-9, 1e-9 };
  int unknown = 0;

  for (int side = 0; side < 2; side++)
    GF_FOR_PIXELS (x, y, rect)
      totals[side] += *gf_pixel (weight, side, x, y);

  GF_FOR_PIXELS (x, y, rect)
    {
      Sample sample;

      for (int c = 0; c < FEATURES; c++)
        sample.feature[c] = *gf_pixel (&superpixels->colors, c, x, y) / WIDTH;
      for (int side = 0; side < 2; side++)
        sample.weight[side]
            = (float) (*gf_pixel (weight, side, x, y) / totals[side]);
      if (sample.weight[0] + sample.weight[1] > 0)
        estimation.samples[estimation.sample_count++] = sample;

      *gf_pixel (log_odds, 0, x, y) = 0;
      if (gf_is_unknown (*gf_pixel (sides, 0, x, y)))
        {
          Queries *batch = &estimation.batches[unknown++ / BATCH];

          for (int c = 0; c < FEATURES; c++)
            batch->feature[c][batch->count] = sample.feature[c];
          batch->log_odds[batch->count++] = gf_pixel (log_odds, 0, x, y);
        }
    }
  gf_parallel (task, gf_ceil_div (unknown, BATCH), estimate_batch, &estimation);
  gf_release (task, mark);
}
