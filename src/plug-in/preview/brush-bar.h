/* The controls above a canvas that is painted on: the brushes, their size, the
 * history of strokes, and the keys for all of these.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/cutout/strokes.h"
#include "plug-in/preview/canvas.h"

/* It emits "changed" when there are other strokes. */
#define GF_TYPE_BRUSH_BAR gf_brush_bar_get_type ()
G_DECLARE_FINAL_TYPE (GfBrushBar, gf_brush_bar, GF, BRUSH_BAR, GtkBox)

/* Until this is called, the bar is hidden and does nothing. */
void gf_brush_bar_attach (GfBrushBar *self, GfCanvas *canvas);

/* The user can undo the strokes that are set, one by one. */
GfStroke *gf_brush_bar_get_strokes (GfBrushBar *self);
void gf_brush_bar_set_strokes (GfBrushBar *self, GfStroke *strokes);

void gf_brush_bar_choose (GfBrushBar *self, GfBrush brush);

/* See gf_painter_set_inverted(). */
void gf_brush_bar_set_inverted (GfBrushBar *self, gboolean is_inverted);

/* The strokes whose effect the picture shows, and which need not cover it. */
void gf_brush_bar_set_answered (GfBrushBar *self, GfStroke *strokes);
