/* Whitening: the map W with Wᵀ W = Σ⁻¹ for a color covariance Σ. It is the
 * inverse of Σ's Cholesky factor, so it is lower triangular.
 *
 * Both are stored by their lower triangle: rr, gr, gg, br, bg, bb. These are
 * macros because they serve scalars and vectors alike.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <math.h>

/* `inverse_root` gives 1 / √x, and keeps x above 0 against rounding. */
#define GF_WHITENING(type, w, sigma, inverse_root)                   \
  do                                                                 \
    {                                                                \
      const type i0 = inverse_root ((sigma)[0]);                     \
      const type l1 = (sigma)[1] * i0;                               \
      const type l3 = (sigma)[3] * i0;                               \
      const type i2 = inverse_root ((sigma)[2] - l1 * l1);           \
      const type l4 = ((sigma)[4] - l1 * l3) * i2;                   \
      const type i5 = inverse_root ((sigma)[5] - l3 * l3 - l4 * l4); \
                                                                     \
      (w)[0] = i0;                                                   \
      (w)[1] = -l1 * i0 * i2;                                        \
      (w)[2] = i2;                                                   \
      (w)[3] = (l1 * l4 * i2 - l3) * i0 * i5;                        \
      (w)[4] = -l4 * i2 * i5;                                        \
      (w)[5] = i5;                                                   \
    }                                                                \
  while (0)

/* The initializers of W v, of Wᵀ v and of v vᵀ. */
#define GF_WHITEN(w, v)                                 \
  { (w)[0] * (v)[0], (w)[1] * (v)[0] + (w)[2] * (v)[1], \
    (w)[3] * (v)[0] + (w)[4] * (v)[1] + (w)[5] * (v)[2] }

#define GF_WHITEN_TRANSPOSED(w, v)                       \
  { (w)[0] * (v)[0] + (w)[1] * (v)[1] + (w)[3] * (v)[2], \
    (w)[2] * (v)[1] + (w)[4] * (v)[2], (w)[5] * (v)[2] }

#define GF_OUTER(v)                                    \
  { (v)[0] * (v)[0], (v)[1] * (v)[0], (v)[1] * (v)[1], \
    (v)[2] * (v)[0], (v)[2] * (v)[1], (v)[2] * (v)[2] }

#define GF_DOT(a, b) ((a)[0] * (b)[0] + (a)[1] * (b)[1] + (a)[2] * (b)[2])

#define GF_ADD_TO_DIAGONAL(sigma, value) \
  ((sigma)[0] += (value), (sigma)[2] += (value), (sigma)[5] += (value))

#define GF_MINUS(a, b) { (a)[0] - (b)[0], (a)[1] - (b)[1], (a)[2] - (b)[2] }

#define GF_COLOR_AT(image, x, y)                            \
  { *gf_pixel (image, 0, x, y), *gf_pixel (image, 1, x, y), \
    *gf_pixel (image, 2, x, y) }

/* For GF_WHITENING on floats. */
static inline float
gf_inverse_root (float value)
{
  return 1 / sqrtf (value > 1e-8F ? value : 1e-8F);
}
