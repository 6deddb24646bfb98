/* The connected parts of a cut.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/image.h"

/* Sets each pixel of `sums` to the sum of `values` over the part of the subject
 * that it lies in, whose pixels touch at least by corners. With no `values`
 * that is their number. Returns the largest sum. */
float gf_sum_parts (GfTask *task, const GfImage *sides, const GfImage *values,
                    const GfImage *sums);
