/* The controls below a canvas: what it shows, the split and the zoom.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/preview/view-bar.h"

#include "plug-in/preview/keys.h"
#include "plug-in/resources.h"
#include "plug-in/ui-state.h"

enum
{
  /* Milliseconds before the spinner shows, so that it does not blink. */
  SPINNER_DELAY = 250,
};

/* One overlay serves all tools. */
#define OVERLAY_GROUP "overlay"

typedef struct
{
  const char *name;
  const char *label;
  GfView view;
  char key; /* optional */
} Entry;

struct _GfViewBar
{
  GtkBox parent;

  GtkComboBox *views;
  GtkWidget *overlay;
  GimpColorButton *color;
  GtkAdjustment *opacity;
  GtkToggleButton *split;
  GtkSpinner *spinner;
  GtkLabel *zoom;
  GtkWidget *caveat;

  const GfTool *tool;
  const Entry *entries;
  const char *view_key; /* under which the choice is kept */
  GfCanvas *canvas;
  guint spinner_source;
};

G_DEFINE_FINAL_TYPE (GfViewBar, gf_view_bar, GTK_TYPE_BOX)

static guint changed_signal;

static const Entry plain_views[] = {
  { "result", N_ ("Result"), GF_VIEW_RESULT },
  { "original", N_ ("Original"), GF_VIEW_ORIGINAL },
  { NULL },
};

static const Entry detail_views[] = {
  { "base", N_ ("Base"), GF_VIEW_RESULT },
  { "detail", N_ ("Detail"), GF_VIEW_DETAIL },
  { "original", N_ ("Original"), GF_VIEW_ORIGINAL },
  { NULL },
};

static const Entry label_views[] = {
  { "result", N_ ("Result"), GF_VIEW_RESULT },
  { "photo", N_ ("Over the photo"), GF_VIEW_ON_GUIDE },
  { "original", N_ ("Original"), GF_VIEW_ORIGINAL },
  { NULL },
};

/* A channel is at work nowhere, and starts with the second. */
static const Entry mask_views[] = {
  { "image", N_ ("Image with this mask"), GF_VIEW_AT_WORK },
  { "overlay", N_ ("Overlay"), GF_VIEW_OVERLAY },
  { "result", N_ ("Mask alone"), GF_VIEW_RESULT },
  { "original", N_ ("Original"), GF_VIEW_ORIGINAL },
  { NULL },
};

static const Entry matte_views[] = {
  { "overlay", N_ ("Overlay"), GF_VIEW_OVERLAY, 'o' },
  { "black", N_ ("On black"), GF_VIEW_ON_BLACK, 'b' },
  { "white", N_ ("On white"), GF_VIEW_ON_WHITE, 'w' },
  { "checks", N_ ("On checkerboard"), GF_VIEW_ON_CHECKS, 'c' },
  { "layers", N_ ("On layers below"), GF_VIEW_ON_LAYERS, 'l' },
  { "matte", N_ ("Matte alone"), GF_VIEW_RESULT, 'a' },
  /* Translators: the strip along the outline in which the edge is looked for.
   */
  { "band", N_ ("Edge band"), GF_VIEW_BAND, 'd' },
  { "original", N_ ("Original"), GF_VIEW_ORIGINAL },
  { NULL },
};

static const Entry *
views_of (const GfTool *tool, GimpDrawable *drawable)
{
  if (GIMP_IS_CHANNEL (drawable) && tool->result == GF_RESULT_PIXELS
      && tool->guide_role == GF_GUIDE_OPTIONAL)
    return mask_views + !GIMP_IS_LAYER_MASK (drawable);
  return tool->result == GF_RESULT_MATTE             ? matte_views
         : tool->result == GF_RESULT_BASE_AND_DETAIL ? detail_views
         : tool->flags & GF_TOOL_TAKES_LABELS        ? label_views
                                                     : plain_views;
}

static GfView
view_of (GfViewBar *self)
{
  return self->entries[gtk_combo_box_get_active (self->views)].view;
}

static void
on_view (GfViewBar *self)
{
  gtk_widget_set_visible (self->overlay, view_of (self) == GF_VIEW_OVERLAY);

  /* A dialog that opened on the original would seem to do nothing. */
  if (view_of (self) != GF_VIEW_ORIGINAL)
    gf_ui_state_set_text (self->tool->name, self->view_key,
                          gtk_combo_box_get_active_id (self->views));
  g_signal_emit (self, changed_signal, 0);
}

static void
get_overlay_color (GfViewBar *self, const char *format, void *pixel)
{
  GeglColor *color = gimp_color_button_get_color (self->color);

  gegl_color_get_pixel (color, babl_format (format), pixel);
  g_object_unref (color);
}

/* It is kept as CSS writes a color. */
static void
on_overlay (GfViewBar *self)
{
  double rgb[3];

  get_overlay_color (self, "R'G'B' double", rgb);

  const GdkRGBA rgba = { rgb[0], rgb[1], rgb[2],
                         gtk_adjustment_get_value (self->opacity) / 100 };
  g_autofree char *text = gdk_rgba_to_string (&rgba);

  gf_ui_state_set_text (OVERLAY_GROUP, "color", text);
  g_signal_emit (self, changed_signal, 0);
}

static void
restore_overlay (GfViewBar *self)
{
  g_autofree char *text = gf_ui_state_get_text (OVERLAY_GROUP, "color");
  GeglColor *color = gegl_color_new (NULL);
  GdkRGBA rgba;

  if (!text || !gdk_rgba_parse (&rgba, text))
    rgba = (GdkRGBA) { 0.8, 0, 0.1, 0.7 };

  gegl_color_set_pixel (color, babl_format ("R'G'B' double"),
                        (double[]) { rgba.red, rgba.green, rgba.blue });
  gimp_color_button_set_color (self->color, color);
  g_object_unref (color);
  gtk_adjustment_set_value (self->opacity, 100 * rgba.alpha);

  g_signal_connect_swapped (self->color, "color-changed",
                            G_CALLBACK (on_overlay), self);
  g_signal_connect_swapped (self->opacity, "value-changed",
                            G_CALLBACK (on_overlay), self);
}

static void
on_split (GfViewBar *self)
{
  const gboolean split = gtk_toggle_button_get_active (self->split);

  g_object_set (self->canvas, "split", split, NULL);
  gf_ui_state_set_number (self->tool->name, "split", split);
}

static void
on_moved (GfViewBar *self)
{
  const GfViewport *viewport = gf_canvas_get_viewport (self->canvas);
  const double zoom = gf_viewport_zoom (viewport);
  /* Translators: a zoom, as in 50%. */
  g_autofree char *text = g_strdup_printf (_ ("%.0f%%"), 100 * zoom);

  gtk_label_set_text (self->zoom, text);
  gtk_widget_set_child_visible (self->caveat,
                                gf_viewport_shrink (viewport) > 1);
}

static void
zoom_out (GfViewBar *self)
{
  gf_canvas_zoom_out (self->canvas);
}

static void
zoom_in (GfViewBar *self)
{
  gf_canvas_zoom_in (self->canvas);
}

static void
zoom_to_fit (GfViewBar *self)
{
  gf_canvas_zoom_to_fit (self->canvas);
}

static void
zoom_to_pixels (GfViewBar *self)
{
  gf_canvas_zoom_to_pixels (self->canvas);
}

static gboolean
choose_view (GfViewBar *self, gunichar key)
{
  const Entry *views = self->entries;
  const int next = gtk_combo_box_get_active (self->views) + 1;
  int chosen = key != 'v' ? -1 : views[next].name ? next : 0;

  for (int i = 0; views[i].name; i++)
    if ((gunichar) views[i].key == key)
      chosen = i;
  if (chosen >= 0)
    gtk_combo_box_set_active (self->views, chosen);
  return chosen >= 0;
}

static gboolean
on_key (GtkWidget *widget, GfKey key)
{
  GfViewBar *self = GF_VIEW_BAR (widget);

  if (key.has_control)
    return FALSE;

  if (key.character == '+' || key.character == '=')
    zoom_in (self);
  else if (key.character == '-')
    zoom_out (self);
  else if (key.character == '0')
    zoom_to_fit (self);
  else if (key.character == '1')
    zoom_to_pixels (self);
  else
    return choose_view (self, key.character);
  return TRUE;
}

static void
on_realize (GtkWidget *widget)
{
  gf_keys_listen (widget, on_key);
}

static gboolean
start_spinner (gpointer data)
{
  GfViewBar *self = data;

  self->spinner_source = 0;
  gtk_spinner_start (self->spinner);
  return G_SOURCE_REMOVE;
}

static void
destroy (GtkWidget *widget)
{
  g_clear_handle_id (&GF_VIEW_BAR (widget)->spinner_source, g_source_remove);
  GTK_WIDGET_CLASS (gf_view_bar_parent_class)->destroy (widget);
}

static void
gf_view_bar_class_init (GfViewBarClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  widget_class->destroy = destroy;
  changed_signal = g_signal_new ("changed", GF_TYPE_VIEW_BAR, G_SIGNAL_RUN_LAST,
                                 0, NULL, NULL, NULL, G_TYPE_NONE, 0);

  g_type_ensure (GIMP_TYPE_COLOR_BUTTON);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               GF_RESOURCES "/view-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, GfViewBar, views);
  gtk_widget_class_bind_template_child (widget_class, GfViewBar, overlay);
  gtk_widget_class_bind_template_child (widget_class, GfViewBar, color);
  gtk_widget_class_bind_template_child (widget_class, GfViewBar, opacity);
  gtk_widget_class_bind_template_child (widget_class, GfViewBar, split);
  gtk_widget_class_bind_template_child (widget_class, GfViewBar, spinner);
  gtk_widget_class_bind_template_child (widget_class, GfViewBar, zoom);
  gtk_widget_class_bind_template_child (widget_class, GfViewBar, caveat);
  gtk_widget_class_bind_template_callback (widget_class, on_split);
  gtk_widget_class_bind_template_callback (widget_class, zoom_out);
  gtk_widget_class_bind_template_callback (widget_class, zoom_in);
  gtk_widget_class_bind_template_callback (widget_class, zoom_to_fit);
  gtk_widget_class_bind_template_callback (widget_class, zoom_to_pixels);
}

static void
gf_view_bar_init (GfViewBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
gf_view_bar_attach (GfViewBar *self, const GfTool *tool, GimpDrawable *drawable,
                    GfCanvas *canvas)
{
  const char *key
      = GIMP_IS_CHANNEL (drawable) && tool->result != GF_RESULT_MATTE
            ? "mask-view"
            : "view";
  g_autofree char *view = gf_ui_state_get_text (tool->name, key);

  self->tool = tool;
  self->entries = views_of (tool, drawable);
  self->view_key = key;
  self->canvas = canvas;

  for (const Entry *entry = self->entries; entry->name; entry++)
    gtk_combo_box_text_append (GTK_COMBO_BOX_TEXT (self->views), entry->name,
                               _ (entry->label));
  if (!view || !gtk_combo_box_set_active_id (self->views, view))
    gtk_combo_box_set_active (self->views, 0);
  gtk_toggle_button_set_active (self->split,
                                gf_ui_state_get_number (tool->name, "split"));

  gtk_widget_set_visible (self->overlay, view_of (self) == GF_VIEW_OVERLAY);
  restore_overlay (self);

  if (tool->result == GF_RESULT_MATTE)
    gtk_widget_set_tooltip_text (
        GTK_WIDGET (self->views),
        _ ("What the preview shows: overlay (O), black (B), white (W), "
           "checkerboard (C), layers (L), matte (A), band (D) or the next (V). "
           "Hold the right mouse button on it to see the rough mask"));

  g_signal_connect (self, "realize", G_CALLBACK (on_realize), NULL);
  g_signal_connect_swapped (self->views, "changed", G_CALLBACK (on_view), self);
  g_signal_connect_object (canvas, "moved", G_CALLBACK (on_moved), self,
                           G_CONNECT_SWAPPED);
  gf_view_bar_set_busy (self, TRUE);
}

GfViewOptions
gf_view_bar_get_options (GfViewBar *self)
{
  GfViewOptions options = { view_of (self) };

  get_overlay_color (self, "RGB float", options.overlay.color);
  options.overlay.opacity
      = (float) gtk_adjustment_get_value (self->opacity) / 100;
  return options;
}

void
gf_view_bar_reset_view (GfViewBar *self)
{
  gtk_combo_box_set_active (self->views, 0);
}

void
gf_view_bar_set_busy (GfViewBar *self, gboolean busy)
{
  atk_object_set_description (
      gtk_widget_get_accessible (GTK_WIDGET (self->canvas)),
      busy ? _ ("Computing") : _ ("Up to date"));

  g_clear_handle_id (&self->spinner_source, g_source_remove);
  if (busy)
    self->spinner_source = g_timeout_add (SPINNER_DELAY, start_spinner, self);
  else
    gtk_spinner_stop (self->spinner);
}
