/* The connected parts of a mask.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/image.h"

/* For each pixel, the sum of `values` over its part, or with none the part's
 * size. A part is all positive in `sides`, or none of it is. */
GfImage gf_sum_parts (GfTask *task, const GfImage *sides,
                      const GfImage *values);
