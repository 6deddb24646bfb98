/* The picture of a preview, which the user zooms, pans and splits.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/preview/canvas.h"

#include <math.h>

#include "plug-in/preview/display.h"

enum
{
  /* In the widget's pixels. */
  DIVIDER_REACH = 12,
  KEY_STEP = 48,
};

typedef enum
{
  IDLE,
  PANNING,
  DIVIDING,
} Gesture;

struct _GfCanvas
{
  GtkDrawingArea parent;

  GfViewport viewport;
  GfSide before, after;

  gboolean split;
  double divider; /* as a share of the width */

  /* Whether the user holds a button or key to see the picture before. */
  gboolean peeking;

  Gesture gesture;
  GfPoint pointer; /* where the gesture last was, in the screen's pixels */
  double wheel;    /* the part of a notch that has not zoomed yet */
};

G_DEFINE_FINAL_TYPE (GfCanvas, gf_canvas, GTK_TYPE_DRAWING_AREA)

enum
{
  PROP_SPLIT = 1,
};

static guint moved_signal;

static int
scale_of (GfCanvas *self)
{
  return gtk_widget_get_scale_factor (GTK_WIDGET (self));
}

static GfPoint
on_screen (GfCanvas *self, double x, double y)
{
  return (GfPoint) { x * scale_of (self), y * scale_of (self) };
}

static void
announce_move (GfCanvas *self)
{
  gtk_widget_queue_draw (GTK_WIDGET (self));
  g_signal_emit (self, moved_signal, 0);
}

static void
zoom_to (GfCanvas *self, double zoom, const GfPoint *anchor)
{
  gf_viewport_set_zoom (&self->viewport, zoom, anchor);
  announce_move (self);
}

static void
zoom_step (GfCanvas *self, GimpZoomType direction, const GfPoint *anchor)
{
  const double zoom = gf_viewport_zoom (&self->viewport);
  const double next = gimp_zoom_model_zoom_step (direction, zoom, 0);

  /* No step jumps over 100%. */
  zoom_to (self, (zoom - 1) * (next - 1) < 0 ? 1 : next, anchor);
}

static void
pan (GfCanvas *self, double dx, double dy)
{
  gf_viewport_pan (&self->viewport, dx, dy);
  announce_move (self);
}

/* In the widget's pixels. */
static double
divider_of (GfCanvas *self)
{
  return round (self->divider * self->viewport.width / scale_of (self));
}

static void
move_divider (GfCanvas *self, double dx)
{
  self->divider = CLAMP (self->divider + dx / self->viewport.width, 0.01, 0.99);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static gboolean
is_on_divider (GfCanvas *self, double x)
{
  return self->split && fabs (x - divider_of (self)) <= DIVIDER_REACH;
}

static void
peek (GfCanvas *self, gboolean peeking)
{
  if (self->peeking != peeking)
    gtk_widget_queue_draw (GTK_WIDGET (self));
  self->peeking = peeking;
}

static void
update_cursor (GfCanvas *self, double x)
{
  GtkWidget *widget = GTK_WIDGET (self);
  const char *name = "default";

  if (self->gesture == PANNING)
    name = "grabbing";
  else if (self->gesture == DIVIDING || is_on_divider (self, x))
    name = "col-resize";
  else if (self->viewport.wanted_zoom > 0)
    name = "grab";

  g_autoptr (GdkCursor) cursor
      = gdk_cursor_new_from_name (gtk_widget_get_display (widget), name);

  gdk_window_set_cursor (gtk_widget_get_window (widget), cursor);
}

static gboolean
draw (GtkWidget *widget, cairo_t *cr)
{
  GfCanvas *self = GF_CANVAS (widget);
  GtkStyleContext *style = gtk_widget_get_style_context (widget);
  const int width = gtk_widget_get_allocated_width (widget);
  const int height = gtk_widget_get_allocated_height (widget);
  const gboolean shows_after = self->after.newest && !self->peeking;
  double border = self->viewport.width;

  if (shows_after)
    border = self->split ? divider_of (self) * scale_of (self) : 0;

  gtk_render_background (style, cr, 0, 0, width, height);
  gf_side_draw (&self->before, widget, cr, &self->viewport, 0, border);
  gf_side_draw (&self->after, widget, cr, &self->viewport, border,
                self->viewport.width);

  if (shows_after && self->split)
    gf_divider_draw (widget, cr, divider_of (self));
  if (gtk_widget_has_visible_focus (widget))
    gtk_render_focus (style, cr, 0, 0, width, height);
  return GDK_EVENT_PROPAGATE;
}

static void
size_allocate (GtkWidget *widget, GtkAllocation *allocation)
{
  GfCanvas *self = GF_CANVAS (widget);
  const int width = allocation->width * scale_of (self);
  const int height = allocation->height * scale_of (self);

  GTK_WIDGET_CLASS (gf_canvas_parent_class)->size_allocate (widget, allocation);

  if (width != self->viewport.width || height != self->viewport.height)
    {
      self->viewport.width = width;
      self->viewport.height = height;
      announce_move (self);
    }
}

static gboolean
button_press (GtkWidget *widget, GdkEventButton *event)
{
  GfCanvas *self = GF_CANVAS (widget);

  gtk_widget_grab_focus (widget);
  self->pointer = on_screen (self, event->x, event->y);

  if (event->button == GDK_BUTTON_SECONDARY)
    peek (self, TRUE);
  else if (event->button != GDK_BUTTON_PRIMARY)
    self->gesture = PANNING;
  else if (event->type != GDK_2BUTTON_PRESS)
    self->gesture = is_on_divider (self, event->x) ? DIVIDING : PANNING;
  else if (self->viewport.wanted_zoom > 0
           || gf_viewport_zoom (&self->viewport) == 1)
    gf_canvas_zoom_to_fit (self);
  else
    zoom_to (self, 1, &self->pointer);

  update_cursor (self, event->x);
  return GDK_EVENT_STOP;
}

static gboolean
button_release (GtkWidget *widget, GdkEventButton *event)
{
  GfCanvas *self = GF_CANVAS (widget);

  if (event->button == GDK_BUTTON_SECONDARY)
    peek (self, FALSE);
  else
    self->gesture = IDLE;

  update_cursor (self, event->x);
  return GDK_EVENT_STOP;
}

static gboolean
motion_notify (GtkWidget *widget, GdkEventMotion *event)
{
  GfCanvas *self = GF_CANVAS (widget);
  const GfPoint pointer = on_screen (self, event->x, event->y);

  /* Whole pixels only. The rest is carried over to the next event. */
  const double dx = trunc (pointer.x - self->pointer.x);
  const double dy = trunc (pointer.y - self->pointer.y);

  self->pointer.x += dx;
  self->pointer.y += dy;

  if (self->gesture == PANNING)
    pan (self, dx, dy);
  else if (self->gesture == DIVIDING)
    move_divider (self, dx);
  else
    update_cursor (self, event->x);
  return GDK_EVENT_STOP;
}

static gboolean
scroll (GtkWidget *widget, GdkEventScroll *event)
{
  GfCanvas *self = GF_CANVAS (widget);
  const GfPoint anchor = on_screen (self, event->x, event->y);

  if (event->direction == GDK_SCROLL_SMOOTH)
    self->wheel += event->delta_y;
  else
    self->wheel += (event->direction == GDK_SCROLL_DOWN)
                   - (event->direction == GDK_SCROLL_UP);

  if (fabs (self->wheel) >= 1)
    {
      zoom_step (self, self->wheel < 0 ? GIMP_ZOOM_IN : GIMP_ZOOM_OUT, &anchor);
      self->wheel = 0;
    }
  return GDK_EVENT_STOP;
}

static void
press_arrow (GfCanvas *self, const GdkEventKey *event)
{
  const guint key = event->keyval;
  const int step = KEY_STEP * scale_of (self);
  const int dx = step * ((key == GDK_KEY_Right) - (key == GDK_KEY_Left));
  const int dy = step * ((key == GDK_KEY_Down) - (key == GDK_KEY_Up));

  if (event->state & GDK_SHIFT_MASK)
    move_divider (self, dx);
  else
    pan (self, -dx, -dy);
}

static gboolean
key_press (GtkWidget *widget, GdkEventKey *event)
{
  GfCanvas *self = GF_CANVAS (widget);

  if (event->keyval >= GDK_KEY_Left && event->keyval <= GDK_KEY_Down)
    press_arrow (self, event);
  else if (event->keyval == GDK_KEY_space)
    peek (self, TRUE);
  else
    return GTK_WIDGET_CLASS (gf_canvas_parent_class)
        ->key_press_event (widget, event);
  return GDK_EVENT_STOP;
}

static gboolean
key_release (GtkWidget *widget, GdkEventKey *event)
{
  if (event->keyval == GDK_KEY_space)
    peek (GF_CANVAS (widget), FALSE);
  return GDK_EVENT_PROPAGATE;
}

static gboolean
focus_out (GtkWidget *widget, GdkEventFocus *event)
{
  peek (GF_CANVAS (widget), FALSE);
  return GTK_WIDGET_CLASS (gf_canvas_parent_class)
      ->focus_out_event (widget, event);
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  GF_CANVAS (object)->split = g_value_get_boolean (value);
  gtk_widget_queue_draw (GTK_WIDGET (object));
}

static void
finalize (GObject *object)
{
  GfCanvas *self = GF_CANVAS (object);

  gf_side_set (&self->before, NULL, &self->viewport);
  gf_side_set (&self->after, NULL, &self->viewport);
  G_OBJECT_CLASS (gf_canvas_parent_class)->finalize (object);
}

static void
gf_canvas_class_init (GfCanvasClass *class)
{
  GObjectClass *object_class = G_OBJECT_CLASS (class);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  object_class->set_property = set_property;
  object_class->finalize = finalize;
  widget_class->draw = draw;
  widget_class->size_allocate = size_allocate;
  widget_class->button_press_event = button_press;
  widget_class->button_release_event = button_release;
  widget_class->motion_notify_event = motion_notify;
  widget_class->scroll_event = scroll;
  widget_class->key_press_event = key_press;
  widget_class->key_release_event = key_release;
  widget_class->focus_out_event = focus_out;

  gtk_widget_class_set_css_name (widget_class, "gf-canvas");
  g_object_class_install_property (
      object_class, PROP_SPLIT,
      g_param_spec_boolean ("split", NULL, NULL, FALSE,
                            G_PARAM_WRITABLE | G_PARAM_STATIC_STRINGS));
  moved_signal = g_signal_new ("moved", GF_TYPE_CANVAS, G_SIGNAL_RUN_LAST, 0,
                               NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
gf_canvas_init (GfCanvas *self)
{
  self->divider = 0.5;
  self->viewport.largest_fit = 1;
  gtk_widget_set_can_focus (GTK_WIDGET (self), TRUE);
  gtk_widget_add_events (GTK_WIDGET (self),
                         GDK_BUTTON_PRESS_MASK | GDK_BUTTON_RELEASE_MASK
                             | GDK_POINTER_MOTION_MASK | GDK_SCROLL_MASK
                             | GDK_SMOOTH_SCROLL_MASK);
}

const GfViewport *
gf_canvas_get_viewport (GfCanvas *self)
{
  return &self->viewport;
}

void
gf_canvas_set_extent (GfCanvas *self, GfRect extent, GfRect focus)
{
  if (gf_rect_equal (extent, self->viewport.extent))
    return;

  self->viewport.extent = extent;
  self->viewport.center
      = (GfPoint) { focus.x + focus.width / 2.0, focus.y + focus.height / 2.0 };

  /* Like GIMP, it enlarges to fit only when asked, but for a dense screen. */
  self->viewport.largest_fit = scale_of (self);
  gf_canvas_show (self, NULL, NULL);
  zoom_to (self, 0, NULL);
}

void
gf_canvas_show (GfCanvas *self, GfBitmap *before, GfBitmap *after)
{
  gf_side_set (&self->before, before, &self->viewport);
  gf_side_set (&self->after, after, &self->viewport);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

gboolean
gf_canvas_needs_pointer (GfCanvas *self, double x)
{
  return self->gesture != IDLE || is_on_divider (self, x);
}

void
gf_canvas_pan_with_pointer (GfCanvas *self, const GfPoint *from)
{
  self->gesture = from ? PANNING : IDLE;
  if (from)
    self->pointer = on_screen (self, from->x, from->y);
  update_cursor (self, -G_MAXINT);
}

/* As in GIMP, a key zooms around the pointer if that is over the picture. */
static const GfPoint *
find_pointer (GfCanvas *self, GfPoint *pointer)
{
  GdkWindow *window = gtk_widget_get_window (GTK_WIDGET (self));
  GdkSeat *seat
      = gdk_display_get_default_seat (gdk_window_get_display (window));
  g_autoptr (GdkEvent) event = gtk_get_current_event ();
  int x, y;

  if (!event || event->type != GDK_KEY_PRESS
      || gdk_device_get_window_at_position (gdk_seat_get_pointer (seat), &x, &y)
             != window)
    return NULL;
  *pointer = on_screen (self, x, y);
  return pointer;
}

void
gf_canvas_zoom_in (GfCanvas *self)
{
  zoom_step (self, GIMP_ZOOM_IN, find_pointer (self, &(GfPoint) { 0 }));
}

void
gf_canvas_zoom_out (GfCanvas *self)
{
  zoom_step (self, GIMP_ZOOM_OUT, find_pointer (self, &(GfPoint) { 0 }));
}

void
gf_canvas_zoom_to_fit (GfCanvas *self)
{
  self->viewport.largest_fit = GF_MAX_ZOOM;
  zoom_to (self, 0, NULL);
}

void
gf_canvas_zoom_to_pixels (GfCanvas *self)
{
  zoom_to (self, 1, find_pointer (self, &(GfPoint) { 0 }));
}
