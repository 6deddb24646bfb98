/* Drawing strokes and the outline of a brush with Cairo.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/preview/stroke-display.h"

#define STROKE_OPACITY 0.6

/* In the widget's pixels. A smaller outline has no room for a sign, and gets
 * cross hairs around it. */
#define LEAST_FOR_SIGN 8.0
#define SIGN 3.5
#define CROSS_HAIR 6.0
#define RAY 3.0

/* The colors are in dialog.css, which gives them to the buttons too. */
static void
set_brush (GtkWidget *widget, cairo_t *cr, GfBrush brush)
{
  GtkStyleContext *style = gtk_widget_get_style_context (widget);
  GdkRGBA color;

  cairo_set_operator (cr, brush == GF_BRUSH_ERASER ? CAIRO_OPERATOR_CLEAR
                                                   : CAIRO_OPERATOR_OVER);
  if (brush == GF_BRUSH_ERASER)
    return;

  gtk_style_context_save (style);
  gtk_style_context_add_class (style, gf_brush_traits (brush)->name);
  gtk_style_context_get_color (style, gtk_style_context_get_state (style),
                               &color);
  gtk_style_context_restore (style);
  gdk_cairo_set_source_rgba (cr, &color);
}

static void
draw_stroke (const GfStroke *stroke, gboolean is_inverted, GtkWidget *widget,
             cairo_t *cr)
{
  const GfBrush brush = stroke->nib.brush;

  cairo_move_to (cr, stroke->points[0].x, stroke->points[0].y);
  for (int i = 0; i < stroke->count; i++)
    cairo_line_to (cr, stroke->points[i].x, stroke->points[i].y);

  set_brush (widget, cr, is_inverted ? gf_brush_inverse (brush) : brush);
  cairo_set_line_width (cr, 2 * stroke->nib.radius);
  cairo_stroke (cr);
}

/* Of the pixels that are being redrawn, in the units of `cr`. */
static GfRect
clip_of (cairo_t *cr)
{
  GdkRectangle clip;

  gdk_cairo_get_clip_rectangle (cr, &clip);
  return (GfRect) { clip.x, clip.y, clip.width, clip.height };
}

void
gf_strokes_draw (const GfStroke *strokes, const GfStroke *since,
                 gboolean is_inverted, GtkWidget *widget, cairo_t *cr,
                 const GfViewport *viewport)
{
  const double scale = gtk_widget_get_scale_factor (widget);
  const double zoom = gf_viewport_zoom (viewport) / scale;
  const GfPoint origin = gf_viewport_origin (viewport);
  g_autoptr (GSList) in_sight = NULL;

  if (strokes == since)
    return;

  cairo_save (cr);
  cairo_translate (cr, origin.x / scale, origin.y / scale);
  cairo_scale (cr, zoom, zoom);
  cairo_rectangle (cr, 0, 0, viewport->extent.width, viewport->extent.height);
  cairo_clip (cr);

  const GfRect clip = clip_of (cr);

  for (; strokes && strokes != since; strokes = strokes->earlier)
    if (!gf_rect_is_empty (gf_rect_intersect (strokes->bounds, clip)))
      in_sight = g_slist_prepend (in_sight, (gpointer) strokes);

  cairo_push_group (cr);
  cairo_set_line_cap (cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  for (const GSList *link = in_sight; link; link = link->next)
    draw_stroke (link->data, is_inverted, widget, cr);
  cairo_pop_group_to_source (cr);
  cairo_paint_with_alpha (cr, STROKE_OPACITY);
  cairo_restore (cr);
}

static void
add_line (cairo_t *cr, double x, double y, double to_x, double to_y)
{
  cairo_move_to (cr, x, y);
  cairo_line_to (cr, to_x, to_y);
}

/* A plus, a minus, a wave, and for the eraser a cross. */
static void
add_sign (cairo_t *cr, GfBrush brush)
{
  if (brush == GF_BRUSH_KEEP || brush == GF_BRUSH_REMOVE)
    add_line (cr, -SIGN, 0, SIGN, 0);
  if (brush == GF_BRUSH_KEEP)
    add_line (cr, 0, -SIGN, 0, SIGN);

  if (brush == GF_BRUSH_HAIR)
    {
      cairo_move_to (cr, -SIGN - 1, 1);
      cairo_curve_to (cr, -1, -2 * SIGN, 1, 2 * SIGN, SIGN + 1, -1);
    }

  for (int side = -1; side <= 1 && brush == GF_BRUSH_ERASER; side += 2)
    add_line (cr, 1 - SIGN, side * (SIGN - 1), SIGN - 1, side * (1 - SIGN));
}

static void
add_cross_hairs (cairo_t *cr, double from)
{
  for (int side = -1; side <= 1; side += 2)
    {
      add_line (cr, side * from, 0, side * (from + CROSS_HAIR), 0);
      add_line (cr, 0, side * from, 0, side * (from + CROSS_HAIR));
    }
}

/* These say that the stroke will spread. */
static void
add_rays (cairo_t *cr, double from)
{
  for (int x = -1; x <= 1; x += 2)
    for (int y = -1; y <= 1; y += 2)
      add_line (cr, x * from / G_SQRT2, y * from / G_SQRT2,
                x * (from + RAY) / G_SQRT2, y * (from + RAY) / G_SQRT2);
}

/* White on dark, which can be seen on any bitmap. */
void
gf_brush_outline_draw (cairo_t *cr, GfBrush brush, gboolean is_plain,
                       GfPoint middle, double radius)
{
  cairo_save (cr);
  cairo_translate (cr, middle.x, middle.y);
  cairo_new_path (cr);
  cairo_arc (cr, 0, 0, radius, 0, 2 * G_PI);
  if (!is_plain && gf_brush_is_firm (brush))
    add_rays (cr, radius + 3);
  if (radius >= LEAST_FOR_SIGN)
    add_sign (cr, brush);
  else
    add_cross_hairs (cr, radius + 3);

  cairo_set_line_cap (cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_source_rgba (cr, 0, 0, 0, 0.6);
  cairo_set_line_width (cr, 3);
  cairo_stroke_preserve (cr);
  cairo_set_source_rgb (cr, 1, 1, 1);
  cairo_set_line_width (cr, 1.2);
  cairo_stroke (cr);
  cairo_restore (cr);
}
