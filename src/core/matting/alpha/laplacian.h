/* The matting Laplacian L (Levin, Lischinski and Weiss, 2008). αᵀLα is small
 * where α is a linear function of the color in each 3×3 window.
 *
 * No matrix is built: L p = n (p - q), where q is p after the guided filter and
 * n is the number of pixels in the window (He, Sun and Tang, 2010).
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/image.h"

/* Approaches the α from 0 to 1 that minimizes αᵀLα + Σ pull · (α - target)², in
 * so many passes of the filter. `prior` has the channels target and pull. A
 * pull may be infinite, and counts for less where the window is clipped. */
void gf_laplacian_solve (GfTask *task, const GfImage *photo,
                         const GfImage *prior, float epsilon, int steps,
                         const GfImage *alpha);
