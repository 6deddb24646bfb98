/* The matting Laplacian L (Levin, Lischinski and Weiss, 2008). αᵀLα is small
 * where α is a linear function of the color in each 3×3 window.
 *
 * No matrix is built: L p = n (p - q), where q is p after the guided filter and
 * n is the number of pixels in the window (He, Sun and Tang, 2010).
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/alpha/odds.h"

/* Minimizes αᵀLα + Σ pull · (α - target)² over the unknown pixels of `odds`, in
 * at most `steps` steps of conjugate gradients. `prior` has the channels target
 * and pull. `alpha` holds the first guess, and then the result, not clamped.
 * The photo has three finite channels, and all have one rectangle from (0, 0).
 */
void gf_laplacian_solve (GfTask *task, const GfImage *photo,
                         const GfImage *odds, const GfImage *prior,
                         float epsilon, int steps, const GfImage *alpha);
