/* The preview of a tool: a canvas, the controls of its view, and its messages.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/preview/preview.h"

#include "plug-in/preview/brush-bar.h"
#include "plug-in/preview/display.h"
#include "plug-in/preview/layers-below.h"
#include "plug-in/preview/picker-bar.h"
#include "plug-in/preview/render/renderer.h"
#include "plug-in/preview/view-bar.h"
#include "plug-in/resources.h"
#include "plug-in/settings.h"

struct _GfPreview
{
  GtkBox parent;

  GfBrushBar *brush_bar;
  GfCanvas *canvas;
  GfViewBar *view_bar;
  GtkWidget *message_box;
  GtkLabel *message;

  const GfTool *tool;
  GimpProcedureConfig *config;
  GimpDrawable *drawable;
  GfSavedCutout *saved;
  GfMonitor monitor;

  /* What was last put to gf_operands_new(), and why it said no. */
  gboolean is_checked;
  GimpDrawable *guide;
  GfOutput output;
  GError *objection;

  /* After an objection these show the drawable alone, if it can be shown. */
  GfOperands *operands;
  GfRenderer *renderer;
  GfLayersBelow *layers_below; /* NULL until a view needs them */
  GfLayersBelow *with_mask[2]; /* the same; see GfViewOptions */

  GfValues automatic;
  gboolean is_refused;
  gboolean was_drawn;
  guint update_source;
  int edition; /* counts the changes other than zooming and panning */

  /* When the last request was caused, and whether the next draw answers it. */
  gint64 asked_at;
  const char *undrawn_answer;
};

G_DEFINE_FINAL_TYPE (GfPreview, gf_preview, GTK_TYPE_BOX)

static guint checked_signal;

static gboolean
awaits_subject (GfPreview *self)
{
  return self->operands && self->operands->has_blank_guide
         && !self->operands->hints.buffer
         && !gf_strokes_mark_subject (self->saved->strokes);
}

/* That the user has not painted yet is no error to cover the photo with. */
static void
show_error (GfPreview *self, const GError *error)
{
  self->is_refused
      = awaits_subject (self) || (error && error->code != GF_ERROR_MEMORY);
  if (awaits_subject (self) && !self->objection)
    error = NULL;
  gtk_label_set_text (self->message, error ? error->message : "");
  gtk_widget_set_visible (self->message_box, error != NULL);
  g_signal_emit (self, checked_signal, 0);
}

static void
show_frame (const GfFrame *frame, gpointer data)
{
  GfPreview *self = data;

  gf_canvas_show (self->canvas, frame->before,
                  self->objection ? NULL : frame->after);
  if (!frame->is_current)
    return;

  for (int i = 0; i < GF_MAX_ARGUMENTS; i++)
    if (frame->automatic.of[i] != 0)
      self->automatic.of[i] = frame->automatic.of[i];

  /* Strokes stay in sight for as long as the picture does not answer them. */
  gf_brush_bar_set_answered (self->brush_bar,
                             frame->after && frame->after != frame->before
                                 ? self->saved->strokes
                                 : NULL);

  if (frame->after || frame->error)
    {
      show_error (self, self->objection ? self->objection : frame->error);
      self->undrawn_answer = frame->is_final ? "final" : "coarse";
    }
  if (frame->is_final)
    gf_view_bar_set_busy (self->view_bar, FALSE);
}

static void
drop_operands (GfPreview *self)
{
  g_clear_pointer (&self->renderer, gf_renderer_free);
  g_clear_pointer (&self->layers_below, gf_layers_below_free);
  for (int i = 0; i < 2; i++)
    g_clear_pointer (&self->with_mask[i], gf_layers_below_free);
  g_clear_pointer (&self->operands, gf_operands_free);
}

static void
adopt_operands (GfPreview *self, GfOperands *operands)
{
  drop_operands (self);
  self->automatic = (GfValues) { 0 };
  if (!operands)
    {
      gf_canvas_show (self->canvas, NULL, NULL);
      return;
    }

  self->operands = operands;
  self->renderer = gf_renderer_new (operands, &self->monitor, show_frame, self);
  gf_canvas_set_extent (self->canvas, operands->extent, operands->area);

  /* Most views would hide what is yet to be painted. */
  if (awaits_subject (self))
    {
      gf_brush_bar_choose (self->brush_bar, GF_BRUSH_KEEP);
      gf_view_bar_reset_view (self->view_bar);
    }
}

/* The filter has the fewest demands, and so can show what others refuse. */
static GfOperands *
new_plain_operands (GimpDrawable *drawable)
{
  const GfTool *filter = gf_tool_find ("filter");
  const GfValues values = gf_values_default (filter->arguments);

  return gf_operands_new (filter, drawable, NULL, &values, NULL);
}

static gboolean
reads_alike (const GfOperands *a, const GfOperands *b)
{
  return a && b && a->tool == b->tool && a->guide_drawable == b->guide_drawable
         && a->leaves_out_filters == b->leaves_out_filters
         && a->input.format == b->input.format
         && !a->selection.buffer == !b->selection.buffer
         && gf_rect_equal (a->area, b->area);
}

/* What has been read and measured is kept if it can be. */
static void
check_operands (GfPreview *self, const GfValues *values)
{
  const GfOutput output = gf_output_of (self->tool, values);
  GimpDrawable *guide = gf_settings_get_guide (self->tool, self->config);

  if (self->is_checked && guide == self->guide && output == self->output)
    return;

  g_clear_error (&self->objection);

  g_autoptr (GfOperands) operands
      = gf_operands_new_from (self->tool, &self->saved->origin, self->drawable,
                              guide, values, &self->objection);

  gtk_widget_set_sensitive (GTK_WIDGET (self->brush_bar), operands != NULL);
  if (operands)
    gf_operands_open_hints (operands,
                            gf_settings_get_hints (self->tool, self->config),
                            &self->objection);
  else
    operands = new_plain_operands (self->drawable);
  if (!self->is_checked || !reads_alike (operands, self->operands))
    adopt_operands (self, g_steal_pointer (&operands));

  self->is_checked = TRUE;
  self->guide = guide;
  self->output = output;
  show_error (self, self->objection);
}

static void
add_other_layers (GfPreview *self, GfViewOptions *options)
{
  const gboolean needs_image
      = options->view == GF_VIEW_AT_WORK
        || (options->view == GF_VIEW_OVERLAY
            && self->tool->result != GF_RESULT_MATTE && !self->guide);

  if (options->view == GF_VIEW_ON_LAYERS && !self->layers_below)
    self->layers_below = gf_layers_below_new (self->operands);
  if (self->layers_below)
    options->layers_below = self->layers_below->mipmap;

  for (int i = 0; needs_image && i < 2; i++)
    {
      if (!self->with_mask[i])
        self->with_mask[i] = gf_layers_with_mask_new (self->operands, i);
      options->with_mask[i] = self->with_mask[i]->mipmap;
    }
}

static gboolean
update (gpointer data)
{
  GfPreview *self = data;
  const GfValues values = gf_settings_get (self->tool, self->config);

  check_operands (self, &values);

  GfPreviewRequest request = { values, gf_view_bar_get_options (self->view_bar),
                               self->saved->strokes };

  self->update_source = 0;
  if (!self->renderer)
    {
      gf_view_bar_set_busy (self->view_bar, FALSE);
      return G_SOURCE_REMOVE;
    }

  const int invert = gf_argument_by_name (self->tool->arguments, "invert");

  request.options.is_inverted = invert >= 0 && request.values.of[invert] != 0;
  gf_brush_bar_set_inverted (self->brush_bar, request.options.is_inverted);
  if (awaits_subject (self))
    request.options.view = GF_VIEW_ORIGINAL;
  if (self->objection)
    request = (GfPreviewRequest) {
      gf_values_default (self->operands->tool->arguments), { GF_VIEW_ORIGINAL }
    };
  add_other_layers (self, &request.options);

  const GfViewport *viewport = gf_canvas_get_viewport (self->canvas);

  request.crop.shrink = gf_viewport_shrink (viewport);
  request.edition = self->edition;
  request.crop.area
      = gf_rect_shrink (gf_viewport_visible (viewport), request.crop.shrink);
  gf_renderer_request (self->renderer, &request);
  return G_SOURCE_REMOVE;
}

/* Changes that come together, as those of a preset do, make one request. */
static void
queue_update (GfPreview *self)
{
  if (!self->was_drawn || self->update_source)
    return;

  self->asked_at = g_get_monotonic_time ();
  self->undrawn_answer = NULL;
  self->update_source = g_idle_add_full (G_PRIORITY_HIGH, update, self, NULL);
  gf_view_bar_set_busy (self->view_bar, TRUE);
}

static void
queue_edition (GfPreview *self)
{
  self->edition++;
  queue_update (self);
}

static void
on_strokes (GfPreview *self)
{
  gf_stroke_set (&self->saved->strokes,
                 gf_brush_bar_get_strokes (self->brush_bar));
  queue_edition (self);
}

/* Monitors seldom differ in their colors, and then nothing is done again. */
static void
follow_monitor (GfPreview *self)
{
  if (!self->tool)
    return;

  const GfMonitor monitor = gf_monitor_of (GTK_WIDGET (self));

  if (monitor.space != self->monitor.space || monitor.transform
      || self->monitor.transform)
    {
      drop_operands (self);
      g_clear_object (&self->monitor.transform);
      self->monitor = monitor;
      gf_preview_reload (self);
    }
}

/* For tests/bench/preview.py, which sets G_MESSAGES_DEBUG. */
static void
log_latency (GfPreview *self)
{
  if (g_log_writer_default_would_drop (G_LOG_LEVEL_DEBUG, GETTEXT_PACKAGE))
    return;

  gdk_display_sync (gtk_widget_get_display (GTK_WIDGET (self)));
  g_log (GETTEXT_PACKAGE, G_LOG_LEVEL_DEBUG,
         "%s picture after %" G_GINT64_FORMAT " us", self->undrawn_answer,
         g_get_monotonic_time () - self->asked_at);
}

static gboolean
after_draw (GfPreview *self)
{
  if (!self->was_drawn && self->tool)
    {
      self->was_drawn = TRUE;

      /* Its first call, which comes at once, starts the work. */
      gimp_widget_track_monitor (GTK_WIDGET (self), G_CALLBACK (follow_monitor),
                                 NULL, NULL);
    }

  if (self->undrawn_answer)
    log_latency (self);
  self->undrawn_answer = NULL;
  return GDK_EVENT_PROPAGATE;
}

static void
destroy (GtkWidget *widget)
{
  GfPreview *self = GF_PREVIEW (widget);

  self->tool = NULL;
  self->was_drawn = FALSE;
  g_clear_handle_id (&self->update_source, g_source_remove);
  drop_operands (self);
  g_clear_error (&self->objection);
  g_clear_object (&self->monitor.transform);
  GTK_WIDGET_CLASS (gf_preview_parent_class)->destroy (widget);
}

static void
gf_preview_class_init (GfPreviewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  widget_class->destroy = destroy;
  checked_signal = g_signal_new ("checked", GF_TYPE_PREVIEW, G_SIGNAL_RUN_LAST,
                                 0, NULL, NULL, NULL, G_TYPE_NONE, 0);

  g_type_ensure (GF_TYPE_BRUSH_BAR);
  g_type_ensure (GF_TYPE_CANVAS);
  g_type_ensure (GF_TYPE_VIEW_BAR);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               GF_RESOURCES "/preview.ui");
  gtk_widget_class_bind_template_child (widget_class, GfPreview, brush_bar);
  gtk_widget_class_bind_template_child (widget_class, GfPreview, canvas);
  gtk_widget_class_bind_template_child (widget_class, GfPreview, view_bar);
  gtk_widget_class_bind_template_child (widget_class, GfPreview, message_box);
  gtk_widget_class_bind_template_child (widget_class, GfPreview, message);
  gtk_widget_class_bind_template_callback (widget_class, queue_update);
  gtk_widget_class_bind_template_callback (widget_class, queue_edition);
  gtk_widget_class_bind_template_callback (widget_class, on_strokes);
  gtk_widget_class_bind_template_callback (widget_class, after_draw);
}

static void
gf_preview_init (GfPreview *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
gf_preview_follow (GfPreview *self, const GfTool *tool,
                   GimpProcedureConfig *config, GimpDrawable *drawable,
                   GfSavedCutout *saved)
{
  self->tool = tool;
  self->config = config;
  self->drawable = drawable;
  self->saved = saved;
  gf_view_bar_attach (self->view_bar, tool, drawable, self->canvas);
  if (tool->color_to_pick)
    {
      GtkWidget *bar = gf_picker_bar_new (tool, config, self->canvas);

      gtk_container_add_with_properties (GTK_CONTAINER (self), bar, "position",
                                         0, NULL);
    }
  if (tool->result == GF_RESULT_MATTE)
    {
      gf_brush_bar_attach (self->brush_bar, self->canvas);
      gf_brush_bar_set_strokes (self->brush_bar, saved->strokes);
    }
  g_signal_connect_object (config, "notify", G_CALLBACK (queue_edition), self,
                           G_CONNECT_SWAPPED);
}

void
gf_preview_reload (GfPreview *self)
{
  gf_brush_bar_set_strokes (self->brush_bar, self->saved->strokes);
  self->is_checked = FALSE;
  queue_edition (self);
}

gboolean
gf_preview_has_read_other_layers (GfPreview *self)
{
  return self->layers_below || self->with_mask[0];
}

const GfOperands *
gf_preview_get_operands (GfPreview *self)
{
  return self->operands;
}

const GfValues *
gf_preview_get_automatic (GfPreview *self)
{
  return &self->automatic;
}

gboolean
gf_preview_is_refused (GfPreview *self)
{
  return self->is_refused;
}
