/* Turns the pointer's moves on a canvas into strokes, and shows both. It sees
 * the canvas's events first, and passes on those that are not for a brush.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/preview/painter.h"

#include <math.h>

#include "plug-in/preview/stroke-display.h"

/* Points are at least this share of the radius apart. Closer ones would take
 * time, and change a stroke's outline by less than 1% of the radius. */
#define SPACING 0.125

enum
{
  GLIMPSE_MILLISECONDS = 900,
};

struct _GfPainter
{
  GObject parent;

  GfCanvas *canvas;
  GfBrush brush;
  gboolean is_plain, is_inverted;
  gboolean is_upturned; /* a pen, whose other end erases */
  double size;
  GfStroke *strokes, *hidden;

  /* Of the stroke that is being painted, if there are any points. The last one
   * follows the pointer. */
  GArray *points;

  GfPoint pointer; /* in the widget's pixels */
  gboolean is_inside;
  gboolean has_pointer; /* a brush has it, and not the canvas */
  gboolean holds_space;
  GdkCursor *no_cursor;
  guint glimpse_source;
};

G_DEFINE_FINAL_TYPE (GfPainter, gf_painter, G_TYPE_OBJECT)

static guint painted_signal;

static GtkWidget *
widget_of (GfPainter *self)
{
  return GTK_WIDGET (self->canvas);
}

static gboolean
is_painting (GfPainter *self)
{
  return self->points->len > 0;
}

static GfBrush
brush_in_hand (GfPainter *self)
{
  return self->is_upturned ? GF_BRUSH_ERASER : self->brush;
}

/* In the widget's pixels. */
static double
shown_radius (GfPainter *self)
{
  return self->size / 2
         * gf_viewport_zoom (gf_canvas_get_viewport (self->canvas))
         / gtk_widget_get_scale_factor (widget_of (self));
}

static GfPoint
point_under_pointer (GfPainter *self)
{
  const int scale = gtk_widget_get_scale_factor (widget_of (self));

  return gf_viewport_point_under (gf_canvas_get_viewport (self->canvas),
                                  self->pointer.x * scale,
                                  self->pointer.y * scale);
}

static GfStroke *
new_stroke (GfPainter *self)
{
  const GfBrush brush = brush_in_hand (self);
  const GfNib nib = { self->is_inverted ? gf_brush_inverse (brush) : brush,
                      self->is_plain, self->size / 2 };

  return gf_stroke_new (self->strokes, nib,
                        &g_array_index (self->points, GfPoint, 0),
                        (int) self->points->len);
}

static void
extend_stroke (GfPainter *self)
{
  const GfPoint point = point_under_pointer (self);
  const guint count = self->points->len;
  const GfPoint *points = &g_array_index (self->points, GfPoint, 0);

  if (count >= 2
      && hypot (points[count - 1].x - points[count - 2].x,
                points[count - 1].y - points[count - 2].y)
             < SPACING * self->size / 2)
    g_array_set_size (self->points, count - 1);
  g_array_append_val (self->points, point);
}

/* One that missed the photo would be a step to undo for nothing. */
static void
finish_stroke (GfPainter *self)
{
  if (!is_painting (self))
    return;

  g_autoptr (GfStroke) stroke = new_stroke (self);
  const GfRect extent = gf_canvas_get_viewport (self->canvas)->extent;

  g_array_set_size (self->points, 0);
  if (gf_rect_is_empty (gf_rect_intersect (stroke->bounds, extent)))
    return;

  gf_stroke_set (&self->strokes, stroke);
  g_signal_emit (self, painted_signal, 0);
}

/* The outline takes the place of the system's cursor. */
static void
update_cursor (GfPainter *self)
{
  GdkWindow *window = gtk_widget_get_window (widget_of (self));
  const gboolean had_pointer = self->has_pointer;

  self->has_pointer
      = self->brush != GF_BRUSH_NONE
        && (is_painting (self)
            || !gf_canvas_needs_pointer (self->canvas, self->pointer.x));
  if (self->has_pointer != had_pointer)
    gtk_widget_queue_draw (widget_of (self));
  if (window
      && self->has_pointer
             != (gdk_window_get_cursor (window) == self->no_cursor))
    gdk_window_set_cursor (window, self->has_pointer ? self->no_cursor : NULL);
}

/* Redraws no more than the outline and the stroke have crossed. */
static void
move_pointer (GfPainter *self, double x, double y)
{
  const GfPoint from = self->pointer;
  const double reach = (1 + SPACING) * shown_radius (self) + GF_OUTLINE_MARGIN;

  self->pointer = (GfPoint) { x, y };
  update_cursor (self);
  if (self->has_pointer)
    gtk_widget_queue_draw_area (widget_of (self),
                                (int) floor (fmin (from.x, x) - reach),
                                (int) floor (fmin (from.y, y) - reach),
                                (int) ceil (fabs (from.x - x) + 2 * reach) + 1,
                                (int) ceil (fabs (from.y - y) + 2 * reach) + 1);
}

/* X11 has a device for each end of a pen, and Wayland a tool. */
static void
follow_pen (GfPainter *self, const GdkEvent *event)
{
  GdkDevice *device = gdk_event_get_source_device (event);
  GdkDeviceTool *tool = gdk_event_get_device_tool (event);

  if (!is_painting (self))
    self->is_upturned
        = (device && gdk_device_get_source (device) == GDK_SOURCE_ERASER)
          || (tool
              && gdk_device_tool_get_tool_type (tool)
                     == GDK_DEVICE_TOOL_TYPE_ERASER);
}

static gboolean
on_press (GfPainter *self, GdkEventButton *event)
{
  follow_pen (self, (GdkEvent *) event);
  move_pointer (self, event->x, event->y);
  if (self->holds_space || is_painting (self))
    return GDK_EVENT_STOP;
  if (!self->has_pointer || event->button != GDK_BUTTON_PRIMARY)
    return GDK_EVENT_PROPAGATE;

  /* As in GIMP, Shift draws a line from where the last stroke ended. */
  if (event->state & GDK_SHIFT_MASK && self->strokes)
    g_array_append_val (self->points,
                        self->strokes->points[self->strokes->count - 1]);
  extend_stroke (self);
  gtk_widget_grab_focus (widget_of (self));
  gtk_widget_queue_draw (widget_of (self));
  return GDK_EVENT_STOP;
}

static gboolean
on_release (GfPainter *self, GdkEventButton *event)
{
  const gboolean is_ours = self->holds_space || is_painting (self);

  if (event->button == GDK_BUTTON_PRIMARY)
    finish_stroke (self);
  return is_ours;
}

static gboolean
on_motion (GfPainter *self, GdkEventMotion *event)
{
  follow_pen (self, (GdkEvent *) event);
  move_pointer (self, event->x, event->y);
  if (is_painting (self))
    extend_stroke (self);
  return self->has_pointer;
}

static gboolean
on_crossing (GfPainter *self, GdkEventCrossing *event)
{
  self->is_inside = event->type == GDK_ENTER_NOTIFY;
  move_pointer (self, event->x, event->y);
  return GDK_EVENT_PROPAGATE;
}

static void
hold_space (GfPainter *self, gboolean holds_space)
{
  if (self->holds_space == holds_space)
    return;

  finish_stroke (self);
  self->holds_space = holds_space;
  gf_canvas_pan_with_pointer (self->canvas,
                              holds_space ? &self->pointer : NULL);
}

/* Space pans wherever the focus is, if the pointer is on the canvas. */
static gboolean
on_key (GfPainter *self, GdkEventKey *event)
{
  const gboolean is_press = event->type == GDK_KEY_PRESS;

  if (event->keyval != GDK_KEY_space
      || !(self->holds_space
           || (is_press && self->is_inside && self->brush != GF_BRUSH_NONE)))
    return GDK_EVENT_PROPAGATE;

  hold_space (self, is_press);
  update_cursor (self);
  return GDK_EVENT_STOP;
}

/* No release will come. */
static gboolean
on_interruption (GfPainter *self)
{
  finish_stroke (self);
  hold_space (self, FALSE);
  return GDK_EVENT_PROPAGATE;
}

static void
on_realize (GfPainter *self)
{
  GtkWidget *window = gtk_widget_get_toplevel (widget_of (self));

  /* Else GTK keeps one move a frame, and a quick curve gets corners. Moves
   * are merged in the top window before they reach the canvas. */
  gdk_window_set_event_compression (gtk_widget_get_window (widget_of (self)),
                                    FALSE);
  gdk_window_set_event_compression (gtk_widget_get_window (window), FALSE);
  g_signal_connect_object (window, "key-press-event", G_CALLBACK (on_key), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (window, "key-release-event", G_CALLBACK (on_key),
                           self, G_CONNECT_SWAPPED);
  g_signal_connect_object (window, "focus-out-event",
                           G_CALLBACK (on_interruption), self,
                           G_CONNECT_SWAPPED);
}

static gboolean
on_draw (GfPainter *self, cairo_t *cr)
{
  GtkWidget *widget = widget_of (self);
  g_autoptr (GfStroke) strokes
      = is_painting (self) ? new_stroke (self) : gf_stroke_ref (self->strokes);

  gf_strokes_draw (strokes, gf_strokes_in_common (strokes, self->hidden),
                   self->is_inverted, widget, cr,
                   gf_canvas_get_viewport (self->canvas));

  if (self->has_pointer && (self->is_inside || is_painting (self)))
    gf_brush_outline_draw (cr, brush_in_hand (self), self->is_plain,
                           self->pointer, shown_radius (self));
  else if (self->glimpse_source)
    gf_brush_outline_draw (
        cr, self->brush, self->is_plain,
        (GfPoint) { gtk_widget_get_allocated_width (widget) / 2.0,
                    gtk_widget_get_allocated_height (widget) / 2.0 },
        shown_radius (self));
  return GDK_EVENT_PROPAGATE;
}

static gboolean
end_glimpse (gpointer data)
{
  GfPainter *self = data;

  self->glimpse_source = 0;
  gtk_widget_queue_draw (widget_of (self));
  return G_SOURCE_REMOVE;
}

static void
finalize (GObject *object)
{
  GfPainter *self = GF_PAINTER (object);

  g_clear_handle_id (&self->glimpse_source, g_source_remove);
  g_array_unref (self->points);
  gf_stroke_unref (self->strokes);
  gf_stroke_unref (self->hidden);
  g_object_unref (self->no_cursor);
  g_object_unref (self->canvas);
  G_OBJECT_CLASS (gf_painter_parent_class)->finalize (object);
}

static void
gf_painter_class_init (GfPainterClass *class)
{
  G_OBJECT_CLASS (class)->finalize = finalize;
  painted_signal = g_signal_new ("painted", GF_TYPE_PAINTER, G_SIGNAL_RUN_LAST,
                                 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
gf_painter_init (GfPainter *self)
{
  self->brush = GF_BRUSH_NONE;
  self->points = g_array_sized_new (FALSE, FALSE, sizeof (GfPoint), 1);
}

GfPainter *
gf_painter_new (GfCanvas *canvas)
{
  static const struct
  {
    const char *signal;
    GCallback handler;
    GConnectFlags flags;
  } handlers[] = {
    { "button-press-event", G_CALLBACK (on_press) },
    { "button-release-event", G_CALLBACK (on_release) },
    { "motion-notify-event", G_CALLBACK (on_motion) },
    { "enter-notify-event", G_CALLBACK (on_crossing) },
    { "leave-notify-event", G_CALLBACK (on_crossing) },
    { "grab-broken-event", G_CALLBACK (on_interruption) },
    { "realize", G_CALLBACK (on_realize), G_CONNECT_AFTER },
    { "draw", G_CALLBACK (on_draw), G_CONNECT_AFTER },
  };
  GfPainter *self = g_object_new (GF_TYPE_PAINTER, NULL);

  g_assert (!gtk_widget_get_realized (GTK_WIDGET (canvas)));
  self->canvas = g_object_ref (canvas);
  self->no_cursor = gdk_cursor_new_for_display (
      gtk_widget_get_display (GTK_WIDGET (canvas)), GDK_BLANK_CURSOR);
  gtk_widget_add_events (GTK_WIDGET (canvas),
                         GDK_ENTER_NOTIFY_MASK | GDK_LEAVE_NOTIFY_MASK);
  for (gsize i = 0; i < G_N_ELEMENTS (handlers); i++)
    g_signal_connect_object (canvas, handlers[i].signal, handlers[i].handler,
                             self, handlers[i].flags | G_CONNECT_SWAPPED);

  /* The canvas may have ended a drag, and set its own cursor. */
  g_signal_connect_object (canvas, "event-after", G_CALLBACK (update_cursor),
                           self, G_CONNECT_SWAPPED);
  return self;
}

void
gf_painter_set_brush (GfPainter *self, GfBrush brush, gboolean is_plain)
{
  if (brush == self->brush && is_plain == self->is_plain)
    return;

  finish_stroke (self);
  self->brush = brush;
  self->is_plain = is_plain;
  update_cursor (self);
  gtk_widget_queue_draw (widget_of (self));
}

void
gf_painter_set_inverted (GfPainter *self, gboolean is_inverted)
{
  self->is_inverted = is_inverted;
  gtk_widget_queue_draw (widget_of (self));
}

void
gf_painter_set_size (GfPainter *self, double size, gboolean shows_it)
{
  const gboolean was_painting = is_painting (self);

  /* A stroke has one size, so another goes on from its end. */
  finish_stroke (self);
  self->size = size;
  if (was_painting)
    extend_stroke (self);

  g_clear_handle_id (&self->glimpse_source, g_source_remove);
  if (shows_it && !self->is_inside)
    self->glimpse_source
        = g_timeout_add (GLIMPSE_MILLISECONDS, end_glimpse, self);
  gtk_widget_queue_draw (widget_of (self));
}

GfStroke *
gf_painter_get_strokes (GfPainter *self)
{
  return self->strokes;
}

void
gf_painter_set_strokes (GfPainter *self, GfStroke *strokes)
{
  gf_stroke_set (&self->strokes, strokes);
  gtk_widget_queue_draw (widget_of (self));
}

void
gf_painter_set_hidden (GfPainter *self, GfStroke *strokes)
{
  gf_stroke_set (&self->hidden, strokes);
  gtk_widget_queue_draw (widget_of (self));
}
