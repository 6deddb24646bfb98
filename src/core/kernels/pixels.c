/* Simple passes over a row of pixels, as loops that compilers vectorize.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/kernels/pixels.h"

#include <stddef.h>

#include "core/kernels/simd.h"

/* Maxima that are kept apart, so that none waits for another. */
#define CHAINS (4 * VF_LANES)

/* Floats that are not negative are ordered as their bits are, with NaN last. */
GF_INLINE int32_t
bits_of (float value)
{
  int32_t bits;

  memcpy (&bits, &value, sizeof bits);
  return bits;
}

static float
magnitude (const float *row, int count)
{
  int32_t largest = 0;
  float result;

  for (int x = 0; x < count; x++)
    {
      const int32_t bits = bits_of (row[x]) & INT32_MAX;

      largest = bits > largest ? bits : largest;
    }
  memcpy (&result, &largest, sizeof result);
  return result;
}

GF_INLINE uint32_t
greater (uint32_t a, uint32_t b)
{
  return a > b ? a : b;
}

static bool
is_within (const float *row, float low, float high, int count)
{
  const uint32_t least = bits_of (low);
  uint32_t farthest[CHAINS] = { 0 };
  uint32_t most = 0;
  int x = 0;

  /* Whatever lies below `low` wraps around to a huge distance. */
  for (; x + CHAINS <= count; x += CHAINS)
    for (int i = 0; i < CHAINS; i++)
      farthest[i] = greater (farthest[i], bits_of (row[x + i]) - least);
  for (int i = 0; i < CHAINS; i++)
    most = greater (most, farthest[i]);
  for (; x < count; x++)
    most = greater (most, bits_of (row[x]) - least);
  return most <= bits_of (high) - least;
}

GF_INLINE float
clamped (float value)
{
  const float positive = value > 0 ? value : 0;

  return positive < 1 ? positive : 1;
}

static void
clamp (float *row, int count)
{
  for (int x = 0; x < count; x++)
    row[x] = clamped (row[x]);
}

static void
accumulate (float *restrict sums, const float *values, const float *weights,
            float scale, int count)
{
  for (int x = 0; x < count; x++)
    sums[x] += scale * (values ? values[x] : 1) * (weights ? weights[x] : 1);
}

GF_INLINE void
sum_terms (const int terms, const GfRowSum of, float *row, int count)
{
  GF_INDEPENDENT for (int x = 0; x < count; x++)
  {
    float total = of.weights[0] * of.rows[0][x];

    for (int n = 1; n < terms; n++)
      total += of.weights[n] * of.rows[n][x];
    row[x] = total;
  }
}

static void
sum (const GfRowSum *of, float *row, int count)
{
  GF_UNROLL for (int terms = 1; terms <= GF_MOST_TERMS;
                 terms++) if (terms == of->terms)
      sum_terms (terms, *of, row, count);
}

/* Exactly byte / 255, as a division gives it. One product with the inverse
 * would round twice. */
GF_INLINE float
from_byte (float byte)
{
  const float head = 0x1.01p-8F;

  return byte * head + byte * (float) (1 / 255.0 - head);
}

/* Defines name() with a loop of its own for each number of channels, in which
 * `statement` moves one value between `pixel` and `plane`. */
/* NOLINTBEGIN(bugprone-macro-parentheses): these arguments are declared. */
#define DEFINE_MOVE(name, type, statement)                                  \
  GF_INLINE void name##_fixed (type *restrict pixels, float *const *planes, \
                               const int channels, int count)               \
  {                                                                         \
    float *rows[4];                                                         \
                                                                            \
    memcpy (rows, planes, channels * sizeof *rows);                         \
    GF_INDEPENDENT for (ptrdiff_t x = 0; x < count; x++)                    \
    {                                                                       \
      GF_UNROLL for (int c = 0; c < channels; c++)                          \
      {                                                                     \
        type *pixel = &pixels[x * channels + c];                            \
        float *plane = &rows[c][x];                                         \
                                                                            \
        statement;                                                          \
      }                                                                     \
    }                                                                       \
  }                                                                         \
                                                                            \
  static void name (type *pixels, float *const *planes, int channels,       \
                    int count)                                              \
  {                                                                         \
    GF_UNROLL for (int fixed = 1; fixed <= 4; fixed++)                      \
    {                                                                       \
      if (channels == fixed)                                                \
        name##_fixed (pixels, planes, fixed, count);                        \
    }                                                                       \
  }
/* NOLINTEND(bugprone-macro-parentheses) */

DEFINE_MOVE (unpack_u8, const uint8_t, *plane = from_byte (*pixel))
DEFINE_MOVE (unpack_u16, const uint16_t, *plane = (float) *pixel / 65535)
DEFINE_MOVE (unpack_float, const float, *plane = *pixel)
DEFINE_MOVE (pack_u8, uint8_t,
             *pixel = (uint8_t) (int) (clamped (*plane) * 255 + 0.5F))
DEFINE_MOVE (pack_u16, uint16_t,
             *pixel = (uint16_t) (int) (clamped (*plane) * 65535 + 0.5F))
DEFINE_MOVE (pack_float, float, *pixel = *plane)

const GfPixelKernels GF_KERNELS (gf_pixel_kernels) = {
  .magnitude = magnitude,
  .is_within = is_within,
  .clamp = clamp,
  .accumulate = accumulate,
  .sum = sum,
  .unpack_u8 = unpack_u8,
  .unpack_u16 = unpack_u16,
  .unpack_float = unpack_float,
  .pack_u8 = pack_u8,
  .pack_u16 = pack_u16,
  .pack_float = pack_float,
};
