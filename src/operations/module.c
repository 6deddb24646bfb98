/* The GEGL module: the tools that can run as live filters.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include <gegl-plugin.h>
#include <gmodule.h>

#include "operations/operation.h"

G_MODULE_EXPORT const char *g_module_check_init (GModule *module);
G_MODULE_EXPORT const GeglModuleInfo *gegl_module_query (GTypeModule *module);
G_MODULE_EXPORT gboolean gegl_module_register (GTypeModule *module);

/* The catalogs are installed beside the module. */
static void
bind_translations (const char *module_path)
{
  g_autofree char *folder = g_path_get_dirname (module_path);
  g_autofree char *catalogs
      = g_build_filename (folder, GETTEXT_PACKAGE, "locale", NULL);

  /* The plug-in loads the module too, and may have catalogs of its own. */
  if (g_file_test (catalogs, G_FILE_TEST_IS_DIR))
    bindtextdomain (GETTEXT_PACKAGE, catalogs);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
}

/* GModule calls this on loading, before GEGL calls anything. */
const char *
g_module_check_init (GModule *module)
{
  /* The types are static, so GEGL must not unload their code. */
  g_module_make_resident (module);
  bind_translations (g_module_name (module));
  return NULL;
}

const GeglModuleInfo *
gegl_module_query (GTypeModule *module)
{
  static const GeglModuleInfo info = { GEGL_MODULE_ABI_VERSION };

  return &info;
}

gboolean
gegl_module_register (GTypeModule *module)
{
  for (const GfOperationInfo *info = gf_operations; info->name; info++)
    gf_operation_register (info);
  return TRUE;
}
