/* What skin would look like without its blemishes.
 *
 * A blemish is mostly blood, which takes green and blue and leaves red. Shape
 * is shading, which takes all three nearly alike. So where a face has shape to
 * lose, its redness is evened out, and its brightness only follows that.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/skin/mask.h"

/* Fills `added` as GfSkin.added. `logs` is from gf_log_colors(). */
void gf_even_skin (GfTask *task, const GfImage *logs, const GfSkinMasks *masks,
                   double face_width, const GfImage *added);
