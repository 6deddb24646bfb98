/* How the dialog of a matte tool starts.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/dialog/cutout-start.h"

#include "plug-in/cutout/finished.h"
#include "plug-in/dialog/start-values.h"
#include "plug-in/resources.h"
#include "plug-in/settings.h"

struct _GfStartNotice
{
  GtkBox parent;

  GtkWidget *finished, *offer, *resumed;
};

G_DEFINE_FINAL_TYPE (GfStartNotice, gf_start_notice, GTK_TYPE_BOX)

static guint resume_signal;

/* Keeping the mask would do nothing for a rough one, even if the user chose it
 * last time. */
static gboolean
start_method (const GfTool *tool, GimpProcedureConfig *config,
              const GfOperands *operands)
{
  const int i = gf_argument_by_name (tool->arguments, "method");

  if (i < 0)
    return FALSE;

  const GfArgument *method = &tool->arguments[i];
  const gboolean is_finished = operands && gf_is_finished (operands);

  if (gf_settings_get (tool, config).of[i]
      == gf_choice_by_name (method, "none"))
    g_object_set (config, method->name,
                  method->choices[(int) method->default_value].name, NULL);
  if (is_finished)
    gf_start_value_set (config, method->name, "none");
  return is_finished;
}

GfCutoutStart
gf_cutout_start (const GfTool *tool, GimpProcedureConfig *config,
                 GimpDrawable *drawable)
{
  const GfValues values = gf_values_default (tool->arguments);
  g_autoptr (GfOperands) operands = gf_operands_new (
      tool, drawable, gf_settings_get_guide (tool, config), &values, NULL);
  GimpDrawable *photo
      = operands ? operands->drawable : gf_drawable_owner (drawable);

  if (operands && GIMP_IS_LAYER_MASK (operands->guide_drawable)
      && gf_drawable_owner (operands->guide_drawable) == photo)
    gf_start_value_set (config, "output", "mask");
  return (GfCutoutStart) { GIMP_IS_LAYER (photo) ? photo : NULL,
                           start_method (tool, config, operands) };
}

static void
resume (GfStartNotice *self)
{
  g_signal_emit (self, resume_signal, 0);
}

static void
gf_start_notice_class_init (GfStartNoticeClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  resume_signal
      = g_signal_new ("resume", GF_TYPE_START_NOTICE, G_SIGNAL_RUN_LAST, 0,
                      NULL, NULL, NULL, G_TYPE_NONE, 0);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               GF_RESOURCES "/start-notice.ui");
  gtk_widget_class_bind_template_child (widget_class, GfStartNotice, finished);
  gtk_widget_class_bind_template_child (widget_class, GfStartNotice, offer);
  gtk_widget_class_bind_template_child (widget_class, GfStartNotice, resumed);
  gtk_widget_class_bind_template_callback (widget_class, resume);
}

static void
gf_start_notice_init (GfStartNotice *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
gf_start_notice_new (const GfTool *tool, const GfCutoutStart *start)
{
  GfStartNotice *self = g_object_new (GF_TYPE_START_NOTICE, NULL);
  const gboolean can_resume
      = start->photo && gf_saved_cutout_can_resume (tool, start->photo);

  gtk_widget_set_visible (self->finished, start->is_finished);
  gtk_widget_set_visible (self->offer, can_resume);
  gtk_widget_set_visible (GTK_WIDGET (self), start->is_finished || can_resume);
  return GTK_WIDGET (self);
}

/* It stays in its place, since the picture must not move under a brush. */
void
gf_start_notice_follow (GfStartNotice *self, const GfSavedCutout *saved)
{
  gtk_widget_set_sensitive (self->offer, !saved->strokes);
  if (!saved->rough_mask)
    return;

  gtk_widget_hide (self->finished);
  gtk_widget_hide (self->offer);
  gtk_widget_show (self->resumed);
}
