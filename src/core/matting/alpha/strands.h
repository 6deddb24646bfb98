/* Loose strands of hair before a plain backdrop.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/alpha/backdrop.h"

/* Turns the backdrop's key into that of the strands: a linear model of their α
 * in the photo's color, as gf_apply_coefficients() takes it. It is 0 where
 * there are none. */
void gf_key_strands (GfTask *task, const GfEstimate *estimate,
                     const GfBackdrop *backdrop);

/* Whether any lie in `rect` at full size. */
bool gf_has_strands (const GfOverview *overview, const GfImage *key,
                     GfRect rect);

/* Their α in `photo`, which is at full size. */
GfImage gf_strands (GfTask *task, const GfOverview *overview,
                    const GfImage *key, const GfImage *photo);
