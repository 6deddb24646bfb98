/* A list of the presets of a tool.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/dialog/presets.h"

#include "plug-in/settings.h"

enum
{
  COLUMN_LABEL,
  COLUMN_PRESET, /* NULL for Custom and for a heading */
  COLUMN_IS_SENSITIVE,
  COLUMN_WEIGHT,
  COLUMNS,
};

typedef struct
{
  const GfTool *tool;
  GimpProcedureConfig *config;
  double pixels; /* of the image */
  gboolean is_syncing;
} Presets;

static const GfPreset defaults = { .values = "" };

static Presets *
presets_of (GtkComboBox *list)
{
  return g_object_get_data (G_OBJECT (list), "gf-presets");
}

static const GfPreset *
preset_in_row (GtkComboBox *list, int row)
{
  GtkTreeModel *model = gtk_combo_box_get_model (list);
  const GfPreset *preset = NULL;
  GtkTreeIter iter;

  if (row >= 0 && gtk_tree_model_iter_nth_child (model, &iter, NULL, row))
    gtk_tree_model_get (model, &iter, COLUMN_PRESET, &preset, -1);
  return preset;
}

/* Changes the values in force to those of a preset. */
static gboolean
apply (const Presets *self, const GfPreset *preset, GfValues *values,
       GError **error)
{
  const GfArgument *arguments = self->tool->arguments;
  const int output = gf_argument_by_type (arguments, GF_ARGUMENT_OUTPUT);
  const int invert = gf_argument_by_name (arguments, "invert");
  const GfValues before = *values;

  *values = gf_values_default (arguments);
  if (output >= 0)
    values->of[output] = before.of[output];
  if (invert >= 0)
    values->of[invert] = before.of[invert];

  return gf_preset_apply (self->tool, preset, self->pixels, values, error);
}

static gboolean
is_in_force (const Presets *self, const GfPreset *preset)
{
  const GfValues values = gf_settings_get (self->tool, self->config);
  GfValues applied = values;

  if (!preset || !apply (self, preset, &applied, NULL))
    return FALSE;

  for (int i = 0; self->tool->arguments[i].name; i++)
    if (!G_APPROX_VALUE (applied.of[i], values.of[i], 1e-10))
      return FALSE;
  return TRUE;
}

/* The first row, Custom, is shown when no other is in force. */
static void
show_preset (GtkComboBox *list)
{
  Presets *self = presets_of (list);
  int row
      = gtk_tree_model_iter_n_children (gtk_combo_box_get_model (list), NULL)
        - 1;

  if (self->is_syncing)
    return;

  while (row > 0 && !is_in_force (self, preset_in_row (list, row)))
    row--;

  self->is_syncing = TRUE;
  gtk_combo_box_set_active (list, row);
  self->is_syncing = FALSE;
}

static void
on_choice (GtkComboBox *list)
{
  Presets *self = presets_of (list);
  const GfPreset *preset
      = preset_in_row (list, gtk_combo_box_get_active (list));
  GfValues values = gf_settings_get (self->tool, self->config);
  g_autoptr (GError) error = NULL;

  if (self->is_syncing || !preset)
    return;

  self->is_syncing = TRUE;
  if (apply (self, preset, &values, &error))
    gf_settings_set (self->tool, self->config, &values);
  else
    gimp_message (error->message);
  self->is_syncing = FALSE;
}

static void
add_row (GtkListStore *store, const char *label, const GfPreset *preset,
         gboolean is_heading)
{
  gtk_list_store_insert_with_values (
      store, NULL, -1, COLUMN_LABEL, label, COLUMN_PRESET, preset,
      COLUMN_IS_SENSITIVE, !is_heading, COLUMN_WEIGHT,
      is_heading ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL, -1);
}

static GtkWidget *
new_list (const GfTool *tool)
{
  g_autoptr (GtkListStore) store = gtk_list_store_new (
      COLUMNS, G_TYPE_STRING, G_TYPE_POINTER, G_TYPE_BOOLEAN, G_TYPE_INT);
  GtkWidget *list = gtk_combo_box_new_with_model (GTK_TREE_MODEL (store));
  GtkCellRenderer *cell = gtk_cell_renderer_text_new ();

  add_row (store, C_ ("preset", "Custom"), NULL, FALSE);
  add_row (store, C_ ("preset", "Default"), &defaults, FALSE);
  for (const GfPreset *preset = tool->presets; preset->label; preset++)
    {
      if (preset->heading)
        add_row (store, _ (preset->heading), NULL, TRUE);
      add_row (store, _ (preset->label), preset, FALSE);
    }

  gtk_cell_layout_pack_start (GTK_CELL_LAYOUT (list), cell, TRUE);
  gtk_cell_layout_set_attributes (
      GTK_CELL_LAYOUT (list), cell, "text", COLUMN_LABEL, "sensitive",
      COLUMN_IS_SENSITIVE, "weight", COLUMN_WEIGHT, NULL);
  return list;
}

GtkWidget *
gf_preset_list_new (const GfTool *tool, GimpProcedureConfig *config,
                    GimpDrawable *drawable)
{
  GimpImage *image = gimp_item_get_image (GIMP_ITEM (drawable));
  const Presets presets = { tool, config,
                            (double) gimp_image_get_width (image)
                                * gimp_image_get_height (image) };
  GtkWidget *list = new_list (tool);

  g_object_set_data_full (G_OBJECT (list), "gf-presets",
                          g_memdup2 (&presets, sizeof presets), g_free);

  show_preset (GTK_COMBO_BOX (list));
  g_signal_connect (list, "changed", G_CALLBACK (on_choice), NULL);
  g_signal_connect_object (config, "notify", G_CALLBACK (show_preset), list,
                           G_CONNECT_SWAPPED);
  return list;
}
