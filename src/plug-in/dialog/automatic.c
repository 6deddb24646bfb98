/* What was typed or picked in place of Auto suits one photo.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/dialog/automatic.h"

#include "plug-in/settings.h"

/* libgimp leaves a dialog's values on the image, and prefers them to the last
 * ones from anywhere. */
static gboolean
has_own_values (GimpImage *image, GimpProcedureConfig *config)
{
  g_autofree char *name
      = g_strconcat (G_OBJECT_TYPE_NAME (config), "-last", NULL);
  g_auto (GStrv) names = gimp_image_get_parasite_list (image);

  return names && g_strv_contains ((const char *const *) names, name);
}

void
gf_automatic_restore (const GfTool *tool, GimpProcedureConfig *config,
                      GimpImage *image)
{
  GfValues values = gf_settings_get (tool, config);

  if (has_own_values (image, config))
    return;

  for (int i = 0; tool->arguments[i].name; i++)
    if (tool->arguments[i].automatic)
      values.of[i] = tool->arguments[i].default_value;
  for (int c = 0; tool->color_to_pick && c < 3; c++)
    values.of[tool->color_to_pick - tool->arguments + c] = 0;
  gf_settings_set (tool, config, &values);
}
