/* The guided filter's equations, for a vector of pixels or windows.
 *
 * They are in double because a variance is the small difference of two large
 * numbers, and is then divided by an ε as small as 1e-8.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/kernels/simd.h"
#include "core/rows.h"
#include "core/shape.h"

/* GCC 12 does not unroll a loop whose condition has a branch in it. */
#define GF_EACH(i, count) \
  GF_UNROLL for (int i = 0, i##_end = (count); i < i##_end; i++)

/* Calls kernel (shape, …) with the shape as a constant. */
#define GF_SPECIALIZE(kernel, shape, is_weighted, ...)               \
  do                                                                 \
    {                                                                \
      GF_CASE (kernel, shape, 1, 1, true, is_weighted, __VA_ARGS__)  \
      GF_CASE (kernel, shape, 3, 3, true, is_weighted, __VA_ARGS__)  \
      GF_CASE (kernel, shape, 1, 1, false, is_weighted, __VA_ARGS__) \
      GF_CASE (kernel, shape, 1, 2, false, is_weighted, __VA_ARGS__) \
      GF_CASE (kernel, shape, 1, 3, false, is_weighted, __VA_ARGS__) \
      GF_CASE (kernel, shape, 3, 1, false, is_weighted, __VA_ARGS__) \
      GF_CASE (kernel, shape, 3, 2, false, is_weighted, __VA_ARGS__) \
      GF_CASE (kernel, shape, 3, 3, false, is_weighted, __VA_ARGS__) \
    }                                                                \
  while (0)

#define GF_CASE(kernel, shape, g, p, is_self, is_weighted, ...) \
  if ((shape).guides == (g) && (shape).inputs == (p)            \
      && (shape).self == (is_self))                             \
    kernel ((GfShape) { (g), (p), (is_self), (is_weighted) }, __VA_ARGS__);

typedef struct
{
  vd guide[3];
  vd input[3];
  vd weight;
} Pixels;

/* L D Lᵀ of a symmetric matrix, with D inverted. */
typedef struct
{
  vd l10, l20, l21;
  vd inverse[3];
} Factors;

GF_INLINE Pixels
load_pixels (const GfShape shape, GfRow row, int x)
{
  Pixels pixels = { .weight = vd_splat (1) };

  GF_EACH (g, shape.guides)
    pixels.guide[g] = vd_load_floats (row.guide + g * row.pitch + x);
  GF_EACH (c, shape.inputs)
    pixels.input[c] = shape.self
                          ? pixels.guide[c]
                          : vd_load_floats (row.input + c * row.pitch + x);
  if (shape.weighted)
    pixels.weight = vd_load_floats (row.alpha + x);
  return pixels;
}

/* Adds the pixels' moments, times `sign`, to `sums`. */
GF_INLINE void
add_moments (const GfShape shape, const Pixels *pixels, const double sign,
             vd *sums)
{
  const vd weight = sign * pixels->weight;

  GF_EACH (i, shape.guides)
    {
      const vd weighted = weight * pixels->guide[i];

      sums[i] += weighted;
      GF_EACH (j, i + 1)
        sums[shape.guides + gf_pair (i, j)] += weighted * pixels->guide[j];
    }

  GF_EACH (c, shape.self ? 0 : shape.inputs)
    {
      const vd weighted = weight * pixels->input[c];
      vd *of_input = sums + gf_input_moment (shape, c);

      of_input[0] += weighted;
      GF_EACH (g, shape.guides)
        of_input[1 + g] += weighted * pixels->guide[g];
    }

  if (shape.weighted)
    sums[gf_moment_count (shape) - 1] += weight;
}

/* Factors m + shift · U, where m has no negative eigenvalue. Every pivot is
 * then at least `shift`, so bounding it undoes nothing but rounding. Inverting
 * by the determinant would lose all digits for a guide with two colors. */
GF_INLINE Factors
factor (const int size, const vd *m, vd shift)
{
  Factors f = { .inverse[0] = 1 / vd_max (m[0] + shift, shift) };

  if (size == 3)
    {
      f.l10 = m[1] * f.inverse[0];
      f.l20 = m[2] * f.inverse[0];

      const vd rest = m[4] - f.l20 * m[1];

      f.inverse[1] = 1 / vd_max (m[3] + shift - f.l10 * m[1], shift);
      f.l21 = rest * f.inverse[1];
      f.inverse[2]
          = 1 / vd_max (m[5] + shift - f.l20 * m[2] - f.l21 * rest, shift);
    }
  return f;
}

/* Replaces v with (L D Lᵀ)⁻¹ v. */
GF_INLINE void
substitute (const int size, const Factors *f, vd *v)
{
  if (size == 3)
    {
      v[1] -= f->l10 * v[0];
      v[2] = (v[2] - f->l20 * v[0] - f->l21 * v[1]) * f->inverse[2];
      v[1] = v[1] * f->inverse[1] - f->l21 * v[2];
      v[0] = v[0] * f->inverse[0] - f->l10 * v[1] - f->l20 * v[2];
    }
  else
    v[0] *= f->inverse[0];
}

/* a = U - shift · (L D Lᵀ)⁻¹, which is what a comes to when p is I. */
GF_INLINE void
solve_for_self (const int size, const Factors *f, vd shift, vd *a)
{
  const vd d0 = shift * f->inverse[0];

  if (size == 3)
    {
      const vd d1 = shift * f->inverse[1];
      const vd d2 = shift * f->inverse[2];
      const vd m20 = f->l20 - f->l10 * f->l21;

      a[5] = 1 - d2;
      a[4] = d2 * f->l21;
      a[2] = d2 * m20;
      a[3] = 1 - d1 - a[4] * f->l21;
      a[1] = d1 * f->l10 - a[4] * m20;
      a[0] = 1 - d0 - d1 * f->l10 * f->l10 - a[2] * m20;
    }
  else
    a[0] = 1 - d0;
}

/* Row i of the symmetric matrix m, times v. */
GF_INLINE vd
row_times (const int size, const vd *m, const int i, const vd *v)
{
  vd sum = m[gf_pair (i, 0)] * v[0];

  GF_EACH (j, size - 1)
    sum += m[gf_pair (i, j + 1)] * v[j + 1];
  return sum;
}

GF_INLINE Factors
factor_square (const int size, const vd *m, vd shift)
{
  vd square[6];

  GF_EACH (j, size)
    {
      vd column[3];

      GF_EACH (i, size)
        column[i] = m[gf_pair (i, j)];
      GF_EACH (i, j + 1)
        square[gf_pair (i, j)] = row_times (size, m, i, column);
    }
  return factor (size, square, shift);
}

/* Finds a and b from the sums of a window's moments, which `scale` turns into
 * means. */
GF_INLINE void
solve (const GfShape shape, GfRegularizer regularizer, const vd *sums, vd scale,
       vd *coefficients)
{
  const int size = shape.guides;
  const double epsilon = regularizer.epsilon;
  const vd shift = vd_splat (regularizer.squared ? epsilon * epsilon : epsilon);
  vd mean[3];
  vd sigma[6];

  GF_EACH (i, size)
    {
      mean[i] = sums[i] * scale;
      GF_EACH (j, i + 1)
        sigma[gf_pair (i, j)]
            = sums[size + gf_pair (i, j)] * scale - mean[i] * mean[j];
    }

  const Factors factors = regularizer.squared
                              ? factor_square (size, sigma, shift)
                              : factor (size, sigma, shift);

  if (shape.self)
    {
      solve_for_self (size, &factors, shift, coefficients);
      GF_EACH (c, size)
        coefficients[gf_offset (shape, c)]
            = mean[c] - row_times (size, coefficients, c, mean);
      return;
    }

  GF_EACH (c, shape.inputs)
    {
      const vd *of_input = sums + gf_input_moment (shape, c);
      vd *a = coefficients + gf_slope (shape, c, 0);
      vd b = of_input[0] * scale;
      vd covariance[3];

      GF_EACH (g, size)
        covariance[g] = of_input[1 + g] * scale - mean[g] * b;
      GF_EACH (g, size)
        a[g] = regularizer.squared ? row_times (size, sigma, g, covariance)
                                   : covariance[g];
      substitute (size, &factors, a);
      GF_EACH (g, size)
        b -= a[g] * mean[g];
      coefficients[gf_offset (shape, c)] = b;
    }
}
