/* A clean edge where the photo shows none.
 *
 * Between two sides of one color, all that a solver can follow is noise and
 * JPEG blocks. There the matte takes the outline itself.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/alpha/estimate.h"

/* What gf_firm_up() needs of an estimate, with the overview's rectangle. */
GfImage gf_firm_outline (GfTask *task, const GfEstimate *estimate);

/* `alpha` is a part of the overview's band, at full size. */
void gf_firm_up (GfTask *task, const GfOverview *overview,
                 const GfImage *outline, const GfImage *alpha);
