/* The connected parts of a cut.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/image.h"

/* Sets each pixel of `sums` to the sum of `values` over the pixels that it is
 * joined to, also by corners, by the same value of `sides`. With no `values`
 * that is their number. Returns the largest sum of a part of the subject. */
float gf_sum_parts (GfTask *task, const GfImage *sides, const GfImage *values,
                    const GfImage *sums);

/* Whether the pixels above `level` fill their bounds, but for the rim of those.
 */
bool gf_is_rectangle (const GfImage *image, float level);
