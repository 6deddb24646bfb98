/* A guess at α from a pixel's color alone.
 *
 * The color is a pure one of the subject's palette or the background's, or a
 * blend αF + (1 - α)B of one from each (Chuang and others, 2001). Sampling
 * methods pick the pair that fits best. Here all explanations are weighed by
 * Bayes' rule, which gives a mean that does not jump between neighbors, and a
 * variance that says how far to trust it.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/alpha/odds.h"

/* Sets the two channels of `guess` to the mean and variance of α for the
 * unknown pixels of `odds`, and to 0 elsewhere. The two channels of `weight`
 * say how good a sample of the background, and of the subject, each pixel of
 * `photo` is. */
void gf_guess_by_color (GfTask *task, const GfImage *photo,
                        const GfImage *weight, const GfImage *odds,
                        const GfImage *guess);
