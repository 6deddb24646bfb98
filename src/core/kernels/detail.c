/* What is done with a row's detail, as loops that compilers vectorize.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/kernels/detail.h"

#include "core/kernels/scalar.h"

static void
boost (const float *restrict input, float *restrict base, float amount,
       int count)
{
  /* Starting from the input makes an amount of 1 exact. */
  for (int x = 0; x < count; x++)
    {
      const float value = gf_finite_or (input[x], base[x]);

      base[x] = value + (amount - 1) * (value - base[x]);
    }
}

/* The number of steps is odd, so ½ falls between two of them. Neutral detail
 * is always the upper one, 128 of 255: left to rounding, it would speckle. */
static void
split_in_steps (float *restrict input, float *restrict base, float steps,
                int count)
{
  const float neutral = (steps + 1) / 2;

  for (int x = 0; x < count; x++)
    {
      const float value = steps * gf_finite_or (input[x], base[x]);
      const float near = gf_between (steps * base[x], value + neutral - steps,
                                     value + neutral);
      const float stored = gf_nearest_whole (gf_between (near, 0, steps));

      base[x] = stored / steps;
      input[x] = (value - stored + neutral) / steps;
    }
}

static void
split (float *restrict input, float *restrict base, float steps, int count)
{
  if (steps > 0)
    split_in_steps (input, base, steps, count);
  else
    for (int x = 0; x < count; x++)
      input[x] = gf_finite_or (input[x], base[x]) - base[x] + 0.5F;
}

const GfDetailKernels GF_KERNELS (gf_detail_kernels) = { boost, split };
