/* Telling where a mask is a finished matte.
 *
 * By I = αF + (1 - α)B, the photo changes across an edge just as a true matte
 * does, pixel for pixel. A mask that is merely near the edge, or was blurred,
 * shares only the overall slope. So along short lines across the mask's edge,
 * the steps of the two are correlated, less their means.
 *
 * Only a soft mask can be finished: a hard one at least needs antialiasing.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/prior/finished.h"

#include <stdlib.h>

#include "core/filter/patches.h"
#include "core/frame.h"
#include "core/slope.h"
#include "core/whiten.h"

/* A cell's side and the σ over which cells are pooled, in the overview. */
#define CELL 24
#define POOLING 30.0

/* Half a line's length is so many of the overview's units. */
#define HALF_LINE 2.7F
#define SHORTEST 4
#define LONGEST 24

/* A line starts from each pixel where the mask has at least this slope. */
#define LEAST_SLOPE 0.03F

/* A cell gets about so many lines for each pixel of its side, at most. */
#define MOST_LINES 6

/* The sum of the photo's squared steps that noise alone gives. */
#define NOISE 1e-4F

/* The squared correlations of a rough mask and of a finished one. */
#define ROUGH_FIT 0.25F
#define FINISHED_FIT 0.34F

/* The whole mask's fit counts as much as that nearby, but only up to this, so
 * that a rough stretch of a finished mask is still found. */
#define BEST_WHOLE_FIT 0.44

/* Where it is this low, a stretch fits only by chance. */
#define WHOLE_FROM 0.32F
#define WHOLE_TO 0.4F

/* The share of soft pixels on the edge of a hard mask, and of a soft one. */
#define HARD_SHARE 0.1F
#define SOFT_SHARE 0.3F

/* A stretch is so many half lines long. In a clean cut-out the color changes
 * about as much over the first as over the second: by these factors at most. */
#define RIM_REACHES 2
#define CLEAN_FACTOR 1.45F
#define RIMMED_FACTOR 1.8F

/* Decontamination leaves an edge this much smoother than that. */
#define SMOOTHER_EDGE 0.7

/* The sums for a cell. */
enum
{
  WEIGHT,
  SOFT,
  FIT,

  /* For where the photo turns transparent: the weight, and how much the color
   * changes over a first stretch inward and over a second. */
  BARE,
  RIM,
  BODY,
  SUMS
};

typedef struct
{
  const GfOverview *overview;
  const GfSource *photo, *mask; /* of the region alone */
  const GfSparse *sparse;
  GfPatches patches;
  GfImage sums;
  int reach;
} Judging;

/* Through a pixel, up the mask's slope. */
typedef struct
{
  int x, y, reach;
  float across, down;
} Line;

/* Sums over a line's steps, for one way to read the mask. */
typedef struct
{
  float sum, square, product[3];
} Steps;

static const float *
pixel_on (const GfImage *image, const Line *line, int place)
{
  const GfRect rect = image->rect;

  return gf_pixel (
      image, 0,
      gf_clamp (line->x + (int) rintf (line->across * (float) place), rect.x,
                rect.x + rect.width - 1),
      gf_clamp (line->y + (int) rintf (line->down * (float) place), rect.y,
                rect.y + rect.height - 1));
}

static void
add_step (Steps *steps, float step, const float *change)
{
  steps->sum += step;
  steps->square += step * step;
  for (int c = 0; c < 3; c++)
    steps->product[c] += step * change[c];
}

/* The share of the variance of `photo`'s steps that the mask's explain. */
static float
explained (const Steps *steps, const float *total, float variance, float count)
{
  float covariance[3];

  for (int c = 0; c < 3; c++)
    covariance[c] = steps->product[c] - steps->sum * total[c] / count;
  return GF_DOT (covariance, covariance)
         / ((steps->square - steps->sum * steps->sum / count + 1e-6F)
            * variance);
}

/* In a photo that has been decontaminated the colors jump where the matte
 * ends, and not where it falls. That tells as much. */
static float
fit_along (const GfImage *photo, const GfImage *mask, const Line *line)
{
  const int reach = line->reach;
  const float count = (float) (2 * reach);
  Steps falls = { 0 };
  Steps ends = { 0 };
  float total[3] = { 0 };
  float square = 0;
  float last[4] = { 0 };

  for (int t = -reach; t <= reach; t++)
    {
      const float *p = pixel_on (photo, line, t);
      const float color[3]
          = { p[0], p[photo->plane_stride], p[2 * photo->plane_stride] };
      const float change[3] = GF_MINUS (color, last);
      const float value = *pixel_on (mask, line, t);

      if (t > -reach)
        {
          add_step (&falls, value - last[3], change);
          add_step (&ends, (float) ((value > 0) - (last[3] > 0)), change);
          square += GF_DOT (change, change);
          for (int c = 0; c < 3; c++)
            total[c] += change[c];
        }
      for (int c = 0; c < 3; c++)
        last[c] = color[c];
      last[3] = value;
    }

  const float variance = square - GF_DOT (total, total) / count + NOISE;

  return fmaxf (explained (&falls, total, variance, count),
                explained (&ends, total, variance, count));
}

static float
distance_between (const float *a, const float *b)
{
  const float apart[3] = GF_MINUS (a, b);

  return sqrtf (GF_DOT (apart, apart));
}

/* A layer that is cut out already has no background to compare with. Either it
 * has a rim of the old one, or it is clean. */
static void
look_for_rim (const GfImage *photo, const Line *line, float weight, float *sums)
{
  const GfImage opacity = gf_image_alpha (photo);
  float colors[3][3];

  if (*pixel_on (&opacity, line, -line->reach) > 0.5F)
    return;

  for (int i = 0; i < 3; i++)
    for (int c = 0; c < 3; c++)
      colors[i][c] = pixel_on (
          photo, line, i * RIM_REACHES * line->reach)[c * photo->plane_stride];
  sums[BARE] += weight;
  sums[RIM] += weight * distance_between (colors[0], colors[1]);
  sums[BODY] += weight * distance_between (colors[1], colors[2]);
}

/* Whether a pixel is one of `count` that stands for the others. They lie on
 * slanted lines, alike in each quarter of the cell. */
static bool
is_sampled (GfRect cell, int x, int y, int count)
{
  const int across = abs (2 * (x - cell.x) + 1 - cell.width) / 2;
  const int down = abs (2 * (y - cell.y) + 1 - cell.height) / 2;

  return (across + down) % count == 0;
}

static int
count_slopes (const GfImage *mask, GfRect rect)
{
  int count = 0;

  GF_FOR_PIXELS (x, y, rect)
    count += gf_slope_at (mask, x, y) >= LEAST_SLOPE;
  return count;
}

static void
judge_cell (GfTask *task, int item, void *data)
{
  const Judging *judging = data;
  const GfRect cell = gf_nth_cell (judging->sums.rect, item, 1);
  const GfRect rect
      = gf_patch_pixels (&judging->patches, judging->mask->extent, cell);
  const GfRect around = gf_rect_grow (
      rect, (judging->photo->has_alpha ? 2 * RIM_REACHES : 1) * judging->reach,
      judging->mask->extent);

  if (!gf_is_open (gf_sparse_range (
          judging->sparse, gf_in_picture (judging->overview, rect), 1)))
    return;

  const GfImage mask = gf_read (task, judging->mask, around);
  const int sparseness
      = 1 + count_slopes (&mask, rect) / (MOST_LINES * rect.width);
  GfImage photo = { 0 };
  float sums[SUMS] = { 0 };

  GF_FOR_PIXELS (x, y, rect)
    {
      if (!is_sampled (rect, x, y, sparseness))
        continue;

      const GfSteps to = gf_steps_at (&mask, x, y, 1);
      const float *m = gf_pixel (&mask, 0, x, y);
      const float across = (m[to.right] - m[to.left]) / 2;
      const float down = (m[to.down] - m[to.up]) / 2;
      const float weight = across * across + down * down;

      if (weight < LEAST_SLOPE * LEAST_SLOPE)
        continue;
      sums[WEIGHT] += weight;
      if (!gf_is_unknown (*m))
        continue;
      if (!photo.data)
        {
          photo = gf_read_photo (task, judging->photo, around);
          if (judging->photo->has_alpha)
            gf_bleed (task, &photo);
        }

      const Line line = { x, y, judging->reach, across / sqrtf (weight),
                          down / sqrtf (weight) };

      sums[SOFT] += weight;
      sums[FIT] += weight * fit_along (&photo, &mask, &line);
      look_for_rim (&photo, &line, weight, sums);
    }
  for (int k = 0; k < SUMS; k++)
    *gf_pixel (&judging->sums, k, cell.x, cell.y)
        = (float) sparseness * sums[k];
}

static float
share_of (const double *sum, const double *whole)
{
  const double whole_fit = whole[FIT] / whole[SOFT];
  const double fit
      = (fmin (whole_fit, BEST_WHOLE_FIT) + sum[FIT] / sum[SOFT]) / 2;
  const double rim
      = (whole[RIM] + 0.01 * whole[SOFT]) / (whole[BODY] + 0.01 * whole[SOFT]);
  const float fits = gf_ramp ((float) fit, ROUGH_FIT, FINISHED_FIT)
                     * gf_ramp ((float) whole_fit, WHOLE_FROM, WHOLE_TO);
  const float is_clean = gf_ramp ((float) (sum[BARE] / sum[SOFT]), 0.2F, 0.5F)
                         * gf_ramp ((float) fmax (rim, SMOOTHER_EDGE / rim),
                                    RIMMED_FACTOR, CLEAN_FACTOR);

  return fmaxf (fits, is_clean)
         * gf_ramp ((float) (sum[SOFT] / sum[WEIGHT]), HARD_SHARE, SOFT_SHARE);
}

/* Each cell's share, from the sums around it and those of the whole mask.
 * Returns the latter's. */
static float
pool (GfTask *task, const GfImage *sums, double radius, const GfImage *shares)
{
  const GfImage nearby
      = gf_means (task, sums, NULL, GF_WINDOW_GAUSSIAN, radius);
  double whole[SUMS] = { 0 };

  GF_FOR_PIXELS (x, y, sums->rect)
    for (int k = 0; k < SUMS; k++)
      whole[k] += *gf_pixel (sums, k, x, y);

  GF_FOR_PIXELS (x, y, sums->rect)
    {
      double sum[SUMS];

      /* Far from any edge, a trace of the whole is all there is. */
      for (int k = 0; k < SUMS; k++)
        sum[k] = fmax (*gf_pixel (&nearby, k, x, y), 0) + 1e-6 * whole[k];
      *gf_pixel (shares, 0, x, y) = whole[SOFT] > 0 ? share_of (sum, whole) : 0;
    }
  return whole[SOFT] > 0 ? share_of (whole, whole) : 0;
}

float
gf_judge_finish (GfTask *task, const GfOverview *overview,
                 const GfSource *photo, const GfSparse *mask,
                 const GfImage *shares)
{
  const GfMark mark = gf_mark (task);
  const GfPatches patches = gf_patches (overview->extent, CELL);
  const GfImage cells = gf_image_new (task, patches.rect, 1, false);
  Judging judging = {
    overview,
    gf_cropped_source (task, photo, overview->region),
    gf_cropped_source (task, &mask->source, overview->region),
    mask,
    patches,
    gf_image_full (task, patches.rect, SUMS, 0),
    gf_clamp ((int) lroundf (HALF_LINE * overview->unit * overview->scale),
              SHORTEST, LONGEST),
  };

  gf_parallel (task, cells.rect.width * cells.rect.height, judge_cell,
               &judging);
  const float whole
      = pool (task, &judging.sums, sqrt (3) * POOLING / CELL, &cells);
  gf_resize (task, &patches.up, &cells, shares);
  gf_release (task, mark);
  return whole;
}
