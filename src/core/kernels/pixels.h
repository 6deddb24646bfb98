/* Simple passes over a row of pixels. They touch exactly `count` of them.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <stdint.h>

#include "core/isa.h"

enum
{
  GF_MOST_TERMS = 4
};

/* A weighted sum of rows. */
typedef struct
{
  int terms;
  const float *rows[GF_MOST_TERMS];
  float weights[GF_MOST_TERMS];
} GfRowSum;

typedef struct
{
  /* The largest absolute value; NaN if there is a NaN. */
  float (*magnitude) (const float *row, int count);

  /* Whether every value lies between two bounds that are equal, or not
   * negative. -0 counts as below 0. */
  bool (*is_within) (const float *row, float low, float high, int count);

  /* Clamps to 0..1, and NaN to 0. */
  void (*clamp) (float *row, int count);

  /* sums += scale · values · weights, where NULL stands for ones. */
  void (*accumulate) (float *sums, const float *values, const float *weights,
                      float scale, int count);

  /* `row` may be one of the terms. */
  void (*sum) (const GfRowSum *sum, float *row, int count);

  /* Between 1 to 4 planes and interleaved pixels. Integers span 0..1, and are
   * rounded to nearest. */
  void (*unpack_u8) (const uint8_t *pixels, float *const *planes, int channels,
                     int count);
  void (*unpack_u16) (const uint16_t *pixels, float *const *planes,
                      int channels, int count);
  void (*unpack_float) (const float *pixels, float *const *planes, int channels,
                        int count);
  void (*pack_u8) (uint8_t *pixels, float *const *planes, int channels,
                   int count);
  void (*pack_u16) (uint16_t *pixels, float *const *planes, int channels,
                    int count);
  void (*pack_float) (float *pixels, float *const *planes, int channels,
                      int count);
} GfPixelKernels;

GF_DECLARE_KERNELS (GfPixelKernels, gf_pixel_kernels);
