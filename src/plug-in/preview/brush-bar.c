/* The controls above a canvas that is painted on.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/preview/brush-bar.h"

#include <math.h>

#include "plug-in/preview/keys.h"
#include "plug-in/preview/painter.h"
#include "plug-in/resources.h"

/* Shares of the photo's diagonal: the first size, and the slider's end. */
#define FIRST_SIZE 0.025
#define SLIDER_END 0.2

/* Of one press of [ or ]. */
#define SIZE_FACTOR 1.2

struct _GfBrushBar
{
  GtkBox parent;

  GtkToggleButton *buttons[GF_BRUSH_NONE + 1];
  GimpSpinScale *slider;
  GtkAdjustment *size;
  GtkToggleButton *is_plain, *shows_strokes;
  GtkWidget *undo, *redo, *clear;

  GfCanvas *canvas;
  GfPainter *painter;
  GfRect extent; /* that the size was chosen for */
  GfStroke *answered;

  /* The strokes after each step, and the step that the user is at. */
  GPtrArray *history;
  guint step;
};

G_DEFINE_FINAL_TYPE (GfBrushBar, gf_brush_bar, GTK_TYPE_BOX)

static guint changed_signal;

static gboolean
is_chosen (GfBrushBar *self, GfBrush brush)
{
  return gtk_toggle_button_get_active (self->buttons[brush]);
}

static void
choose (GfBrushBar *self, GfBrush brush)
{
  gtk_toggle_button_set_active (self->buttons[brush], TRUE);
}

/* One must see strokes to erase them. */
static void
update_painter (GfBrushBar *self)
{
  GfBrush brush = GF_BRUSH_NONE;

  if (!self->painter)
    return;

  for (GfBrush each = 0; each < GF_BRUSH_NONE; each++)
    if (is_chosen (self, each) && gtk_widget_is_sensitive (GTK_WIDGET (self)))
      brush = each;

  gf_painter_set_brush (self->painter, brush,
                        gtk_toggle_button_get_active (self->is_plain));
  gf_painter_set_hidden (
      self->painter,
      brush == GF_BRUSH_ERASER
              || gtk_toggle_button_get_active (self->shows_strokes)
          ? NULL
          : self->answered);
}

static void
on_size (GfBrushBar *self)
{
  gf_painter_set_size (self->painter, gtk_adjustment_get_value (self->size),
                       TRUE);
}

static void
scale_size (GfBrushBar *self, double factor)
{
  const double size = gtk_adjustment_get_value (self->size) * factor;

  gtk_adjustment_set_value (self->size,
                            factor > 1 ? ceil (size) : floor (size));
}

static void
suit_size_to_photo (GfBrushBar *self)
{
  const GfRect extent = gf_canvas_get_viewport (self->canvas)->extent;
  const double diagonal = hypot (extent.width, extent.height);

  if (gf_rect_equal (extent, self->extent))
    return;

  self->extent = extent;
  gimp_spin_scale_set_scale_limits (
      self->slider, 1,
      CLAMP (round (SLIDER_END * diagonal), 50,
             gtk_adjustment_get_upper (self->size)));
  gtk_adjustment_set_value (self->size, MAX (round (FIRST_SIZE * diagonal), 5));
  gf_painter_set_size (self->painter, gtk_adjustment_get_value (self->size),
                       FALSE);
}

static void
go_to_step (GfBrushBar *self, guint step)
{
  GfStroke *strokes = self->history->pdata[step];

  self->step = step;
  gtk_widget_set_sensitive (self->undo, step > 0);
  gtk_widget_set_sensitive (self->redo, step + 1 < self->history->len);
  gtk_widget_set_sensitive (self->clear, strokes != NULL);
  gf_painter_set_strokes (self->painter, strokes);
  g_signal_emit (self, changed_signal, 0);
}

static void
undo (GfBrushBar *self)
{
  if (self->step > 0)
    go_to_step (self, self->step - 1);
}

static void
redo (GfBrushBar *self)
{
  if (self->step + 1 < self->history->len)
    go_to_step (self, self->step + 1);
}

static void
clear (GfBrushBar *self)
{
  gf_brush_bar_set_strokes (self, NULL);
}

static void
on_painted (GfBrushBar *self)
{
  gf_brush_bar_set_strokes (self, gf_painter_get_strokes (self->painter));
}

static gboolean
press_character (GfBrushBar *self, gunichar character)
{
  for (GfBrush brush = 0; brush <= GF_BRUSH_NONE; brush++)
    if (character == (gunichar) gf_brush_traits (brush)->key)
      {
        choose (self, brush);
        return TRUE;
      }

  if (character == 'x')
    choose (self,
            is_chosen (self, GF_BRUSH_KEEP) ? GF_BRUSH_REMOVE : GF_BRUSH_KEEP);
  else if (character == 'p')
    gtk_button_clicked (GTK_BUTTON (self->is_plain));
  else if (character == 's')
    gtk_button_clicked (GTK_BUTTON (self->shows_strokes));
  else if (character == '[')
    scale_size (self, 1 / SIZE_FACTOR);
  else if (character == ']')
    scale_size (self, SIZE_FACTOR);
  else
    return FALSE;
  return TRUE;
}

static gboolean
on_key (GtkWidget *widget, GfKey key)
{
  GfBrushBar *self = GF_BRUSH_BAR (widget);

  if (!key.has_control)
    return press_character (self, key.character);

  if (key.character == 'y' || (key.character == 'z' && key.has_shift))
    redo (self);
  else if (key.character == 'z')
    undo (self);
  else
    return FALSE;
  return TRUE;
}

static void
on_realize (GtkWidget *widget)
{
  gf_keys_listen (widget, on_key);
}

static void
destroy (GtkWidget *widget)
{
  GfBrushBar *self = GF_BRUSH_BAR (widget);

  g_clear_object (&self->painter);
  g_clear_pointer (&self->history, g_ptr_array_unref);
  gf_stroke_set (&self->answered, NULL);
  GTK_WIDGET_CLASS (gf_brush_bar_parent_class)->destroy (widget);
}

static void
gf_brush_bar_class_init (GfBrushBarClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  widget_class->destroy = destroy;
  changed_signal
      = g_signal_new ("changed", GF_TYPE_BRUSH_BAR, G_SIGNAL_RUN_LAST, 0, NULL,
                      NULL, NULL, G_TYPE_NONE, 0);

  g_type_ensure (GIMP_TYPE_SPIN_SCALE);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               GF_RESOURCES "/brush-bar.ui");
  for (GfBrush brush = 0; brush <= GF_BRUSH_NONE; brush++)
    gtk_widget_class_bind_template_child_full (
        widget_class, gf_brush_traits (brush)->name, FALSE,
        (gssize) (offsetof (GfBrushBar, buttons) + brush * sizeof (gpointer)));
  gtk_widget_class_bind_template_child (widget_class, GfBrushBar, slider);
  gtk_widget_class_bind_template_child (widget_class, GfBrushBar, size);
  gtk_widget_class_bind_template_child (widget_class, GfBrushBar, is_plain);
  gtk_widget_class_bind_template_child (widget_class, GfBrushBar,
                                        shows_strokes);
  gtk_widget_class_bind_template_child (widget_class, GfBrushBar, undo);
  gtk_widget_class_bind_template_child (widget_class, GfBrushBar, redo);
  gtk_widget_class_bind_template_child (widget_class, GfBrushBar, clear);
  gtk_widget_class_bind_template_callback (widget_class, update_painter);
  gtk_widget_class_bind_template_callback (widget_class, on_size);
  gtk_widget_class_bind_template_callback (widget_class, on_realize);
  gtk_widget_class_bind_template_callback (widget_class, undo);
  gtk_widget_class_bind_template_callback (widget_class, redo);
  gtk_widget_class_bind_template_callback (widget_class, clear);
}

static void
gf_brush_bar_init (GfBrushBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gimp_spin_scale_set_gamma (self->slider, 2);
  self->history
      = g_ptr_array_new_with_free_func ((GDestroyNotify) gf_stroke_unref);
  g_ptr_array_add (self->history, NULL);
}

void
gf_brush_bar_attach (GfBrushBar *self, GfCanvas *canvas)
{
  self->canvas = canvas;
  self->painter = gf_painter_new (canvas);
  g_signal_connect_swapped (self->painter, "painted", G_CALLBACK (on_painted),
                            self);
  g_signal_connect_object (canvas, "moved", G_CALLBACK (suit_size_to_photo),
                           self, G_CONNECT_SWAPPED);
  gtk_widget_show (GTK_WIDGET (self));
}

GfStroke *
gf_brush_bar_get_strokes (GfBrushBar *self)
{
  return self->history->pdata[self->step];
}

/* A step for each stroke that the last step lacks, or else one for Clear. */
static void
add_steps (GfBrushBar *self, GfStroke *strokes)
{
  const GfStroke *known
      = gf_strokes_in_common (strokes, gf_brush_bar_get_strokes (self));
  const int next = (int) self->step + 1;

  g_ptr_array_set_size (self->history, next);
  do
    g_ptr_array_insert (self->history, next, gf_stroke_ref (strokes));
  while (strokes != known && (strokes = strokes->earlier) != known);
}

void
gf_brush_bar_set_strokes (GfBrushBar *self, GfStroke *strokes)
{
  if (strokes == gf_brush_bar_get_strokes (self))
    return;

  add_steps (self, strokes);
  go_to_step (self, self->history->len - 1);
}

void
gf_brush_bar_choose (GfBrushBar *self, GfBrush brush)
{
  choose (self, brush);
}

void
gf_brush_bar_set_inverted (GfBrushBar *self, gboolean is_inverted)
{
  if (self->painter)
    gf_painter_set_inverted (self->painter, is_inverted);
}

void
gf_brush_bar_set_answered (GfBrushBar *self, GfStroke *strokes)
{
  gf_stroke_set (&self->answered, strokes);
  update_painter (self);
}
