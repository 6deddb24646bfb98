/* A list of the presets of a tool.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/dialog/presets.h"

#include "plug-in/settings.h"

/* The rows. The tool's presets follow. */
enum
{
  CUSTOM,
  DEFAULTS,
  FIRST_PRESET,
};

typedef struct
{
  const GfTool *tool;
  GimpProcedureConfig *config;
  gboolean is_syncing;
} Presets;

static Presets *
presets_of (GtkComboBox *list)
{
  return g_object_get_data (G_OBJECT (list), "gf-presets");
}

/* Changes the values in force to those of a row. */
static gboolean
apply_row (const GfTool *tool, int row, GfValues *values, GError **error)
{
  const int output = gf_argument_by_type (tool->arguments, GF_ARGUMENT_OUTPUT);
  const GfValues before = *values;

  *values = gf_values_default (tool->arguments);
  if (output >= 0)
    values->of[output] = before.of[output];

  return row == DEFAULTS
         || gf_values_parse (tool->arguments,
                             tool->presets[row - FIRST_PRESET].values, values,
                             error);
}

static gboolean
is_in_force (const GfTool *tool, int row, const GfValues *values)
{
  GfValues preset = *values;

  if (!apply_row (tool, row, &preset, NULL))
    return FALSE;

  for (int i = 0; tool->arguments[i].name; i++)
    if (!G_APPROX_VALUE (preset.of[i], values->of[i], 1e-10))
      return FALSE;
  return TRUE;
}

static void
show_preset (GtkComboBox *list)
{
  Presets *self = presets_of (list);
  const GfValues values = gf_settings_get (self->tool, self->config);
  int row
      = gtk_tree_model_iter_n_children (gtk_combo_box_get_model (list), NULL)
        - 1;

  if (self->is_syncing)
    return;

  while (row > CUSTOM && !is_in_force (self->tool, row, &values))
    row--;

  self->is_syncing = TRUE;
  gtk_combo_box_set_active (list, row);
  self->is_syncing = FALSE;
}

static void
on_choice (GtkComboBox *list)
{
  Presets *self = presets_of (list);
  const int row = gtk_combo_box_get_active (list);
  GfValues values = gf_settings_get (self->tool, self->config);
  g_autoptr (GError) error = NULL;

  if (self->is_syncing || row <= CUSTOM)
    return;

  self->is_syncing = TRUE;
  if (apply_row (self->tool, row, &values, &error))
    gf_settings_set (self->tool, self->config, &values);
  else
    gimp_message (error->message);
  self->is_syncing = FALSE;
}

GtkWidget *
gf_preset_list_new (const GfTool *tool, GimpProcedureConfig *config)
{
  const Presets presets = { tool, config };
  GtkComboBoxText *list = GTK_COMBO_BOX_TEXT (gtk_combo_box_text_new ());

  g_object_set_data_full (G_OBJECT (list), "gf-presets",
                          g_memdup2 (&presets, sizeof presets), g_free);

  gtk_combo_box_text_append_text (list, C_ ("preset", "Custom"));
  gtk_combo_box_text_append_text (list, C_ ("preset", "Default"));
  for (const GfPreset *preset = tool->presets; preset->label; preset++)
    gtk_combo_box_text_append_text (list, _ (preset->label));

  show_preset (GTK_COMBO_BOX (list));
  g_signal_connect (list, "changed", G_CALLBACK (on_choice), NULL);
  g_signal_connect_object (config, "notify", G_CALLBACK (show_preset), list,
                           G_CONNECT_SWAPPED);
  return GTK_WIDGET (list);
}
