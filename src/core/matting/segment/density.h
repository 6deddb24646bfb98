/* Which side a color speaks for: the ratio of two kernel densities.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/segment/superpixels.h"

/* Sets `log_odds` for the superpixels whose `sides` are unknown. The two
 * channels of `weight` say how good a sample of the background, and of the
 * subject, each superpixel is. */
void gf_color_odds (GfTask *task, const GfSuperpixels *superpixels,
                    const GfImage *sides, const GfImage *weight,
                    const GfImage *log_odds);
