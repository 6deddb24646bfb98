/* A tool's arguments as those of a GIMP procedure.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/settings.h"

#include <string.h>

#include "plug-in/preset-argument.h"

/* The key under which the guide that was last used on any image is kept. */
#define ANY_IMAGE (-1)

static GimpChoice *
new_choice (const GfArgument *argument)
{
  GimpChoice *choice = gimp_choice_new ();

  for (int i = 0; argument->choices[i].name; i++)
    gimp_choice_add (choice, argument->choices[i].name, i,
                     _ (argument->choices[i].label), NULL);
  return choice;
}

static void
declare_argument (const GfArgument *argument, GimpProcedure *procedure)
{
  const char *name = argument->name;
  const char *label = _ (argument->label);
  const char *help = _ (argument->help);
  const double value = argument->default_value;

  switch (argument->type)
    {
    case GF_ARGUMENT_INT:
      gimp_procedure_add_int_argument (
          procedure, name, label, help, (int) argument->minimum,
          (int) argument->maximum, (int) value, G_PARAM_READWRITE);
      break;

    case GF_ARGUMENT_DOUBLE:
      gimp_procedure_add_double_argument (procedure, name, label, help,
                                          argument->minimum, argument->maximum,
                                          value, G_PARAM_READWRITE);
      break;

    case GF_ARGUMENT_BOOLEAN:
      gimp_procedure_add_boolean_argument (procedure, name, label, help,
                                           value != 0, G_PARAM_READWRITE);
      break;

    case GF_ARGUMENT_CHOICE:
    case GF_ARGUMENT_OUTPUT:
      gimp_procedure_add_choice_argument (
          procedure, name, label, help, new_choice (argument),
          argument->choices[(int) value].name, G_PARAM_READWRITE);
      break;

    case GF_ARGUMENT_GUIDE:
    case GF_ARGUMENT_HINTS:
      gimp_procedure_add_drawable_argument (procedure, name, label, help, TRUE,
                                            G_PARAM_READWRITE
                                                | GIMP_PARAM_DONT_SERIALIZE);
      break;
    }
}

void
gf_settings_declare (const GfTool *tool, GimpProcedure *procedure)
{
  const GfArgument *argument = tool->arguments;

  for (; argument->name && !argument->follows_preset; argument++)
    declare_argument (argument, procedure);
  gf_preset_argument_declare (tool, procedure);
  for (; argument->name; argument++)
    declare_argument (argument, procedure);
}

GfValues
gf_settings_get (const GfTool *tool, GimpProcedureConfig *config)
{
  GfValues values = { 0 };

  for (int i = 0; tool->arguments[i].name; i++)
    {
      const GfArgument *argument = &tool->arguments[i];
      int whole = 0;

      if (argument->choices)
        values.of[i]
            = gimp_procedure_config_get_choice_id (config, argument->name);
      else if (argument->type == GF_ARGUMENT_DOUBLE)
        g_object_get (config, argument->name, &values.of[i], NULL);
      else if (!gf_argument_is_drawable (argument))
        {
          g_object_get (config, argument->name, &whole, NULL);
          values.of[i] = whole;
        }
    }
  return values;
}

void
gf_settings_set (const GfTool *tool, GimpProcedureConfig *config,
                 const GfValues *values)
{
  g_object_freeze_notify (G_OBJECT (config));
  for (int i = 0; tool->arguments[i].name; i++)
    {
      const GfArgument *argument = &tool->arguments[i];
      const double value = values->of[i];

      if (argument->choices)
        g_object_set (config, argument->name,
                      argument->choices[(int) value].name, NULL);
      else if (argument->type == GF_ARGUMENT_DOUBLE)
        g_object_set (config, argument->name, value, NULL);
      else if (!gf_argument_is_drawable (argument))
        g_object_set (config, argument->name, (int) value, NULL);
    }
  g_object_thaw_notify (G_OBJECT (config));
}

/* libgimp takes a value that is out of range for no error, and skips it. */
static gboolean
check_stored_values (const GfTool *tool, const char *text, GError **error)
{
  GfValues values = gf_values_default (tool->arguments);

  /* Even settings that are all defaults are stored with a comment. A crash
   * while saving leaves nothing, or zeros. */
  if (!text[strspn (text, " \t\r\n")])
    {
      g_set_error_literal (error, GF_ERROR, GF_ERROR_REFUSED,
                           _ ("The file is empty."));
      return FALSE;
    }

  for (const GfArgument *argument = tool->arguments; argument->name; argument++)
    {
      g_autofree char *opening = g_strconcat ("(", argument->name, " ", NULL);
      const char *start = strstr (text, opening);

      if (!start || argument->type == GF_ARGUMENT_BOOLEAN
          || gf_argument_is_drawable (argument))
        continue;

      start += strlen (opening);
      start += strspn (start, " \"");

      g_autofree char *setting = g_strdup_printf (
          "%s=%.*s", argument->name, (int) strcspn (start, " \")\r\n"), start);

      if (!gf_values_parse (tool->arguments, setting, &values, error))
        return FALSE;
    }
  return TRUE;
}

gboolean
gf_settings_check_file (const GfTool *tool, GimpProcedureConfig *config,
                        const char *ending, GError **error)
{
  g_autofree char *name
      = g_strconcat (G_OBJECT_TYPE_NAME (config), ending, NULL);
  g_autoptr (GFile) file = gimp_directory_file ("plug-in-settings", name, NULL);
  g_autoptr (GObject) tool_run = gimp_config_duplicate (GIMP_CONFIG (config));
  g_autofree char *text = NULL;

  if (!g_file_load_contents (file, NULL, &text, NULL, NULL, NULL))
    return TRUE;

  g_autofree char *valid = g_utf8_make_valid (text, -1);

  if (check_stored_values (tool, valid, error))
    return gimp_config_deserialize_file (GIMP_CONFIG (tool_run), file, NULL,
                                         error);
  g_prefix_error (error, "%s: ", name);
  return FALSE;
}

/* NULL for a tool with no guide. */
static const char *
guide_name (const GfTool *tool)
{
  const int i = gf_argument_by_type (tool->arguments, GF_ARGUMENT_GUIDE);

  return i >= 0 ? tool->arguments[i].name : NULL;
}

GimpDrawable *
gf_settings_get_guide (const GfTool *tool, GimpProcedureConfig *config)
{
  g_autoptr (GimpDrawable) guide = NULL;

  if (guide_name (tool))
    g_object_get (config, guide_name (tool), &guide, NULL);
  return guide;
}

GimpDrawable *
gf_settings_get_hints (const GfTool *tool, GimpProcedureConfig *config)
{
  const int i = gf_argument_by_type (tool->arguments, GF_ARGUMENT_HINTS);
  g_autoptr (GimpDrawable) hints = NULL;

  if (i >= 0)
    g_object_get (config, tool->arguments[i].name, &hints, NULL);
  return hints;
}

/* A drawable's number means something only until GIMP quits, and so does a
 * parasite of GIMP's that is not persistent. */
static char *
parasite_name (const GfTool *tool, const char *what, int image_id)
{
  return g_strdup_printf ("guided-%s-%s-%d", tool->name, what, image_id);
}

static void
store_id (const GfTool *tool, const char *what, int image_id, gint32 id)
{
  g_autofree char *name = parasite_name (tool, what, image_id);
  GimpParasite *parasite = gimp_parasite_new (name, 0, sizeof id, &id);

  gimp_attach_parasite (parasite);
  gimp_parasite_free (parasite);
}

static gboolean
load_id (const GfTool *tool, const char *what, int image_id, gint32 *id)
{
  g_autofree char *name = parasite_name (tool, what, image_id);
  g_auto (GStrv) names = gimp_get_parasite_list ();
  GimpParasite *parasite
      = names && g_strv_contains ((const char *const *) names, name)
            ? gimp_get_parasite (name)
            : NULL;

  if (!parasite)
    return FALSE;

  guint32 size = 0;
  const gint32 *data = gimp_parasite_get_data (parasite, &size);

  *id = size == sizeof *data ? *data : -1;
  gimp_parasite_free (parasite);
  return TRUE;
}

/* The photo that guides a mask is no guide for the next photo. */
static const char *
kind_of_guide (GimpDrawable *drawable)
{
  return GIMP_IS_CHANNEL (drawable) ? "channel-guide" : "guide";
}

static int
image_id_of (GimpDrawable *drawable)
{
  return gimp_image_get_id (gimp_item_get_image (GIMP_ITEM (drawable)));
}

void
gf_settings_remember_guide (const GfTool *tool, GimpProcedureConfig *config,
                            GimpDrawable *drawable)
{
  const gint32 id
      = gimp_item_get_id (GIMP_ITEM (gf_settings_get_guide (tool, config)));

  store_id (tool, kind_of_guide (drawable), image_id_of (drawable), id);
  store_id (tool, kind_of_guide (drawable), ANY_IMAGE, id);
}

gboolean
gf_settings_recall_guide (const GfTool *tool, GimpProcedureConfig *config,
                          GimpDrawable *drawable, GError **error)
{
  gint32 id = -1;
  const char *kind = load_id (tool, kind_of_guide (drawable), ANY_IMAGE, &id)
                         ? kind_of_guide (drawable)
                         : "guide";
  const gboolean is_for_image
      = load_id (tool, kind, image_id_of (drawable), &id);

  if (!is_for_image)
    load_id (tool, kind, ANY_IMAGE, &id);
  if (id < 0 || gf_settings_get_guide (tool, config))
    return TRUE;

  if (is_for_image && gimp_item_id_is_valid (id))
    {
      g_object_set (config, guide_name (tool), gimp_drawable_get_by_id (id),
                    NULL);
      return TRUE;
    }

  g_set_error_literal (error, GF_ERROR, GF_ERROR_REFUSED,
                       is_for_image
                           ? _ ("The last guide was deleted, or its image was "
                                "closed. Choose another in the dialog.")
                           : _ ("The last guide was chosen for another image. "
                                "Choose one for this image in the dialog."));
  return FALSE;
}

void
gf_settings_remember_output (const GfTool *tool, GimpProcedureConfig *config,
                             GimpDrawable *drawable)
{
  const int i = gf_argument_by_type (tool->arguments, GF_ARGUMENT_OUTPUT);

  if (i >= 0)
    store_id (tool, "channel-output", ANY_IMAGE,
              GIMP_IS_CHANNEL (drawable)
                  ? (gint32) gf_settings_get (tool, config).of[i]
                  : -1);
}

void
gf_settings_recall_output (const GfTool *tool, GimpProcedureConfig *config,
                           GimpDrawable *drawable)
{
  const int i = gf_argument_by_type (tool->arguments, GF_ARGUMENT_OUTPUT);
  gint32 choice = -1;

  if (i < 0 || !GIMP_IS_CHANNEL (drawable)
      || !load_id (tool, "channel-output", ANY_IMAGE, &choice))
    return;

  const GfArgument *output = &tool->arguments[i];

  for (int known = 0; output->choices[known].name; known++)
    if (known == choice)
      g_object_set (config, output->name, output->choices[known].name, NULL);
}
