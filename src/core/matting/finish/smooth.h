/* Evening out a matte's ragged outline, and not its hair.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/image.h"

/* Takes out the bumps that are smaller than about `sigma` pixels, in place. */
void gf_smooth_outline (GfTask *task, double sigma, const GfImage *matte);

int gf_smoothing_reach (double sigma);
