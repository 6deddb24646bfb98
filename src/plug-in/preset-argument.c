/* The argument `preset`.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/preset-argument.h"

#include <string.h>

#include "plug-in/settings.h"

/* Each name stands in straight quotes, by which guided-batch finds it. */
static char *
list_names (const GfTool *tool)
{
  GString *names = g_string_new (NULL);

  for (const GfPreset *preset = tool->presets; preset->name; preset++)
    g_string_append_printf (names, "%s\"%s\"", names->len > 0 ? ", " : "",
                            preset->name);
  return g_string_free (names, FALSE);
}

/* A string and not a choice, since GIMP runs a procedure with the default in
 * place of a misspelled choice. */
void
gf_preset_argument_declare (const GfTool *tool, GimpProcedure *procedure)
{
  if (!tool->presets)
    return;

  g_autofree char *names = list_names (tool);
  g_autofree char *help = g_strdup_printf (
      _ ("Sets the arguments that this preset holds. Empty, or one of %s"),
      names);

  gimp_procedure_add_string_argument (
      procedure, "preset", _ ("_Preset"), help, "",
      G_PARAM_READWRITE | GIMP_PARAM_DONT_SERIALIZE);
}

static const GfPreset *
find (const GfTool *tool, const char *name, GError **error)
{
  for (const GfPreset *preset = tool->presets; preset->name; preset++)
    if (g_str_equal (preset->name, name))
      return preset;

  g_autofree char *names = list_names (tool);

  g_set_error (error, GF_ERROR, GF_ERROR_ARGUMENT,
               _ ("There is no preset “%s”. The presets are %s."), name, names);
  return NULL;
}

static gboolean
holds (const GfPreset *preset, const GfArgument *argument)
{
  g_autofree char *words = g_strconcat (" ", preset->values, NULL);
  g_autofree char *start = g_strconcat (" ", argument->name, "=", NULL);

  return strstr (words, start) != NULL;
}

gboolean
gf_preset_argument_apply (const GfTool *tool, GimpProcedureConfig *config,
                          GimpImage *image, GError **error)
{
  g_autofree char *name = NULL;

  if (tool->presets)
    g_object_get (config, "preset", &name, NULL);
  if (!name || !*name)
    return TRUE;

  const GfPreset *preset = find (tool, name, error);
  const double pixels
      = (double) gimp_image_get_width (image) * gimp_image_get_height (image);
  GfValues suited = gf_values_default (tool->arguments);
  GfValues values = gf_settings_get (tool, config);

  if (!preset || !gf_preset_apply (tool, preset, pixels, &suited, error))
    return FALSE;

  for (int i = 0; tool->arguments[i].name; i++)
    if (holds (preset, &tool->arguments[i]))
      values.of[i] = suited.of[i];
  gf_settings_set (tool, config, &values);
  return TRUE;
}
