/* From the cells of a bilateral grid to the pixels, with a pixel in each lane.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/bilateral/kernels/slice.h"

#include "core/bilateral/kernels/bell.h"
#include "core/kernels/scalar.h"

/* 2^-(LOG2_OF_ROOT_E · d²) = exp (-d² / 2) */
#define LOG2_OF_ROOT_E 0.72134752F

/* In d², which makes it 4.1σ. */
#define CUTOFF 12.0F

/* Keeps 0 / 0 out of a pixel that nothing reaches. */
#define LEAST_MASS 1e-30F

enum
{
  WAYS = GF_STRIP_WIDTH / VF_LANES,
};

/* One value for each pixel of a slice. */
typedef vf Plane[GF_SLICE_ROWS * WAYS];

/* The box around each column's colors, by its middle and half its sides. */
typedef struct
{
  vf middle[3][WAYS], reach[3][WAYS];
} Boxes;

static void
locate (const GfColorRange *range, const GfImage *colors, int y, uint64_t *keys,
        const GfImage *offsets)
{
  const int count = colors->rect.width;

  memset (keys, 0, count * sizeof *keys);
  for (int c = 0; c < range->channels; c++)
    {
      const float side = range->sides[c];
      const float inverse = 1 / side;
      const float *row = gf_row (colors, c, y);
      float *offset = gf_row (offsets, c, y);

      GF_INDEPENDENT for (int x = 0; x < count; x++)
      {
        const float place = gf_between (row[x] * inverse, 1 - GF_MIDDLE_BIN,
                                        GF_MIDDLE_BIN - 1);
        const float bin = gf_nearest_whole (place);

        offset[x] = side * (place - bin);
        keys[x]
            = keys[x] << GF_KEY_BITS | (uint32_t) ((int) bin + GF_MIDDLE_BIN);
      }
    }
}

static void
spread (const GfShare *shares, int count, GfLayer *const *layers,
        const float (*weights)[GF_STRIP_WIDTH], int upper, int lower,
        int channels)
{
  for (const GfShare *share = shares; share < shares + count; share++)
    {
      GfLayer *layer = layers[share->bin];
      vf left[WAYS], right[WAYS];

      GF_EACH (k, WAYS)
        {
          left[k] = vf_load (weights[share->column] + k * VF_LANES);
          right[k] = vf_load (weights[share->column + 1] + k * VF_LANES);
        }

      GF_EACH (m, GF_MOMENTS)
        GF_EACH (i, m < GF_COLOR + channels ? 2 : 0)
          {
            const float at_left = share->corners[m][2 * i];
            const float at_right = share->corners[m][2 * i + 1];
            float *sums = layer->rows[i ? lower : upper][m];

            GF_EACH (k, WAYS)
              vf_store (sums + k * VF_LANES, vf_load (sums + k * VF_LANES)
                                                 + at_left * left[k]
                                                 + at_right * right[k]);
          }
    }
}

/* Copies the slice's colors. Their boxes are larger by half a bin, so that a
 * bin's center can stand for it. */
GF_INLINE Boxes
load_colors (const int channels, const GfColorRange *range,
             const GfImage *image, Plane *colors)
{
  vf low[3][WAYS], high[3][WAYS];
  Boxes boxes;

  GF_EACH (c, channels)
    GF_EACH (k, WAYS)
      {
        low[c][k] = vf_splat (FLT_MAX);
        high[c][k] = vf_splat (-FLT_MAX);
      }

  for (int y = 0; y < image->rect.height; y++)
    GF_EACH (c, channels)
      GF_EACH (k, WAYS)
        {
          const vf color
              = vf_load (gf_row (image, c, image->rect.y + y) + k * VF_LANES);

          colors[c][y * WAYS + k] = color;
          low[c][k] = vf_min (low[c][k], color);
          high[c][k] = vf_max (high[c][k], color);
        }

  GF_EACH (c, channels)
    GF_EACH (k, WAYS)
      {
        boxes.middle[c][k] = (high[c][k] + low[c][k]) / 2;
        boxes.reach[c][k] = (high[c][k] - low[c][k] + range->sides[c]) / 2;
      }
  return boxes;
}

/* Whether the bin is too far from every box to have any weight there, if
 * `sharpness` is the least that its squared steps can count for. */
GF_INLINE bool
is_out_of_reach (const int channels, const Boxes *boxes, const GfLayer *layer,
                 const float *sharpness)
{
  vi is_far = ~(vi) { 0 };

  GF_EACH (k, WAYS)
    {
      vf room = vf_splat (CUTOFF);

      GF_EACH (c, channels)
        {
          const vf step
              = vf_max (vf_abs (boxes->middle[c][k] - layer->center[c])
                            - boxes->reach[c][k],
                        vf_splat (0));

          room -= sharpness[c] * step * step;
        }
      is_far &= room <= 0;
    }
  return vi_all (is_far);
}

GF_INLINE void
blur_down (const int channels, const GfLayer *layer, const GfSlice *slice,
           Plane *moments)
{
  GF_EACH (m, GF_COLOR + channels)
    {
      vf nodes[GF_TAPS][WAYS];

      GF_EACH (t, GF_TAPS)
        GF_EACH (k, WAYS)
          nodes[t][k] = vf_load (layer->rows[slice->rows[t]][m] + k * VF_LANES);

      for (int y = 0; y < slice->colors.rect.height; y++)
        {
          vf sums[WAYS];

          GF_EACH (k, WAYS)
            sums[k] = slice->taps[y][0] * nodes[0][k];
          GF_EACH (t, GF_TAPS - 1)
            GF_EACH (k, WAYS)
              sums[k] += slice->taps[y][t + 1] * nodes[t + 1][k];
          GF_EACH (k, WAYS)
            moments[m][y * WAYS + k] = sums[k];
        }
    }
}

/* Turns a bin's moments into its term for `count` vectors of pixels: the mass
 * into the height of its Gaussian, the squares into the room that their
 * distance leaves, and the colors into the shifts to its value. */
GF_INLINE void
find_terms (const int channels, float inverse_variance, const GfLayer *layer,
            Plane *colors, int count, Plane *moments)
{
  const float center[]
      = { layer->center[0], layer->center[1], layer->center[2] };

  for (int i = 0; i < count; i++)
    {
      const vf share = 1 / (moments[GF_MASS][i] + LEAST_MASS);
      const vf mean = moments[GF_COLOR][i] * share;
      const vf variance = moments[GF_SQUARES][i] * share - mean * mean;

      /* σ / √(σ² + variance), for any that a bin can have. */
      const vf height
          = 1
            + variance
                  * (0.22F * inverse_variance * inverse_variance * variance
                     - 0.48F * inverse_variance);
      vf square = { 0 };

      GF_EACH (c, channels)
        {
          const vf apart
              = colors[c][i] - center[c] - moments[GF_COLOR + c][i] * share;
          const vf shift = c == 0 ? height * apart * height : apart;

          moments[GF_COLOR + c][i] = shift;
          square = c == 0 ? shift * apart : square + shift * apart;
        }
      moments[GF_SQUARES][i]
          = CUTOFF - LOG2_OF_ROOT_E * inverse_variance * square;
      moments[GF_MASS][i] *= height;
    }
}

/* The sums are of weights, and then of weighted shifts. */
GF_INLINE void
add_terms (const int channels, Plane *terms, int count, Plane *sums)
{
  for (int i = 0; i < count; i += WAYS)
    {
      vf weights[WAYS];

      weigh_room (WAYS, &terms[GF_SQUARES][i], weights);
      GF_EACH (k, WAYS)
        {
          const vf weight = weights[k] * terms[GF_MASS][i + k];

          sums[0][i + k] += weight;
          GF_EACH (c, channels)
            sums[1 + c][i + k] += weight * terms[GF_COLOR + c][i + k];
        }
    }
}

/* A term is a long chain of steps that wait for each other, so each of its
 * three stages is taken for all pixels before the next. */
GF_INLINE void
slice_as (const int channels, const GfColorRange *range, GfLayer *const *layers,
          int count, const GfSlice slice)
{
  const GfRect rect = slice.shifts.rect;
  const int vectors = rect.height * WAYS;
  const float inverse_variance = 1 / (range->sigma * range->sigma);
  const float full = LOG2_OF_ROOT_E * inverse_variance;
  const float widest = inverse_variance * range->sides[0] * range->sides[0] / 4;
  const float sharpness[3] = { full / (1 + widest), full, full };
  Plane colors[3], moments[GF_MOMENTS], sums[1 + 3];
  const Boxes boxes = load_colors (channels, range, &slice.colors, colors);

  GF_EACH (k, 1 + channels)
    memset (sums[k], 0, vectors * sizeof (vf));
  for (int i = 0; i < count; i++)
    if (!is_out_of_reach (channels, &boxes, layers[i], sharpness))
      {
        blur_down (channels, layers[i], &slice, moments);
        find_terms (channels, inverse_variance, layers[i], colors, vectors,
                    moments);
        add_terms (channels, moments, vectors, sums);
      }

  for (int y = 0; y < rect.height; y++)
    GF_EACH (k, WAYS)
      {
        const vf share = 1 / (sums[0][y * WAYS + k] + LEAST_MASS);

        GF_EACH (c, channels)
          vf_store (gf_row (&slice.shifts, c, rect.y + y) + k * VF_LANES,
                    share * sums[1 + c][y * WAYS + k]);
      }
}

static void
slice (const GfColorRange *range, GfLayer *const *layers, int count,
       const GfSlice *rows)
{
  if (range->channels == 3)
    slice_as (3, range, layers, count, *rows);
  else
    slice_as (1, range, layers, count, *rows);
}

const GfSliceKernels GF_KERNELS (gf_slice_kernels) = { locate, spread, slice };
