/* Remembering which masks a tool has finished. Any other is left to the solver,
 * which judges it by the photo.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/document/operands.h"

/* Notes that a tool has made this mask, channel or selection, or the mask of
 * this layer. Call it within the undo step, or before that is in an image. */
void gf_finished_mark (GimpDrawable *result);

/* Whether the operands' rough mask is one of those, or the photo's own alpha.
 */
gboolean gf_is_finished (const GfOperands *operands);
