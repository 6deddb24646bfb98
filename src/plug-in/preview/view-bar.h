/* The controls below a canvas: what it shows, the split and the zoom.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/preview/canvas.h"
#include "plug-in/preview/render/view-options.h"

/* It emits "changed" when the user changes an option. */
#define GF_TYPE_VIEW_BAR gf_view_bar_get_type ()
G_DECLARE_FINAL_TYPE (GfViewBar, gf_view_bar, GF, VIEW_BAR, GtkBox)

/* Offers the views that suit `tool` on `drawable`, and starts as the user last
 * left it. */
void gf_view_bar_attach (GfViewBar *self, const GfTool *tool,
                         GimpDrawable *drawable, GfCanvas *canvas);

/* It lacks the layers below. */
GfViewOptions gf_view_bar_get_options (GfViewBar *self);

/* Goes to the tool's first view. */
void gf_view_bar_reset_view (GfViewBar *self);

/* Whether a better picture is on its way. */
void gf_view_bar_set_busy (GfViewBar *self, gboolean busy);
