/* A guess at α from a pixel's color alone.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/alpha/mixture.h"

#include <string.h>

#include "core/matting/alpha/kernels/mixture.h"
#include "core/matting/alpha/palette.h"
#include "core/matting/whiten.h"

enum
{
  /* Palettes are learned at the corners of cells this wide, and each pixel
   * blends the explanations of its four corners. */
  CELL = 24,

  MOST_EXPLANATIONS = GF_PALETTE_SIZE * (GF_PALETTE_SIZE + 2),
};

/* Variances that any color has beyond its cluster's: in each channel, and as a
 * share of the color itself, for light and shade. */
#define NOISE 2e-5F
#define SHADING 0.003F

/* 1 / the variance of an α that is uniform from 0 to 1. */
#define UNIFORM_PRECISION 12.0F

/* The likelihood of a color that no palette has. */
#define STRAY 0.05F

typedef struct
{
  GfExplanation *explanations; /* NULL far from the unknown pixels */
  int count;
} Corner;

typedef struct
{
  GfGrid grid;
  GfRect numbers; /* a corner has those of the cell to its lower right */
  Corner *corners;
} Mixture;

typedef struct
{
  const Mixture *mixture;
  const GfSamples *samples[2];
} Learning;

typedef struct
{
  const Mixture *mixture;
  GfRect cells;
  const GfImage *photo, *odds, *guess;
} Guessing;

/* Some unknown pixels of one cell. */
typedef struct
{
  int column, row;
  int x[GF_BATCH], y[GF_BATCH];
  GfBatch batch;
} Pixels;

static Corner *
corner_at (const Mixture *mixture, int column, int row)
{
  const GfRect all = mixture->numbers;

  return &mixture->corners[gf_clamp (row - all.y, 0, all.height - 1) * all.width
                           + gf_clamp (column - all.x, 0, all.width - 1)];
}

/* The blends of two clusters, with α from `alpha` to `alpha` + `range`. */
static GfExplanation
explain (const GfCluster *back, const GfCluster *front, float alpha,
         float range, float weight)
{
  GfExplanation e = { .alpha = alpha, .range = range };
  const float along[3] = GF_MINUS (front->mean, back->mean);
  float middle[3];
  float sigma[6];

  for (int c = 0; c < 3; c++)
    middle[c] = back->mean[c] + along[c] / 2;

  const float shading[6] = GF_OUTER (middle);

  for (int k = 0; k < 6; k++)
    sigma[k] = (back->covariance[k] + front->covariance[k]) / 2
               + SHADING * shading[k];
  GF_ADD_TO_DIAGONAL (sigma, NOISE);
  GF_WHITENING (float, e.whitening, sigma, gf_inverse_root);

  const float white_start[3] = GF_WHITEN (e.whitening, back->mean);
  const float white_along[3] = GF_WHITEN (e.whitening, along);
  const float squared_length = GF_DOT (white_along, white_along);

  for (int c = 0; c < 3; c++)
    {
      e.start[c] = white_start[c];
      e.along[c] = white_along[c];
      e.project[c] = white_along[c] / (squared_length + 1);
    }

  /* Where the two colors are too alike to tell, α tends to ½. The weight is
   * divided by the volume of color space that the explanation covers. */
  e.bias = 0.5F / (squared_length + 1);
  e.variance = range * range / (squared_length + UNIFORM_PRECISION);
  e.weight = weight * e.whitening[0] * e.whitening[2] * e.whitening[5]
             / (1 + 0.4F * sqrtf (squared_length));
  return e;
}

static void
learn_corner (GfTask *task, int item, void *data)
{
  const Learning *learning = data;
  const GfRect number = gf_nth_cell (learning->mixture->numbers, item, 1);
  const float x = (float) gf_axis_border (learning->mixture->grid.x, number.x);
  const float y = (float) gf_axis_border (learning->mixture->grid.y, number.y);
  Corner *corner = &learning->mixture->corners[item];
  GfPalette palettes[2];

  if (!corner->explanations)
    return;

  for (int side = 0; side < 2; side++)
    {
      palettes[side] = gf_palette_near (task, learning->samples[side], x, y);
      for (int k = 0; k < palettes[side].count; k++)
        {
          const GfCluster *pure = &palettes[side].clusters[k];

          corner->explanations[corner->count++]
              = explain (pure, pure, (float) side, 0, pure->weight);
        }
    }

  for (int b = 0; b < palettes[0].count; b++)
    for (int f = 0; f < palettes[1].count; f++)
      {
        const GfCluster *back = &palettes[0].clusters[b];
        const GfCluster *front = &palettes[1].clusters[f];

        corner->explanations[corner->count++]
            = explain (back, front, 0, 1, back->weight * front->weight);
      }
}

static bool
has_unknown (const GfImage *odds, GfRect rect)
{
  GF_FOR_PIXELS (x, y, rect)
    if (gf_is_unknown (*gf_pixel (odds, GF_CHANCE, x, y)))
      return true;
  return false;
}

static void
open_corners (GfTask *task, const Mixture *mixture, int column, int row)
{
  const GfRect four = { column, row, 2, 2 };

  GF_FOR_PIXELS (x, y, four)
    {
      Corner *corner = corner_at (mixture, x, y);

      if (!corner->explanations)
        corner->explanations
            = gf_alloc (task, MOST_EXPLANATIONS, sizeof (GfExplanation));
    }
}

/* Learns palettes all along the unknown pixels. */
static Mixture *
learn (GfTask *task, const GfImage *photo, const GfImage *weight,
       const GfImage *odds)
{
  const GfGrid grid = gf_grid (photo->rect, CELL);
  Mixture *mixture = gf_alloc (task, 1, sizeof *mixture);
  Learning learning = { mixture };
  const GfRect cells = gf_grid_cells (grid, odds->rect);
  const GfRect numbers
      = { cells.x, cells.y, cells.width + 1, cells.height + 1 };
  const int count = numbers.width * numbers.height;

  *mixture = (Mixture) { grid, numbers,
                         gf_alloc_zeros (task, count, sizeof (Corner)) };

  GF_FOR_PIXELS (column, row, cells)
    if (has_unknown (odds, gf_grid_pixels (grid, column, row, odds->rect)))
      open_corners (task, mixture, column, row);

  const GfMark mark = gf_mark (task);

  for (int side = 0; side < 2; side++)
    {
      const GfImage plane = gf_image_channels (weight, side, 1);

      learning.samples[side] = gf_samples_new (task, photo, &plane, grid);
    }

  gf_parallel (task, count, learn_corner, &learning);
  gf_release (task, mark);
  return mixture;
}

/* Adds one corner's explanations, with bilinear shares. */
static void
weigh_corner (const Guessing *guessing, Pixels *pixels, int column, int row)
{
  const GfGrid grid = guessing->mixture->grid;
  const Corner *corner = corner_at (guessing->mixture, column, row);
  const float x = (float) gf_axis_border (grid.x, column) - 0.5F;
  const float y = (float) gf_axis_border (grid.y, row) - 0.5F;
  const float across = (float) (1 / grid.x.side);
  const float down = (float) (1 / grid.y.side);
  GfBatch *batch = &pixels->batch;

  for (int i = 0; i < batch->count; i++)
    batch->share[i] = fabsf (1 - fabsf ((float) pixels->x[i] - x) * across)
                      * fabsf (1 - fabsf ((float) pixels->y[i] - y) * down);

  GF_PICK_KERNELS (gf_mixture_kernels)
      ->weigh (corner->explanations, corner->count, batch);
}

static void
guess_pixels (const Guessing *guessing, Pixels *pixels)
{
  const GfRect four = { pixels->column, pixels->row, 2, 2 };
  GfBatch *batch = &pixels->batch;

  memset (batch->sums, 0, sizeof batch->sums);
  GF_FOR_PIXELS (column, row, four)
    weigh_corner (guessing, pixels, column, row);

  for (int i = 0; i < batch->count; i++)
    {
      /* A color that nothing explains is left to the odds. */
      const float stray
          = STRAY * batch->chance[i]
            * *gf_pixel (guessing->odds, GF_STRAY, pixels->x[i], pixels->y[i]);
      const float total
          = batch->sums[0][i] + stray + STRAY * (1 - batch->chance[i]);
      const float mean = (batch->sums[1][i] + stray) / total;
      const float variance = (batch->sums[2][i] + stray) / total - mean * mean;

      *gf_pixel (guessing->guess, 0, pixels->x[i], pixels->y[i]) = mean;
      *gf_pixel (guessing->guess, 1, pixels->x[i], pixels->y[i])
          = variance > 0 ? variance : 0;
    }
  batch->count = 0;
}

static void
guess_cell (GfTask *task, int item, void *data)
{
  const Guessing *guessing = data;
  const GfImage *odds = guessing->odds;
  const GfRect cell = gf_nth_cell (guessing->cells, item, 1);
  const GfRect rect
      = gf_grid_pixels (guessing->mixture->grid, cell.x, cell.y, odds->rect);

  if (!has_unknown (odds, rect))
    return;

  Pixels *pixels = gf_alloc_zeros (task, 1, sizeof *pixels);
  GfBatch *batch = &pixels->batch;

  pixels->column = cell.x;
  pixels->row = cell.y;

  GF_FOR_PIXELS (x, y, rect)
    if (gf_is_unknown (*gf_pixel (odds, GF_CHANCE, x, y)))
      {
        const int i = batch->count++;

        pixels->x[i] = x;
        pixels->y[i] = y;
        batch->chance[i] = *gf_pixel (odds, GF_CHANCE, x, y);
        batch->softness[i] = *gf_pixel (odds, GF_SOFTNESS, x, y);
        for (int c = 0; c < 3; c++)
          batch->color[c][i] = *gf_pixel (guessing->photo, c, x, y);

        if (batch->count == GF_BATCH)
          guess_pixels (guessing, pixels);
      }
  guess_pixels (guessing, pixels);
}

void
gf_guess_by_color (GfTask *task, const GfImage *photo, const GfImage *weight,
                   const GfImage *odds, const GfImage *guess)
{
  const GfMark mark = gf_mark (task);
  const Mixture *mixture = learn (task, photo, weight, odds);
  const GfRect cells = gf_grid_cells (mixture->grid, odds->rect);
  Guessing guessing = { mixture, cells, photo, odds, guess };

  gf_image_fill (guess, 0);
  gf_parallel (task, cells.width * cells.height, guess_cell, &guessing);
  gf_release (task, mark);
}
