/* Telling a box or a loop from a lasso.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/overview.h"
#include "core/matting/segment/superpixels.h"

/* `cover` is each superpixel's share of the mask, and `labels` the subject that
 * is found if the mask is taken for an enclosure. */
bool gf_is_enclosure (GfTask *task, const GfSuperpixels *superpixels,
                      const GfImage *cover, const GfImage *labels, bool is_box);
