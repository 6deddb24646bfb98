/* When running sums may be 32-bit integers, and in which units. The arithmetic
 * itself is in kernels/sums-in-integers.h.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <stdint.h>

#include "core/filter/strip.h"

/* A product of two 8-bit values is a whole number of these steps. */
#define GF_BYTE_STEPS (255.0F * 255)

/* The steps in a value of 1, and the bits that a column's sum then loses on its
 * way into a window's. */
typedef struct
{
  double moment_steps, coefficient_steps;
  int moment_shift, coefficient_shift;
} GfUnits;

/* Whether the result is within the filter's tolerance for any opaque pixels
 * from 0 to 1. It holds for direct sums of floats too. */
bool gf_fixed_point_suits (const GfStrip *strip);

/* Whether it is within 1e-4 for any opaque 8-bit pixels, with GF_IN_BYTES. */
bool gf_bytes_suit (const GfStrip *strip);

/* For the strip's arithmetic, and windows of this size. */
GfUnits gf_fixed_point_units (const GfStrip *strip, int width, int height);

/* What the sum of column x starts from. These offsets are spread evenly over
 * the bits that are lost, so in a flat area the columns' errors cancel. */
static inline uint32_t
gf_fixed_point_dither (int x, int shift)
{
  const uint32_t golden_ratio = 0x9e3779b9;

  return (uint32_t) x * golden_ratio >> (32 - shift);
}
