/* A guess at α from a pixel's color alone.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/alpha/mixture.h"

#include <string.h>

#include "core/matting/alpha/kernels/mixture.h"
#include "core/matting/alpha/palette.h"
#include "core/whiten.h"

enum
{
  /* Palettes are learned at the corners of patches this wide, and each pixel
   * blends the explanations of its four corners. */
  PATCH = 24,

  MOST_EXPLANATIONS = GF_PALETTE_SIZE * (GF_PALETTE_SIZE + 2),
};

/* Variances that any color has beyond its cluster's: in each channel, as a
 * share of the color itself, for light and shade, and as a share of a bow. */
#define NOISE 2e-5F
#define SHADING 0.003F
#define BOWING 0.5F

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
  const GfImage *photo, *odds, *guess;
  GfPatches patches;
  GfRect numbers; /* a corner has those of the patch to its lower right */
  Corner *corners;
  const GfSamples *samples[2];
} Mixture;

/* Some unknown pixels of one patch. */
typedef struct
{
  GfRect corners;
  int x[GF_BATCH], y[GF_BATCH];
  GfBatch batch;
} Pixels;

/* A lens mixes light, so on the photo's curve its blends bow away from the line
 * between two colors: orange fur before a blue sky turns lavender. This is that
 * bow at the middle, for a gamma of 2. */
static void
find_bow (const float *middle, const float *along, float *bow)
{
  for (int c = 0; c < 3; c++)
    bow[c] = sqrtf (middle[c] * middle[c] + along[c] * along[c] / 4)
             - fabsf (middle[c]);

  const float lengthwise
      = GF_DOT (bow, along) / (GF_DOT (along, along) + 1e-9F);

  for (int c = 0; c < 3; c++)
    bow[c] -= lengthwise * along[c];
}

/* The blends of two clusters, with α from `alpha` to `alpha` + `range`. */
static GfExplanation
explain (const GfCluster *back, const GfCluster *front, float alpha,
         float range, float weight)
{
  GfExplanation e = { .alpha = alpha, .range = range };
  const float along[3] = GF_MINUS (front->mean, back->mean);
  float middle[3], bow[3];
  float sigma[6];

  for (int c = 0; c < 3; c++)
    middle[c] = back->mean[c] + along[c] / 2;
  find_bow (middle, along, bow);

  const float shading[6] = GF_OUTER (middle);
  const float bowing[6] = GF_OUTER (bow);

  for (int k = 0; k < 6; k++)
    sigma[k] = (back->covariance[k] + front->covariance[k]) / 2
               + SHADING * shading[k] + BOWING * bowing[k];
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
  const Mixture *mixture = data;
  const GfRect number = gf_nth_cell (mixture->numbers, item, 1);
  const GfRect all = mixture->patches.rect;
  const float x = (float) number.x / (float) all.width
                  * (float) mixture->photo->rect.width;
  const float y = (float) number.y / (float) all.height
                  * (float) mixture->photo->rect.height;
  Corner *corner = &mixture->corners[item];
  GfPalette palettes[2];

  if (!corner->explanations)
    return;

  for (int side = 0; side < 2; side++)
    {
      palettes[side] = gf_palette_near (task, mixture->samples[side], x, y);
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

/* Makes room for palettes all along the unknown pixels. */
static void
open_corners (GfTask *task, const Mixture *mixture, GfRect patch)
{
  const GfRect four = { patch.x, patch.y, 2, 2 };

  if (has_unknown (mixture->odds, gf_patch_pixels (&mixture->patches,
                                                   mixture->odds->rect, patch)))
    GF_FOR_PIXELS (x, y, four)
      {
        Corner *corner = &mixture->corners[y * mixture->numbers.width + x];

        if (!corner->explanations)
          corner->explanations
              = gf_alloc (task, MOST_EXPLANATIONS, sizeof (GfExplanation));
      }
}

/* Adds one corner's explanations, with bilinear shares. */
static void
weigh_corner (const Mixture *mixture, Pixels *pixels, int column, int row)
{
  const Corner *corner
      = &mixture->corners[row * mixture->numbers.width + column];
  const GfResizing up = mixture->patches.up;
  const float across = (float) up.from.width / (float) up.to.width;
  const float down = (float) up.from.height / (float) up.to.height;
  GfBatch *batch = &pixels->batch;

  for (int i = 0; i < batch->count; i++)
    batch->share[i]
        = fabsf (
              1
              - fabsf (((float) pixels->x[i] + 0.5F) * across - (float) column))
          * fabsf (
              1 - fabsf (((float) pixels->y[i] + 0.5F) * down - (float) row));

  GF_PICK_KERNELS (gf_mixture_kernels)
      ->weigh (corner->explanations, corner->count, batch);
}

static void
guess_pixels (const Mixture *mixture, Pixels *pixels)
{
  GfBatch *batch = &pixels->batch;

  memset (batch->sums, 0, sizeof batch->sums);
  GF_FOR_PIXELS (column, row, pixels->corners)
    weigh_corner (mixture, pixels, column, row);

  for (int i = 0; i < batch->count; i++)
    {
      /* A color that nothing explains is left to the odds. */
      const float stray
          = STRAY * batch->chance[i]
            * *gf_pixel (mixture->odds, GF_STRAY, pixels->x[i], pixels->y[i]);
      const float total
          = batch->sums[0][i] + stray + STRAY * (1 - batch->chance[i]);
      const float mean = (batch->sums[1][i] + stray) / total;
      const float variance = (batch->sums[2][i] + stray) / total - mean * mean;

      *gf_pixel (mixture->guess, 0, pixels->x[i], pixels->y[i]) = mean;
      *gf_pixel (mixture->guess, 1, pixels->x[i], pixels->y[i])
          = variance > 0 ? variance : 0;
    }
  batch->count = 0;
}

static void
guess_patch (GfTask *task, int item, void *data)
{
  const Mixture *mixture = data;
  const GfImage *odds = mixture->odds;
  const GfRect patch = gf_nth_cell (mixture->patches.rect, item, 1);
  const GfRect rect = gf_patch_pixels (&mixture->patches, odds->rect, patch);

  if (!has_unknown (odds, rect))
    return;

  Pixels *pixels = gf_alloc_zeros (task, 1, sizeof *pixels);
  GfBatch *batch = &pixels->batch;

  pixels->corners = (GfRect) { patch.x, patch.y, 2, 2 };
  GF_FOR_PIXELS (x, y, rect)
    if (gf_is_unknown (*gf_pixel (odds, GF_CHANCE, x, y)))
      {
        const int i = batch->count++;

        pixels->x[i] = x;
        pixels->y[i] = y;
        batch->chance[i] = *gf_pixel (odds, GF_CHANCE, x, y);
        batch->softness[i] = *gf_pixel (odds, GF_SOFTNESS, x, y);
        for (int c = 0; c < 3; c++)
          batch->color[c][i] = *gf_pixel (mixture->photo, c, x, y);

        if (batch->count == GF_BATCH)
          guess_pixels (mixture, pixels);
      }
  guess_pixels (mixture, pixels);
}

void
gf_guess_by_color (GfTask *task, const GfImage *photo, const GfImage *weight,
                   const GfImage *odds, const GfImage *guess)
{
  const GfMark mark = gf_mark (task);
  const GfPatches patches = gf_patches (photo->rect, PATCH);
  const GfRect numbers
      = { 0, 0, patches.rect.width + 1, patches.rect.height + 1 };
  const int corners = numbers.width * numbers.height;
  const int count = patches.rect.width * patches.rect.height;
  Mixture mixture
      = { photo,   odds,    guess,
          patches, numbers, gf_alloc_zeros (task, corners, sizeof (Corner)) };

  for (int i = 0; i < count; i++)
    open_corners (task, &mixture, gf_nth_cell (patches.rect, i, 1));
  for (int side = 0; side < 2; side++)
    {
      const GfImage plane = gf_image_channels (weight, side, 1);

      mixture.samples[side] = gf_samples_new (task, photo, &plane, &patches);
    }

  gf_image_fill (guess, 0);
  gf_parallel (task, corners, learn_corner, &mixture);
  gf_parallel (task, count, guess_patch, &mixture);
  gf_release (task, mark);
}
