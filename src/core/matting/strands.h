/* Loose strands of hair before a plain background.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/alpha/estimate.h"

/* A linear model of α in the photo's color for each pixel of the overview, as
 * gf_apply_coefficients() takes it. It is 0 where there are no strands. */
GfImage gf_find_strands (GfTask *task, const GfEstimate *estimate);

/* Whether any strands lie in `rect`, a part of the overview's band. */
bool gf_has_strands (const GfEstimate *estimate, GfRect rect);

/* Raises `alpha` to the strands'. It and the photo are at full size. */
void gf_add_strands (GfTask *task, const GfEstimate *estimate,
                     const GfImage *photo, const GfImage *alpha);
