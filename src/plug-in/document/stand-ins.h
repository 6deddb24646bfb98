/* Which drawables a matte tool takes for its photo and its rough mask.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/document/operands.h"

/* The photo that is meant while `drawable` is selected. May be NULL. */
GimpDrawable *gf_photo_of (GimpDrawable *drawable);

/* The Quick Mask, or else a selection that is not empty. May be NULL. */
GimpDrawable *gf_outline_in (GimpImage *image);

/* Sets the operands' drawable to the photo, and finds a guide if there is none.
 */
gboolean gf_find_photo_and_mask (GfOperands *self, GError **error);

/* Whether the guide's view means its shape, and not its brightness. */
gboolean gf_guide_is_cutout (const GfOperands *self);
