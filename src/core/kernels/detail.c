/* What is done with a row's detail, as loops that compilers vectorize.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/kernels/detail.h"

#include "core/kernels/scalar.h"

/* Added before a ratio is taken, since that of two blacks is mere noise. The
 * ambient photo is the darker one. */
#define AMBIENT_PEDESTAL 0.01F
#define FLASH_PEDESTAL 0.025F

/* A little under ½, which leaves room for rounding. */
#define MOST_DETAIL 0.46F

static void
boost (const float *restrict input, float *restrict base, float amount,
       float threshold, int count)
{
  /* Starting from the input makes an amount of 1 exact. */
  for (int x = 0; x < count; x++)
    {
      const float value = gf_finite_or (input[x], base[x]);
      const float detail = value - base[x];

      base[x] = value
                + (amount - 1)
                      * (detail - gf_between (detail, -threshold, threshold));
    }
}

static void
drop_color (const float *const input[3], float *const base[3], int count)
{
  static const float luma[3] = { 0.2126F, 0.7152F, 0.0722F };

  for (int x = 0; x < count; x++)
    {
      float detail = 0;

      for (int c = 0; c < 3; c++)
        detail += luma[c] * gf_finite_or (input[c][x] - base[c][x], 0);
      for (int c = 0; c < 3; c++)
        base[c][x] = gf_finite_or (input[c][x] - detail, base[c][x]);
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
      const float near
          = gf_between (steps * base[x], value - MOST_DETAIL * steps,
                        value + MOST_DETAIL * steps);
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

static void
compare (const float *restrict ambient, const float *restrict flash,
         float *restrict ratio, int count)
{
  /* 0 times a bad value is NaN, which gives the pixel no weight. */
  for (int x = 0; x < count; x++)
    ratio[x] = gf_log2 ((gf_between (ambient[x], 0, 1e6F) + AMBIENT_PEDESTAL)
                        / (gf_between (flash[x], 0, 1e6F) + FLASH_PEDESTAL))
               + 0 * flash[x];
}

/* 1, falling to 0 at white, where a photo has burned out. */
GF_INLINE float
unburned (float value)
{
  return gf_between (20 * fabsf (1 - value), 0, 1);
}

static void
relight (float *restrict ambient, const float *restrict flash,
         const float *restrict ratio, const float *restrict lighting,
         float amount, int count)
{
  for (int x = 0; x < count; x++)
    {
      const float change = amount * unburned (flash[x]) * unburned (ambient[x])
                           * gf_finite_or (lighting[x] - ratio[x], 0);

      /* The pedestal fades too, so that black stays black. */
      const float light = gf_at_least (ambient[x], 0);
      const float raised = light + gf_at_most (2 * light, AMBIENT_PEDESTAL);

      ambient[x] += raised * (gf_exp2 (change) - 1);
    }
}

const GfDetailKernels GF_KERNELS (gf_detail_kernels)
    = { boost, drop_color, split, compare, relight };
