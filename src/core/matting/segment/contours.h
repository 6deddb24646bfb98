/* How likely the border between two superpixels is to be an outline.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/segment/superpixels.h"

/* Sets the `steps` and `edge_cost` of superpixels that have all else. */
void gf_find_contours (GfTask *task, const GfSuperpixels *self);
