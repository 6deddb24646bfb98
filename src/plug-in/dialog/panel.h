/* The side of a dialog: a control for each argument of a tool, and notices.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <libgimp/gimpui.h>

#include "plug-in/document/operands.h"

#define GF_TYPE_PANEL gf_panel_get_type ()
G_DECLARE_FINAL_TYPE (GfPanel, gf_panel, GF, PANEL, GtkBox)

void gf_panel_fill (GfPanel *self, const GfTool *tool,
                    GimpProcedureConfig *config, GimpDrawable *drawable);

/* Says what the user should know about `operands`, which may be NULL. */
void gf_panel_describe (GfPanel *self, const GfOperands *operands);

/* Takes what the tool chose for the arguments that are left to it. */
void gf_panel_show_automatic (GfPanel *self, const GfValues *chosen);

/* Adds a notice that stays. */
void gf_panel_warn (GfPanel *self, const char *text);

/* Lists the possible guides again: see gf_guide_list_reload(). */
void gf_panel_reload (GfPanel *self, GSList *hidden);
