/* Drawing strokes and the outline of a brush with Cairo.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <gtk/gtk.h>

#include "plug-in/cutout/strokes.h"
#include "plug-in/preview/viewport.h"

/* Draws those that came after `since`, which is one of them or NULL. For
 * `is_inverted`, see gf_painter_set_inverted(). */
void gf_strokes_draw (const GfStroke *strokes, const GfStroke *since,
                      gboolean is_inverted, GtkWidget *widget, cairo_t *cr,
                      const GfViewport *viewport);

/* In the widget's pixels. It reaches no further than GF_OUTLINE_MARGIN beyond
 * the radius. */
void gf_brush_outline_draw (cairo_t *cr, GfBrush brush, gboolean is_plain,
                            GfPoint middle, double radius);

#define GF_OUTLINE_MARGIN 12
