/* What the place of a superpixel says, given how people draw.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/segment/question.h"

/* Log odds that grow with the depth in a box or a loop, and with the nearness
 * of Keep where there are only strokes. */
GfImage gf_shape_odds (GfTask *task, const GfQuestion *question);

/* Raises them where `labels` leave more of a box or a loop empty than people
 * do. */
void gf_urge_to_fill (GfTask *task, const GfQuestion *question,
                      const GfImage *labels, const GfImage *log_odds);
