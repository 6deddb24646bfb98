/* A clean, anti-aliased edge in place of a solved one.
 *
 * Between two sides of one color, all that a solver can follow is noise and
 * JPEG blocks, so there the edge is the outline itself. A hard object has such
 * an edge all around, along the middle of the solved one.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/alpha/estimate.h"

/* What gf_make_crisp() needs of an estimate, with the overview's extent. */
GfImage gf_crispness (GfTask *task, const GfEstimate *estimate);

/* `alpha` is at full size. */
void gf_make_crisp (GfTask *task, const GfOverview *overview,
                    const GfImage *crispness, const GfImage *alpha);
