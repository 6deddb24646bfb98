/* What the place of a superpixel says, given how people draw.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/segment/question.h"

/* Log odds that grow with the depth in a loop, and with the nearness
 * of Keep where there are only strokes. */
GfImage gf_shape_odds (GfTask *task, const GfQuestion *question);

/* A loop keeps about one distance from its subject. This raises them for what
 * lies much deeper than most of the outline of `labels`. */
void gf_fill_loop (GfTask *task, const GfQuestion *question,
                   const GfImage *labels, const GfImage *log_odds);
