/* Rows of a map and their ranges, as loops that compilers vectorize.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/upsample/kernels/range.h"

#include "core/kernels/scalar.h"

#define STEEPNESS 10

GF_INLINE float
blend (GfBlendedRow row, int x)
{
  return row.upper[x] + row.share * (row.lower[x] - row.upper[x]);
}

static void
confine (float *restrict row, float scale, GfBlendedRow change,
         GfRangeRow range, int count)
{
  for (int x = 0; x < count; x++)
    row[x] = gf_between (row[x] + scale * blend (change, x),
                         blend (range.low, x), blend (range.high, x));
}

static void
harden (const float *soft, GfRangeRow range, float *restrict hard, int count)
{
  for (int x = 0; x < count; x++)
    {
      const float low = blend (range.low, x), high = blend (range.high, x);
      const float middle = (low + high) / 2;

      hard[x] = gf_between (middle + STEEPNESS * (soft[x] - middle), low, high);
    }
}

const GfRangeKernels GF_KERNELS (gf_range_kernels) = { confine, harden };
