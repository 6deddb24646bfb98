/* Asking before strokes are thrown away.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/dialog/discard.h"

static gboolean
user_discards (GtkDialog *dialog)
{
  GtkWidget *question = gtk_message_dialog_new (
      GTK_WINDOW (dialog), GTK_DIALOG_MODAL, GTK_MESSAGE_QUESTION,
      GTK_BUTTONS_NONE, "%s", _ ("Discard your strokes?"));

  gtk_message_dialog_format_secondary_text (
      GTK_MESSAGE_DIALOG (question), "%s",
      _ ("They have not been applied, and cannot be brought back."));
  gtk_dialog_add_buttons (GTK_DIALOG (question), _ ("_Back to the Dialog"),
                          GTK_RESPONSE_CANCEL, _ ("_Discard Strokes"),
                          GTK_RESPONSE_ACCEPT, NULL);
  gtk_dialog_set_default_response (GTK_DIALOG (question), GTK_RESPONSE_CANCEL);

  const int answer = gtk_dialog_run (GTK_DIALOG (question));

  gtk_widget_destroy (question);
  return answer == GTK_RESPONSE_ACCEPT;
}

static void
stop_guarding (GtkDialog *dialog)
{
  g_object_set_data (G_OBJECT (dialog), "gf-saved-cutout", NULL);
}

static void
on_response (GtkDialog *dialog, int response)
{
  const GfSavedCutout *saved
      = g_object_get_data (G_OBJECT (dialog), "gf-saved-cutout");

  if (!saved || !saved->strokes || saved->strokes == saved->resumed
      || (response != GTK_RESPONSE_CANCEL
          && response != GTK_RESPONSE_DELETE_EVENT))
    return;

  if (user_discards (dialog))
    stop_guarding (dialog);
  else
    g_signal_stop_emission_by_name (dialog, "response");
}

void
gf_discard_guard (GtkDialog *dialog, const GfSavedCutout *saved)
{
  g_object_set_data (G_OBJECT (dialog), "gf-saved-cutout", (gpointer) saved);
  g_signal_connect (dialog, "response", G_CALLBACK (on_response), NULL);

  /* GtkDialog has made a response of it already, which decides. */
  g_signal_connect (dialog, "delete-event", G_CALLBACK (gtk_true), NULL);
}

void
gf_discard_now (GtkDialog *dialog)
{
  stop_guarding (dialog);
  gtk_dialog_response (dialog, GTK_RESPONSE_CANCEL);
}
