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

#include "core/matting/belief.h"

typedef struct GfMixture GfMixture;

/* Learns palettes all along the unknown pixels of `belief`. The two channels of
 * `weight` say how good a sample of the background, and of the subject, each
 * pixel of `photo` is. The images are part of a picture with that `extent`.
 * A color that neither side has is `stray` times as likely to be the subject's
 * as the background's. */
GfMixture *gf_mixture_new (GfTask *task, GfRect extent, const GfImage *photo,
                           const GfImage *weight, const GfImage *belief,
                           float stray);

/* Sets the two channels of `guess` to the mean and variance of α, for the
 * unknown pixels of `belief`. The picture may have been enlarged to `extent`
 * since the palettes were learned. */
void gf_mixture_guess (GfTask *task, const GfMixture *mixture, GfRect extent,
                       const GfImage *photo, const GfImage *belief,
                       const GfImage *guess);
