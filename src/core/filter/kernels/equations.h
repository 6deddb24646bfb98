/* The guided filter's equations, for a vector of windows or pixels.
 *
 * find_covariances(), factor() and solve() lead from a window's sums to a and
 * b, and apply_model() from their means to q. The first three are one long
 * chain of operations that wait for each other, so most callers take a batch
 * of windows through each before the next.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/filter/kernels/reals.h"
#include "core/filter/shape.h"

/* L D Lᵀ of a symmetric matrix, with D inverted. */
typedef struct
{
  vr l10, l20, l21;
  vr inverse[3];
} Factors;

/* A vector of windows, on the way from their sums to a and b. Σ, cov (I, p) and
 * ε are all kept n times as large, for a window with the weight n. That saves
 * products, and leaves a as it is. */
typedef struct
{
  vr mean_i[3], mean_p[3];
  vr sigma[6], covariance[3][3], epsilon;
  Factors factors; /* of Σ + εU */
} Window;

/* Finds row k of L and D, from the rows above it. Since Σ has no negative
 * eigenvalue, every pivot is at least ε, so bounding it undoes nothing but
 * rounding. */
GF_INLINE void
factor_row (const int k, Window *window)
{
  const vr *m = window->sigma;
  Factors *f = &window->factors;
  vr pivot = m[gf_pair (k, k)] + window->epsilon;

  if (k == 1)
    {
      f->l10 = m[1] * f->inverse[0];
      pivot -= f->l10 * m[1];
    }
  if (k == 2)
    {
      const vr between = m[4] - f->l10 * m[2];

      f->l20 = m[2] * f->inverse[0];
      f->l21 = between * f->inverse[1];
      pivot = pivot - f->l20 * m[2] - f->l21 * between;
    }
  f->inverse[k] = 1 / vr_max (pivot, window->epsilon);
}

/* Factors Σ + εU. Inverting it by cofactors would lose all digits for a guide
 * with two colors. */
GF_INLINE void
factor (const GfShape shape, Window *batch, int count)
{
  GF_EACH (k, shape.guides)
    GF_EACH_IN_TURN (i, count)
      factor_row (k, &batch[i]);
}

/* The same by elimination without fractions (Bareiss, 1968), in which no
 * division waits for another, so that it needs no batch. It takes fourth
 * powers, and does not bound the pivots: ε must be well above the rounding of
 * Σ. */
GF_INLINE void
factor_at_once (const GfShape shape, Window *window)
{
  if (shape.guides == 1)
    {
      factor_row (0, window);
      return;
    }

  /* The Schur complement of the first pivot, times that pivot. */
  const vr *m = window->sigma;
  const vr pivot = m[0] + window->epsilon;
  const vr s11 = pivot * (m[3] + window->epsilon) - m[1] * m[1];
  const vr s21 = pivot * m[4] - m[1] * m[2];
  const vr s22 = pivot * (m[5] + window->epsilon) - m[2] * m[2];
  const vr first = 1 / pivot;
  const vr second = 1 / s11;

  window->factors = (Factors) { m[1] * first,
                                m[2] * first,
                                s21 * second,
                                { first, pivot * second,
                                  pivot * s11 / (s11 * s22 - s21 * s21) } };
}

/* Replaces v with (L D Lᵀ)⁻¹ v. */
GF_INLINE void
substitute (const int size, const Factors *f, vr *v)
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

/* a = U - ε (L D Lᵀ)⁻¹, which is what a comes to when p is I. */
GF_INLINE void
solve_for_self (const int size, const Factors *f, vr epsilon, vr *a)
{
  const vr d0 = epsilon * f->inverse[0];

  if (size == 3)
    {
      const vr d1 = epsilon * f->inverse[1];
      const vr d2 = epsilon * f->inverse[2];
      const vr m20 = f->l20 - f->l10 * f->l21;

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
GF_INLINE vr
row_times (const int size, const vr *m, const int i, const vr *v)
{
  vr sum = m[gf_pair (i, 0)] * v[0];

  GF_EACH (j, size - 1)
    sum += m[gf_pair (i, j + 1)] * v[j + 1];
  return sum;
}

/* Turns a = (Σ + εU)⁻¹ cov (I, p) into a = (Σ² + ε²U)⁻¹ Σ cov (I, p). */
GF_INLINE void
square (const GfShape shape, Window *window)
{
  const int size = shape.guides;
  vr sigma[6];

  GF_EACH (k, gf_pair_count (shape))
    sigma[k] = window->sigma[k];

  GF_EACH (j, size)
    {
      vr column[3];

      GF_EACH (i, size)
        column[i] = sigma[gf_pair (i, j)];
      GF_EACH (i, j + 1)
        window->sigma[gf_pair (i, j)] = row_times (size, sigma, i, column);
    }

  GF_EACH (c, shape.self ? 0 : shape.inputs)
    {
      vr column[3];

      GF_EACH (i, size)
        column[i] = window->covariance[c][i];
      GF_EACH (i, size)
        window->covariance[c][i] = row_times (size, sigma, i, column);
    }
  window->epsilon *= window->epsilon;
}

/* From the sums of the moments over windows with the weight n. */
GF_INLINE void
find_covariances (const GfShape shape, const vr *sums, vr n, vr inverse_n,
                  GfRegularizer regularizer, Window *window)
{
  const int size = shape.guides;

  window->epsilon = n * (Real) regularizer.epsilon;

  /* n Σ = sum (I Iᵀ) - mean (I) sum (I)ᵀ */
  GF_EACH (i, size)
    {
      window->mean_i[i] = sums[i] * inverse_n;
      GF_EACH (j, i + 1)
        window->sigma[gf_pair (i, j)]
            = sums[size + gf_pair (i, j)] - window->mean_i[i] * sums[j];
    }

  /* n cov (I, p) = sum (I p) - mean (p) sum (I) */
  GF_EACH (c, shape.self ? 0 : shape.inputs)
    {
      const vr *of_input = sums + gf_input_moment (shape, c);

      window->mean_p[c] = of_input[0] * inverse_n;
      GF_EACH (g, size)
        window->covariance[c][g]
            = of_input[1 + g] - window->mean_p[c] * sums[g];
    }

  if (REALS_ARE_DOUBLES && regularizer.squared)
    square (shape, window);
}

/* Finds a and b, once Σ + εU is factored. */
GF_INLINE void
solve (const GfShape shape, const Window *window, vr *coefficients)
{
  const int size = shape.guides;

  if (shape.self)
    {
      /* a = (Σ + εU)⁻¹ Σ */
      solve_for_self (size, &window->factors, window->epsilon, coefficients);

      /* b = mean (I) - a · mean (I) */
      GF_EACH (c, size)
        coefficients[gf_offset (shape, c)]
            = window->mean_i[c]
              - row_times (size, coefficients, c, window->mean_i);
      return;
    }

  GF_EACH (c, shape.inputs)
    {
      vr *a = coefficients + gf_slope (shape, c, 0);
      vr *b = coefficients + gf_offset (shape, c);

      /* a = (Σ + εU)⁻¹ cov (I, p) */
      GF_EACH (g, size)
        a[g] = window->covariance[c][g];
      substitute (size, &window->factors, a);

      /* b = mean (p) - a · mean (I) */
      *b = window->mean_p[c];
      GF_EACH (g, size)
        *b -= a[g] * window->mean_i[g];
    }
}

/* Channel c of the result, from the means of a and b. */
GF_INLINE vp
apply_model (const GfShape shape, const vp *means, const vp *guide, const int c)
{
  /* q = mean (a) · I + mean (b) */
  vp q = means[gf_offset (shape, c)];

  GF_EACH (g, shape.guides)
    q += means[gf_slope (shape, c, g)] * guide[g];
  return q;
}
