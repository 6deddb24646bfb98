/* When running sums may be 32-bit integers, and in which units.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/filter/fixed-point.h"

#include <math.h>

/* A column of moments with this many steps each must fit in 32 bits. */
#define MOMENT_STEPS 0x1p22
#define LARGEST_RADIUS 511

/* How much an error in a variance may grow on its way into a result, and how
 * steep a may be at that gain. tests/tools/test_fixed_point.py holds both
 * against the pictures that are worst. */
#define LARGEST_GAIN 175
#define HARMLESS_SLOPE 2.5
#define USUAL_TOLERANCE 1e-4 /* which that gain keeps */

/* With exact moments, all error comes from the second mean: from the steps that
 * it counts in, and from rounding coefficients of this size to floats. */
#define FEWEST_COEFFICIENT_STEPS 0x1p18
#define LARGEST_COEFFICIENT 64

/* |a| is at most σ (p) / 2√ε, or 0.57 σ (p) / √ε in the squared form, and at
 * most 1 if p is I. */
static double
steepest_slope (const GfStrip *strip)
{
  const double share = strip->regularizer.squared ? 0.285 : 0.25;

  return strip->shape.self ? 1 : share / sqrt (strip->regularizer.epsilon);
}

/* A bound on a and on b = mean (p) - a · mean (I), with room to spare. */
static double
largest_coefficient (const GfStrip *strip)
{
  return 1.1 * (1 + sqrt (strip->shape.guides) * steepest_slope (strip));
}

/* As many as let a column's sum fit in a signed integer. */
static double
coefficient_steps (const GfStrip *strip, int height)
{
  return exp2 (floor (31 - log2 (largest_coefficient (strip) * height)));
}

/* An error δ in Σ changes a by about δ / (Σ + ε), and the result by that times
 * a pixel's distance d from the mean. In a window of n pixels Σ ≥ d² / n, so
 * the worst is a lone pixel at d = √(nε), or as far away as there is. */
bool
gf_fixed_point_suits (const GfStrip *strip)
{
  const double epsilon = strip->regularizer.epsilon;
  const double count = pow (2 * strip->filter->radius + 1, 2);
  const double distance = sqrt (fmin (count * epsilon, strip->shape.guides));
  const double gain = distance / (distance * distance / count + epsilon);
  const double leniency = fmax (1, strip->filter->tolerance / USUAL_TOLERANCE);

  return !strip->regularizer.squared && strip->filter->radius <= LARGEST_RADIUS
         && gain * fmax (1, steepest_slope (strip) / HARMLESS_SLOPE)
                <= LARGEST_GAIN * leniency;
}

/* The bits that must go for a sum to fit in a signed integer. */
static int
shift_for (double largest_sum)
{
  return gf_max (0, (int) ceil (log2 (1.001 * largest_sum)) - 31);
}

bool
gf_bytes_suit (const GfStrip *strip)
{
  const int side = 2 * strip->filter->radius + 1;

  return shift_for ((double) GF_BYTE_STEPS * side * side) == 0
         && largest_coefficient (strip) <= LARGEST_COEFFICIENT
         && coefficient_steps (strip, side) >= FEWEST_COEFFICIENT_STEPS;
}

GfUnits
gf_fixed_point_units (const GfStrip *strip, int width, int height)
{
  const double moments
      = strip->arithmetic == GF_IN_BYTES ? GF_BYTE_STEPS : MOMENT_STEPS;
  const double coefficients = coefficient_steps (strip, height);

  return (GfUnits) {
    moments, coefficients, shift_for (moments * width * height),
    shift_for (coefficients * largest_coefficient (strip) * width * height)
  };
}
