/* Telling hair from a hard edge.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/alpha/estimate.h"

/* Sets the hairiness of `probe`, which has taken the whole outline for hair.
 * `variance` is that of its guess by color, and 0 for a known pixel. */
void gf_find_hair (GfTask *task, const GfEstimate *probe,
                   const GfImage *variance);
