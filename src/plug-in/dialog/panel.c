/* The side of a dialog: a control for each argument of a tool, and notices.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/dialog/panel.h"

#include "plug-in/dialog/guide-list.h"
#include "plug-in/dialog/presets.h"
#include "plug-in/dialog/slider.h"
#include "plug-in/resources.h"
#include "plug-in/settings.h"

struct _GfPanel
{
  GtkBox parent;

  GtkContainer *controls;
  GtkSizeGroup *labels;
  GtkWidget *partial_guide, *unseen_filters;
  GtkLabel *warning;

  const GfTool *tool;
  GimpProcedureConfig *config;
  GfGuideList *guide_list;              /* NULL for a tool with no guide */
  GtkComboBox *outputs, *forced_output; /* NULL for what the tool lacks */
  GtkExpander *advanced; /* NULL for a tool with no such argument */

  /* The control of each argument that shapes the result, or NULL. */
  GtkWidget *settings[GF_MAX_ARGUMENTS];
  gboolean is_gray;
};

G_DEFINE_FINAL_TYPE (GfPanel, gf_panel, GTK_TYPE_BOX)

/* A long entry is cut short, so that no language makes the panel wide. */
static void
let_shrink (GtkWidget *list)
{
  g_autoptr (GList) cells = gtk_cell_layout_get_cells (GTK_CELL_LAYOUT (list));

  g_object_set (g_list_last (cells)->data, "ellipsize", PANGO_ELLIPSIZE_END,
                NULL);
  gtk_combo_box_set_popup_fixed_width (GTK_COMBO_BOX (list), FALSE);
}

static GtkWidget *
new_labelled (GfPanel *self, const char *text, GtkWidget *list,
              GtkOrientation orientation)
{
  GtkWidget *box = gtk_box_new (
      orientation, orientation == GTK_ORIENTATION_HORIZONTAL ? 12 : 4);
  GtkWidget *label = gtk_label_new_with_mnemonic (text);

  gtk_label_set_xalign (GTK_LABEL (label), 0);
  gtk_label_set_mnemonic_widget (GTK_LABEL (label), list);
  if (orientation == GTK_ORIENTATION_HORIZONTAL)
    gtk_size_group_add_widget (self->labels, label);
  let_shrink (list);

  gtk_box_pack_start (GTK_BOX (box), label, FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (box), list, TRUE, TRUE, 0);
  gtk_widget_show_all (box);
  return box;
}

static GtkWidget *
new_list (const GfArgument *argument)
{
  GtkWidget *list = gtk_combo_box_text_new ();

  for (const GfChoice *choice = argument->choices; choice->name; choice++)
    gtk_combo_box_text_append (GTK_COMBO_BOX_TEXT (list), choice->name,
                               _ (choice->label));
  return list;
}

static GtkWidget *
new_choice (GfPanel *self, const GfArgument *argument, GObject *config)
{
  GtkWidget *list = new_list (argument);

  g_object_bind_property (config, argument->name, list, "active-id",
                          G_BINDING_BIDIRECTIONAL | G_BINDING_SYNC_CREATE);
  if (argument->type == GF_ARGUMENT_OUTPUT)
    self->outputs = GTK_COMBO_BOX (list);
  return new_labelled (self, _ (argument->label), list,
                       GTK_ORIENTATION_HORIZONTAL);
}

static void
add_to (GtkContainer *box, GtkWidget *control, const char *help)
{
  gimp_help_set_help_data (control, help, NULL);
  gtk_container_add (box, control);
  gtk_widget_show (control);
}

static void
add_control (GfPanel *self, GtkWidget *control, const char *help)
{
  add_to (self->controls, control, help);
}

static void
add_separator (GfPanel *self)
{
  add_control (self, gtk_separator_new (GTK_ORIENTATION_HORIZONTAL), NULL);
}

/* Where a setting stands in the panel. A list chooses the method that the
 * sliders then tune. */
typedef enum
{
  PLACE_LIST,
  PLACE_SLIDER,
  PLACE_SWITCH,
  PLACE_NONE,
} Place;

static Place
place_of (const GfArgument *argument)
{
  switch (argument->type)
    {
    case GF_ARGUMENT_CHOICE:
      return PLACE_LIST;
    case GF_ARGUMENT_INT:
    case GF_ARGUMENT_DOUBLE:
      return PLACE_SLIDER;
    case GF_ARGUMENT_BOOLEAN:
      return PLACE_SWITCH;
    default:
      return PLACE_NONE;
    }
}

static GtkWidget *
new_setting (GfPanel *self, const GfArgument *argument)
{
  GObject *config = G_OBJECT (self->config);

  if (place_of (argument) == PLACE_LIST)
    return new_choice (self, argument, config);
  if (place_of (argument) == PLACE_SLIDER)
    return gf_slider_new (argument, config);
  return gimp_prop_check_button_new (config, argument->name,
                                     _ (argument->label));
}

/* The order of declaration is the scripts', in which new arguments go last. */
static void
add_settings (GfPanel *self, GtkContainer *box, gboolean advanced)
{
  const GfArgument *arguments = self->tool->arguments;

  for (Place place = PLACE_LIST; place < PLACE_NONE; place++)
    for (int i = 0; arguments[i].name; i++)
      if (place_of (&arguments[i]) == place
          && arguments[i].advanced == advanced)
        {
          self->settings[i] = new_setting (self, &arguments[i]);
          add_to (box, self->settings[i], _ (arguments[i].help));
        }
}

static void
add_advanced (GfPanel *self)
{
  const GfArgument *argument = self->tool->arguments;

  while (argument->name && !argument->advanced)
    argument++;
  if (!argument->name)
    return;

  GtkWidget *expander = gtk_expander_new_with_mnemonic (_ ("More op_tions"));
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL,
                                gtk_box_get_spacing (GTK_BOX (self->controls)));

  gtk_widget_set_margin_top (box, 6);
  add_settings (self, GTK_CONTAINER (box), TRUE);
  add_to (GTK_CONTAINER (expander), box, NULL);
  add_control (self, expander, NULL);
  self->advanced = GTK_EXPANDER (expander);
}

/* A stored setting or a preset must not change the picture unseen. */
static void
reveal_if_changed (GfPanel *self, int index)
{
  const GfArgument *argument = &self->tool->arguments[index];

  if (argument->advanced
      && gf_settings_get (self->tool, self->config).of[index]
             != argument->default_value)
    gtk_expander_set_expanded (self->advanced, TRUE);
}

static void
update_sensitivity (GfPanel *self)
{
  const GfArgument *arguments = self->tool->arguments;
  const GfValues values = gf_settings_get (self->tool, self->config);

  for (int i = 0; arguments[i].name; i++)
    if (self->settings[i])
      gtk_widget_set_sensitive (self->settings[i],
                                !(arguments[i].needs_color && self->is_gray)
                                    && (!arguments[i].has_effect
                                        || arguments[i].has_effect (&values)));
}

static void
on_setting (GfPanel *self, const GParamSpec *spec)
{
  const int index = gf_argument_by_name (self->tool->arguments, spec->name);

  if (index >= 0)
    reveal_if_changed (self, index);
  update_sensitivity (self);
}

/* True colors can only go to a new layer. While they are asked for, a list that
 * says so takes the place of the user's choice, which is kept. */
static void
add_output (GfPanel *self, const GfArgument *argument, GObject *config)
{
  const GfArgument *arguments = self->tool->arguments;
  const int forcing = gf_argument_that_forces_new_layer (arguments);
  GtkWidget *chosen = new_choice (self, argument, config);

  add_separator (self);
  add_control (self, chosen, _ (argument->help));
  if (forcing < 0)
    return;

  GtkWidget *list = new_list (argument);
  GtkWidget *forced = new_labelled (self, _ (argument->label), list,
                                    GTK_ORIENTATION_HORIZONTAL);

  self->forced_output = GTK_COMBO_BOX (list);
  gtk_combo_box_set_active_id (self->forced_output, "new-layer");
  gtk_widget_set_sensitive (forced, FALSE);
  add_control (self, forced, _ ("Decontaminated colors need a new layer"));

  g_object_bind_property (config, arguments[forcing].name, forced, "visible",
                          G_BINDING_SYNC_CREATE);
  g_object_bind_property (config, arguments[forcing].name, chosen, "visible",
                          G_BINDING_SYNC_CREATE | G_BINDING_INVERT_BOOLEAN);
}

static void
gf_panel_class_init (GfPanelClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               GF_RESOURCES "/panel.ui");
  gtk_widget_class_bind_template_child (widget_class, GfPanel, controls);
  gtk_widget_class_bind_template_child (widget_class, GfPanel, labels);
  gtk_widget_class_bind_template_child (widget_class, GfPanel, partial_guide);
  gtk_widget_class_bind_template_child (widget_class, GfPanel, unseen_filters);
  gtk_widget_class_bind_template_child (widget_class, GfPanel, warning);
}

static void
gf_panel_init (GfPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
gf_panel_fill (GfPanel *self, const GfTool *tool, GimpProcedureConfig *config,
               GimpDrawable *drawable)
{
  const GfArgument *arguments = tool->arguments;
  const int guide = gf_argument_by_type (arguments, GF_ARGUMENT_GUIDE);
  const int output = gf_argument_by_type (arguments, GF_ARGUMENT_OUTPUT);

  self->tool = tool;
  self->config = config;
  if (guide >= 0)
    {
      GtkWidget *list = gf_guide_list_new (tool, config, drawable);

      self->guide_list = GF_GUIDE_LIST (list);
      add_control (self,
                   new_labelled (self, _ (arguments[guide].label), list,
                                 GTK_ORIENTATION_VERTICAL),
                   _ (arguments[guide].help));
      add_separator (self);
    }

  if (tool->presets)
    add_control (self,
                 new_labelled (self, _ ("_Preset"),
                               gf_preset_list_new (tool, config, drawable),
                               GTK_ORIENTATION_HORIZONTAL),
                 _ ("Settings to start from"));
  add_settings (self, self->controls, FALSE);
  add_advanced (self);

  if (output >= 0)
    add_output (self, &arguments[output], G_OBJECT (config));

  g_signal_connect_object (config, "notify", G_CALLBACK (on_setting), self,
                           G_CONNECT_SWAPPED);
  for (int i = 0; arguments[i].name; i++)
    reveal_if_changed (self, i);
  update_sensitivity (self);
}

static void
describe_stand_in (GfPanel *self, const GfOperands *operands)
{
  const char *name = operands->has_blank_guide ? _ ("Your strokes alone")
                     : operands->origin.rough_mask
                         ? _ ("The cut-out’s own mask")
                         : NULL;

  gf_guide_list_show_stand_in (self->guide_list,
                               operands->guide_drawable || name
                                   ? operands->guide_drawable
                                   : operands->drawable,
                               name);
}

/* What would be a new layer is the cut-out that is being updated. */
static void
rename_new_layer (GtkComboBox *list)
{
  GtkTreeModel *model = gtk_combo_box_get_model (list);
  GtkTreeIter row;

  for (int n = 0; gtk_tree_model_iter_nth_child (model, &row, NULL, n); n++)
    {
      g_autofree char *id = NULL;

      gtk_tree_model_get (model, &row, gtk_combo_box_get_id_column (list), &id,
                          -1);
      if (g_str_equal (id, "new-layer"))
        gtk_list_store_set (GTK_LIST_STORE (model), &row,
                            gtk_combo_box_get_entry_text_column (list),
                            _ ("This cut-out"), -1);
    }
}

void
gf_panel_describe (GfPanel *self, const GfOperands *operands)
{
  if (self->guide_list && operands && operands->tool == self->tool)
    describe_stand_in (self, operands);

  if (operands && operands->origin.cutout)
    {
      rename_new_layer (self->outputs);
      if (!operands->origin.has_edited_colors)
        rename_new_layer (self->forced_output);
    }

  if (operands && operands->tool == self->tool)
    {
      const GfBufferView *guide
          = operands->guide.buffer ? &operands->guide : &operands->input;

      self->is_gray = gf_format_channels (guide->format) == 1;
      update_sensitivity (self);
    }

  /* A mask is simply empty beyond its edges. */
  gtk_widget_set_visible (self->partial_guide,
                          operands && operands->guide.buffer
                              && !operands->guide_covers_input
                              && operands->tool->result != GF_RESULT_MATTE);
  gtk_widget_set_visible (self->unseen_filters,
                          operands && operands->leaves_out_filters);
}

void
gf_panel_show_automatic (GfPanel *self, const GfValues *chosen)
{
  for (int i = 0; self->tool->arguments[i].name; i++)
    if (self->tool->arguments[i].automatic)
      gf_slider_show_automatic (GF_SLIDER (self->settings[i]), chosen->of[i]);
}

void
gf_panel_warn (GfPanel *self, const char *text)
{
  gtk_label_set_text (self->warning, text);
  gtk_widget_show (GTK_WIDGET (self->warning));
}

void
gf_panel_reload (GfPanel *self, GSList *hidden)
{
  if (self->guide_list)
    gf_guide_list_reload (self->guide_list, hidden);
}
