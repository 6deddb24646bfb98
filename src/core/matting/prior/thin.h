/* Parts of a mask that are too thin for the overview to see.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/sparse.h"

/* Raises `matte` to the mask in its long parts that are at most twice `radius`
 * wide. Nobody selects an antenna by accident, as they do a speck. */
void gf_keep_thin_parts (GfTask *task, const GfSparse *mask, int radius,
                         const GfImage *matte);
