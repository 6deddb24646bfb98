/* The dialog of any tool: a preview and a panel in a GimpProcedureDialog, which
 * brings the buttons and the saved settings.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/dialog/dialog.h"

#include "plug-in/dialog/automatic.h"
#include "plug-in/dialog/browser.h"
#include "plug-in/dialog/discard.h"
#include "plug-in/dialog/panel.h"
#include "plug-in/dialog/start-guide.h"
#include "plug-in/dialog/start-notice.h"
#include "plug-in/dialog/start-values.h"
#include "plug-in/dialog/thumbnail.h"
#include "plug-in/preview/preview.h"
#include "plug-in/resources.h"
#include "plug-in/settings.h"
#include "plug-in/ui-state.h"
#include "plug-in/wire.h"

enum
{
  /* A new user's dialog is no larger than this, nor than most of the screen. */
  WIDEST = 1400,
  TALLEST = 900,
};

#define SCREEN_SHARE 0.92

typedef struct
{
  const GfTool *tool;
  GimpProcedureConfig *config;
  GimpDrawable *drawable;
  GfSavedCutout *saved;
  GfCutoutStart start;

  GtkWindow *window;
  GfStartNotice *notice;
  GfPreview *preview;
  GfPanel *panel;

  /* Of the document, when the user last turned to another window. */
  gboolean is_away;
  guint fingerprint;
} Dialog;

/* NULL if the manual was not installed. */
static GFile *
find_page (const GfTool *tool)
{
  static const char *const endings[] = { "html", "md" };
  g_autofree char *home = g_path_get_dirname (gimp_get_progname ());

  for (size_t i = 0; i < G_N_ELEMENTS (endings); i++)
    {
      g_autofree char *name = g_strconcat (tool->manual, ".", endings[i], NULL);
      g_autoptr (GFile) page
          = g_file_new_build_filename (home, "manual", name, NULL);

      if (g_file_query_exists (page, NULL))
        return g_steal_pointer (&page);
    }
  return NULL;
}

static void
show_help (const char *help_id, gpointer window)
{
  const Dialog *self = g_object_get_data (window, "gf-dialog");
  g_autoptr (GFile) page = find_page (self->tool);
  g_autoptr (GError) error = NULL;

  if (!page)
    gf_panel_warn (self->panel,
                   _ ("The manual is missing. Install the plug-in again, with "
                      "its “manual” folder."));
  else if (!gf_browser_show (window, page, &error))
    {
      g_autofree char *text
          = g_strdup_printf (_ ("Could not open “%s”: %s"),
                             gimp_file_get_utf8_name (page), error->message);

      gf_panel_warn (self->panel, text);
    }
}

static void
on_checked (Dialog *self)
{
  gf_panel_describe (self->panel, gf_preview_get_operands (self->preview));
  gf_panel_show_automatic (self->panel,
                           gf_preview_get_automatic (self->preview));
  gf_start_notice_follow (self->notice, &self->start,
                          gf_preview_get_operands (self->preview));
  gtk_dialog_set_response_sensitive (GTK_DIALOG (self->window), GTK_RESPONSE_OK,
                                     !gf_preview_is_refused (self->preview));
}

static void
on_resume (Dialog *self)
{
  if (!self->start.offer || self->saved->strokes != self->saved->resumed)
    return;

  gf_cutout_start_accept (&self->start);
  gf_preview_reload (self->preview);
}

static guint
take_fingerprint (const Dialog *self)
{
  GimpDrawable *photo = self->saved->origin.photo;

  return gf_fingerprint (self->drawable,
                         gf_settings_get_guide (self->tool, self->config))
         + (photo ? gf_fingerprint (photo, NULL) : 0);
}

/* The user may paint, select or delete in GIMP while the dialog is open. */
static void
on_focus (Dialog *self)
{
  const gboolean was_away = self->is_away;

  /* An open list takes the focus too, but it holds a grab. */
  self->is_away
      = !gtk_window_is_active (self->window) && !gtk_grab_get_current ();
  if (!gtk_widget_get_visible (GTK_WIDGET (self->window)))
    return;

  if (!gimp_item_is_valid (GIMP_ITEM (self->drawable))
      || (self->saved->origin.photo
          && !gimp_item_is_valid (GIMP_ITEM (self->saved->origin.photo))))
    gf_discard_now (GTK_DIALOG (self->window));
  else if (self->is_away)
    self->fingerprint = take_fingerprint (self);
  else if (was_away)
    {
      const GfOperands *operands = gf_preview_get_operands (self->preview);

      gf_panel_reload (self->panel, operands ? operands->scratch_images : NULL);
      if (gf_preview_is_refused (self->preview)
          || gf_preview_has_read_other_layers (self->preview)
          || self->fingerprint != take_fingerprint (self))
        gf_preview_reload (self->preview);
    }
}

static void
check_settings_file (const Dialog *self, const char *ending)
{
  g_autoptr (GError) error = NULL;

  if (!gf_settings_check_file (self->tool, self->config, ending, &error))
    {
      g_autofree char *text = g_strdup_printf (
          _ ("Stored settings are damaged, so check the values above. Saving "
             "them anew repairs this.\n%s"),
          error->message);

      gf_panel_warn (self->panel, text);
    }
}

static void
load_style (void)
{
  g_autoptr (GtkCssProvider) style = gtk_css_provider_new ();

  gtk_css_provider_load_from_resource (style, GF_RESOURCES "/dialog.css");
  gtk_style_context_add_provider_for_screen (
      gdk_screen_get_default (), GTK_STYLE_PROVIDER (style),
      GTK_STYLE_PROVIDER_PRIORITY_APPLICATION + 1);
}

static void
restore_size (GtkWindow *window)
{
  int width = gf_ui_state_get_number ("window", "width");
  int height = gf_ui_state_get_number ("window", "height");
  GdkRectangle screen;

  gdk_monitor_get_workarea (gimp_get_monitor_at_pointer (), &screen);
  if (width <= 0 || height <= 0 || width > screen.width
      || height > screen.height)
    {
      width = MIN (WIDEST, (int) (SCREEN_SHARE * screen.width));
      height = MIN (TALLEST, (int) (SCREEN_SHARE * screen.height));
    }
  gtk_window_set_default_size (window, width, height);
}

static void
remember_size (GtkWindow *window)
{
  int width, height;

  gtk_window_get_size (window, &width, &height);
  gf_ui_state_set_number ("window", "width", width);
  gf_ui_state_set_number ("window", "height", height);
}

static GtkWidget *
get_actions (GtkDialog *dialog)
{
  return gtk_widget_get_parent (
      gtk_dialog_get_widget_for_response (dialog, GTK_RESPONSE_OK));
}

/* The row of Load Saved Settings and Save Settings, or NULL. */
static GtkWidget *
find_settings_row (GtkDialog *dialog)
{
  g_autoptr (GList) rows = gtk_container_get_children (
      GTK_CONTAINER (gtk_dialog_get_content_area (dialog)));

  for (GList *row = rows; row; row = row->next)
    if (GTK_IS_BUTTON_BOX (row->data) && row->data != get_actions (dialog))
      return row->data;
  return NULL;
}

/* Beside Help, the row leaves its height to the preview. */
static void
move_among_actions (GtkDialog *dialog, GtkWidget *row)
{
  GtkWidget *actions = get_actions (dialog);

  if (!GTK_IS_BUTTON_BOX (actions))
    return;

  g_object_ref (row);
  gtk_container_remove (GTK_CONTAINER (gtk_widget_get_parent (row)), row);
  gtk_container_add_with_properties (GTK_CONTAINER (actions), row, "secondary",
                                     TRUE, "non-homogeneous", TRUE, NULL);
  g_object_unref (row);
  gtk_container_set_border_width (GTK_CONTAINER (actions), 0);
  gtk_widget_set_margin_top (actions, 9);
}

static void
adopt_settings_row (Dialog *self)
{
  GtkWidget *row = find_settings_row (GTK_DIALOG (self->window));

  if (!row)
    return;

  g_autoptr (GList) buttons = gtk_container_get_children (GTK_CONTAINER (row));

  gf_start_values_keep_from_saving (self->config,
                                    GTK_BUTTON (g_list_last (buttons)->data));
  move_among_actions (GTK_DIALOG (self->window), row);
}

static void
build (Dialog *self, GimpProcedure *procedure)
{
  GtkWidget *columns = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12);
  GtkWidget *left = gtk_box_new (GTK_ORIENTATION_VERTICAL, 6);

  self->window
      = g_object_new (GIMP_TYPE_PROCEDURE_DIALOG, "procedure", procedure,
                      "config", self->config, "title", _ (self->tool->title),
                      "help-func", show_help, NULL);
  self->notice = g_object_new (GF_TYPE_START_NOTICE, NULL);
  self->preview = g_object_new (GF_TYPE_PREVIEW, NULL);
  self->panel = g_object_new (GF_TYPE_PANEL, NULL);
  g_object_set_data (G_OBJECT (self->window), "gf-dialog", self);

  gf_panel_fill (self->panel, self->tool, self->config, self->drawable);
  gf_preview_follow (self->preview, self->tool, self->config, self->drawable,
                     self->saved);

  gtk_container_add (GTK_CONTAINER (left), GTK_WIDGET (self->notice));
  gtk_container_add (GTK_CONTAINER (left), GTK_WIDGET (self->preview));
  gtk_container_add (GTK_CONTAINER (columns), left);
  gtk_container_add (GTK_CONTAINER (columns), GTK_WIDGET (self->panel));
  gtk_container_add (
      GTK_CONTAINER (gtk_dialog_get_content_area (GTK_DIALOG (self->window))),
      columns);
  gtk_widget_show (left);
  gtk_widget_show (columns);
  adopt_settings_row (self);
  restore_size (self->window);

  gf_start_notice_follow (self->notice, &self->start, NULL);
  gf_discard_guard (GTK_DIALOG (self->window), self->saved);
  g_signal_connect_swapped (self->notice, "resume", G_CALLBACK (on_resume),
                            self);
  g_signal_connect_swapped (self->preview, "checked", G_CALLBACK (on_checked),
                            self);
  g_signal_connect_swapped (self->window, "notify::is-active",
                            G_CALLBACK (on_focus), self);
}

static void
end_previews (const GfTool *tool, GimpProcedureConfig *config)
{
  for (const GfArgument *argument = tool->arguments; argument->name; argument++)
    if (argument->only_previews)
      g_object_set (config, argument->name, FALSE, NULL);
}

gboolean
gf_dialog_run (const GfTool *tool, GimpProcedure *procedure,
               GimpProcedureConfig *config, GimpDrawable *drawable,
               GfSavedCutout *saved)
{
  Dialog self = { tool, config, drawable, saved, { .saved = saved } };

  gf_automatic_restore (tool, config,
                        gimp_item_get_image (GIMP_ITEM (drawable)));
  if (tool->result == GF_RESULT_MATTE)
    self.start = gf_cutout_start (tool, config, drawable, saved);

  gimp_ui_init (GETTEXT_PACKAGE);
  load_style ();
  gf_ui_state_load ();
  gf_wire_start_sharing ();
  gf_start_in_place (tool, config, drawable);
  gf_start_with_photo (tool, config, drawable);
  build (&self, procedure);
  check_settings_file (&self, ".last");
  check_settings_file (&self, ".default");

  const gboolean accepted
      = gimp_procedure_dialog_run (GIMP_PROCEDURE_DIALOG (self.window));

  remember_size (self.window);
  gtk_widget_hide (GTK_WIDGET (self.window));
  gdk_display_flush (gdk_display_get_default ());
  gtk_widget_destroy (GTK_WIDGET (self.window));

  end_previews (tool, config);
  gf_cutout_start_clear (&self.start);
  gf_wire_stop_sharing ();
  gf_ui_state_save ();
  return accepted;
}
