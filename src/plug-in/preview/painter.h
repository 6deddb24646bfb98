/* Turns the pointer's moves on a canvas into strokes, and shows both.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/cutout/strokes.h"
#include "plug-in/preview/canvas.h"

/* It emits "painted" when the user has added a stroke. */
#define GF_TYPE_PAINTER gf_painter_get_type ()
G_DECLARE_FINAL_TYPE (GfPainter, gf_painter, GF, PAINTER, GObject)

GfPainter *gf_painter_new (GfCanvas *canvas);

/* With no brush, the canvas behaves as if it had no painter. */
void gf_painter_set_brush (GfPainter *self, GfBrush brush, gboolean is_plain);

/* Keep and Remove go by what the user sees. While that is an inverted matte,
 * each makes the other's strokes. */
void gf_painter_set_inverted (GfPainter *self, gboolean is_inverted);

/* The diameter, in the drawable's pixels. With `shows_it` the outline is seen
 * for a moment even if the pointer is elsewhere. */
void gf_painter_set_size (GfPainter *self, double size, gboolean shows_it);

/* What the next stroke is added to. */
GfStroke *gf_painter_get_strokes (GfPainter *self);
void gf_painter_set_strokes (GfPainter *self, GfStroke *strokes);

/* These are not drawn, as the picture shows what they do. */
void gf_painter_set_hidden (GfPainter *self, GfStroke *strokes);
