/* The buttons above a canvas with which the user picks the skin's color.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/preview/picker-bar.h"

#include <math.h>

#include "core/coverage.h"
#include "plug-in/preview/preview.h"
#include "plug-in/settings.h"

enum
{
  /* A patch of the screen is averaged, so that a pore does not count. */
  SCREEN_RADIUS = 3,
  LARGEST_RADIUS = 32,
};

typedef struct
{
  const GfTool *tool;
  GimpProcedureConfig *config;
  GfCanvas *canvas;
  GtkToggleButton *pick;
  GtkWidget *clear;
} Picker;

static Picker *
picker_of (GtkWidget *bar)
{
  return g_object_get_data (G_OBJECT (bar), "gf-picker");
}

static double *
color_in (const Picker *self, GfValues *values)
{
  return values->of + (self->tool->color_to_pick - self->tool->arguments);
}

static void
set_color (const Picker *self, const double rgb[3])
{
  GfValues values = gf_settings_get (self->tool, self->config);

  for (int c = 0; c < 3; c++)
    color_in (self, &values)[c] = rgb[c];
  gf_settings_set (self->tool, self->config, &values);
}

/* In the terms in which the tool sees it. Fails where all is transparent. */
static gboolean
read_color (const GfBufferView *view, GfRect patch, double rgb[3])
{
  const size_t count = (size_t) patch.width * patch.height;
  g_autofree float *pixels = g_new (float, 4 * count);
  double sums[3] = { 0 }, weight = 0;

  gegl_buffer_get (
      view->buffer,
      GEGL_RECTANGLE (patch.x + view->offset_x, patch.y + view->offset_y,
                      patch.width, patch.height),
      1, gf_float_format (view->format, GF_ENCODING_PERCEPTUAL, 3, TRUE),
      pixels, GEGL_AUTO_ROWSTRIDE, GEGL_ABYSS_NONE);

  for (const float *pixel = pixels; pixel < pixels + 4 * count; pixel += 4)
    {
      weight += gf_coverage (pixel[3]);
      for (int c = 0; c < 3; c++)
        sums[c] += gf_coverage (pixel[3]) * gf_coverage (pixel[c]);
    }
  for (int c = 0; weight > 0 && c < 3; c++)
    rgb[c] = sums[c] / weight;
  return weight > 0;
}

static gboolean
on_press (GtkWidget *bar, const GdkEventButton *event)
{
  const Picker *self = picker_of (bar);
  const GfOperands *operands
      = gf_preview_get_operands (GF_PREVIEW (gtk_widget_get_parent (bar)));

  if (!gtk_toggle_button_get_active (self->pick) || !operands
      || event->button != GDK_BUTTON_PRIMARY)
    return GDK_EVENT_PROPAGATE;

  const GfViewport *viewport = gf_canvas_get_viewport (self->canvas);
  const int scale = gtk_widget_get_scale_factor (bar);
  const GfPoint point
      = gf_viewport_point_under (viewport, event->x * scale, event->y * scale);
  const GfRect pixel = { (int) floor (point.x), (int) floor (point.y), 1, 1 };
  const int radius = gf_min (
      (int) (SCREEN_RADIUS / gf_viewport_zoom (viewport)), LARGEST_RADIUS);
  double rgb[3];

  if (gf_rect_lies_inside (pixel, operands->extent)
      && read_color (&operands->input,
                     gf_rect_grow (pixel, radius, operands->extent), rgb))
    {
      gtk_toggle_button_set_active (self->pick, FALSE);
      set_color (self, rgb);
    }
  return GDK_EVENT_STOP;
}

/* The canvas may have set its own cursor. */
static void
update_cursor (GtkWidget *bar)
{
  const Picker *self = picker_of (bar);
  GdkWindow *window = gtk_widget_get_window (GTK_WIDGET (self->canvas));

  if (window && gtk_toggle_button_get_active (self->pick))
    {
      g_autoptr (GdkCursor) cursor = gdk_cursor_new_from_name (
          gdk_window_get_display (window), "crosshair");

      gdk_window_set_cursor (window, cursor);
    }
}

static void
on_clear (GtkWidget *bar)
{
  set_color (picker_of (bar), (double[3]) { 0 });
}

static void
on_setting (GtkWidget *bar)
{
  const Picker *self = picker_of (bar);
  GfValues values = gf_settings_get (self->tool, self->config);
  const double *rgb = color_in (self, &values);

  gtk_widget_set_sensitive (self->clear, rgb[0] + rgb[1] + rgb[2] > 0);
}

static void
add_button (GtkWidget *bar, GtkWidget *button, const char *help)
{
  gimp_help_set_help_data (button, help, NULL);
  gtk_container_add (GTK_CONTAINER (bar), button);
}

GtkWidget *
gf_picker_bar_new (const GfTool *tool, GimpProcedureConfig *config,
                   GfCanvas *canvas)
{
  GtkWidget *bar = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8);
  GtkWidget *pick
      = gtk_toggle_button_new_with_mnemonic (_ ("Pick ski_n color"));
  GtkWidget *clear = gtk_button_new_with_mnemonic (_ ("_Find the skin"));
  const Picker picker
      = { tool, config, canvas, GTK_TOGGLE_BUTTON (pick), clear };

  g_object_set_data_full (G_OBJECT (bar), "gf-picker",
                          g_memdup2 (&picker, sizeof picker), g_free);
  add_button (bar, pick,
              _ ("Then click on a cheek. All skin of its color is retouched"));
  add_button (bar, clear, _ ("Forget the picked color, and go by the faces"));

  g_signal_connect_swapped (clear, "clicked", G_CALLBACK (on_clear), bar);
  g_signal_connect_object (canvas, "button-press-event", G_CALLBACK (on_press),
                           bar, G_CONNECT_SWAPPED);
  g_signal_connect_object (canvas, "event-after", G_CALLBACK (update_cursor),
                           bar, G_CONNECT_SWAPPED);
  g_signal_connect_object (config, "notify", G_CALLBACK (on_setting), bar,
                           G_CONNECT_SWAPPED);
  on_setting (bar);
  gtk_widget_show_all (bar);
  return bar;
}
