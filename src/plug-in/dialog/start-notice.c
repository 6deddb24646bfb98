/* The line above the preview, which says how a cut-out starts.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/dialog/start-notice.h"

#include "plug-in/resources.h"

struct _GfStartNotice
{
  GtkBox parent;

  GtkLabel *text;
  GtkWidget *offer;
};

G_DEFINE_FINAL_TYPE (GfStartNotice, gf_start_notice, GTK_TYPE_BOX)

static guint resume_signal;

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
  gtk_widget_class_bind_template_child (widget_class, GfStartNotice, text);
  gtk_widget_class_bind_template_child (widget_class, GfStartNotice, offer);
  gtk_widget_class_bind_template_callback (widget_class, resume);
}

static void
gf_start_notice_init (GfStartNotice *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

static const char *
destination (const GfOrigin *origin)
{
  if (!origin->cutout)
    return NULL;
  return origin->has_edited_colors ? _ ("Its pixels have changed, so "
                                        "decontaminating makes a new layer.")
                                   : _ ("OK updates this cut-out in place.");
}

/* Painting changes no text, since the picture must not move under a brush. */
void
gf_start_notice_follow (GfStartNotice *self, const GfCutoutStart *start,
                        const GfOperands *operands)
{
  const char *first = operands && operands->has_blank_guide
                          ? _ ("Paint over the subject with Keep, and it "
                               "grows. Take back what is too much with Remove.")
                          : start->notice;
  const char *second = destination (&start->saved->origin);
  g_autofree char *text = g_strjoin (" ", first ? first : "", second, NULL);

  gtk_label_set_text (self->text, g_strstrip (text));
  gtk_widget_set_visible (self->offer, start->offer != NULL);
  gtk_widget_set_sensitive (self->offer,
                            start->saved->strokes == start->saved->resumed);
  gtk_widget_set_visible (GTK_WIDGET (self), *text || start->offer);
}
