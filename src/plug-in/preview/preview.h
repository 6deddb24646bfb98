/* The preview of a tool: a canvas, the controls of its view, and its messages.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <libgimp/gimpui.h>

#include "plug-in/cutout/saved-cutout.h"

/* It emits "checked" whenever the getters may have a new answer. */
#define GF_TYPE_PREVIEW gf_preview_get_type ()
G_DECLARE_FINAL_TYPE (GfPreview, gf_preview, GF, PREVIEW, GtkBox)

/* From now on it follows `config`, and keeps the user's strokes in `saved`.
 * Nothing is read until it has been drawn. */
void gf_preview_follow (GfPreview *self, const GfTool *tool,
                        GimpProcedureConfig *config, GimpDrawable *drawable,
                        GfSavedCutout *saved);

/* Reads the document again, and the saved cut-out. */
void gf_preview_reload (GfPreview *self);

/* Whether it has read more of the document than the operands. */
gboolean gf_preview_has_read_other_layers (GfPreview *self);

/* What is shown; may be NULL. */
const GfOperands *gf_preview_get_operands (GfPreview *self);

/* What the tool chose for each argument with an automatic(), the last time that
 * it was left to. 0 where that has not happened on this document. */
const GfValues *gf_preview_get_automatic (GfPreview *self);

/* Whether the tool has refused the document with these settings. */
gboolean gf_preview_is_refused (GfPreview *self);
