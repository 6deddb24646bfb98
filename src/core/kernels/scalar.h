/* Functions of one float that have no branch and call no library, so that a
 * plain loop over them becomes vector code.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <float.h>
#include <math.h>

#include "core/kernels/simd.h"

/* These three give the bound for NaN; the last gives `low`. */
GF_INLINE float
gf_at_least (float value, float low)
{
  return value > low ? value : low;
}

GF_INLINE float
gf_at_most (float value, float high)
{
  return value < high ? value : high;
}

GF_INLINE float
gf_between (float value, float low, float high)
{
  return gf_at_most (gf_at_least (value, low), high);
}

GF_INLINE float
gf_finite_or (float value, float fallback)
{
  return fabsf (value) <= FLT_MAX ? value : fallback;
}

/* For values below 2²² in size: the sum has no bits left for a fraction. */
GF_INLINE float
gf_nearest_whole (float value)
{
  const float shifted = value + 0x1.8p23F;

  return shifted - 0x1.8p23F;
}

/* Within 1e-7 before rounding, for positive normal numbers. The value is split
 * into 2ᵉ m with m between √½ and √2, and ln m = 2 artanh t is a short series
 * in t = (m - 1) / (m + 1). */
GF_INLINE float
gf_log2 (float value)
{
  const int32_t root_of_half = 0x3f3504f3;
  int32_t bits;
  float m;

  memcpy (&bits, &value, sizeof bits);

  const int32_t exponent = (bits - root_of_half) >> 23;

  bits -= exponent * (1 << 23);
  memcpy (&m, &bits, sizeof m);

  const float t = (m - 1) / (m + 1);
  const float s = t * t;

  return (float) exponent
         + 2.88539008F * t * (1 + s * (1 / 3.0F + s * (1 / 5.0F + s / 7)));
}

/* Within 3e-7 of itself, for powers from -126 to 126, to which it clamps. The
 * power's fraction goes through Taylor's series. */
GF_INLINE float
gf_exp2 (float power)
{
  const float bounded = gf_between (power, -126, 126);
  const float whole = gf_nearest_whole (bounded);
  const float t = (bounded - whole) * 0.693147181F;
  const float tail = 1 / 24.0F + t * (1 / 120.0F + t * (1 / 720.0F));
  const int32_t bits = ((int32_t) whole + 127) * (1 << 23);
  float scale;

  memcpy (&scale, &bits, sizeof scale);
  return scale * (1 + t * (1 + t * (1 / 2.0F + t * (1 / 6.0F + t * tail))));
}
