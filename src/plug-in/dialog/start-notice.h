/* The line above the preview, which says how a cut-out starts.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <libgimp/gimpui.h>

#include "plug-in/dialog/cutout-start.h"

/* It is hidden until there is something to say, and emits "resume" when the
 * user takes up the start's offer. */
#define GF_TYPE_START_NOTICE gf_start_notice_get_type ()
G_DECLARE_FINAL_TYPE (GfStartNotice, gf_start_notice, GF, START_NOTICE, GtkBox)

/* `operands` are those of the preview, and may be NULL. */
void gf_start_notice_follow (GfStartNotice *self, const GfCutoutStart *start,
                             const GfOperands *operands);
