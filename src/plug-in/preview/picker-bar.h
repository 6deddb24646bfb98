/* The buttons above a canvas with which the user picks the skin's color.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/preview/canvas.h"
#include "tools/tool.h"

/* It edits the tool's `color_to_pick` in `config`, and belongs in a GfPreview.
 */
GtkWidget *gf_picker_bar_new (const GfTool *tool, GimpProcedureConfig *config,
                              GfCanvas *canvas);
