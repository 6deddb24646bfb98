/* The connected parts of a mask.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/image.h"

/* For each pixel, the sum of `values` over its part, or with none the part's
 * size. A part's pixels touch at least by corners, and all or none of them are
 * positive in `sides`. */
GfImage gf_sum_parts (GfTask *task, const GfImage *sides,
                      const GfImage *values);
