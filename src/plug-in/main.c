/* The plug-in: one procedure for each tool.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/procedure.h"

#include <string.h>

G_DECLARE_FINAL_TYPE (GfPlugIn, gf_plug_in, GF, PLUG_IN, GimpPlugIn)

struct _GfPlugIn
{
  GimpPlugIn parent_instance;
};

G_DEFINE_FINAL_TYPE (GfPlugIn, gf_plug_in, GIMP_TYPE_PLUG_IN)

static GList *
query_procedures (GimpPlugIn *plug_in)
{
  GList *names = NULL;

  for (const GfTool *const *tool = gf_tools; *tool; tool++)
    names = g_list_append (
        names, g_strconcat (GF_PROCEDURE_PREFIX, (*tool)->name, NULL));
  return names;
}

static GimpProcedure *
create_procedure (GimpPlugIn *plug_in, const char *name)
{
  const GfTool *tool = g_str_has_prefix (name, GF_PROCEDURE_PREFIX)
                           ? gf_tool_find (name + strlen (GF_PROCEDURE_PREFIX))
                           : NULL;

  return tool ? gf_procedure_new (plug_in, name, tool) : NULL;
}

/* The catalogs are in locale/ beside the executable. Without that folder, GIMP
 * would warn at every start. */
static gboolean
set_i18n (GimpPlugIn *plug_in, const char *procedure_name, char **domain,
          char **catalog_folder)
{
  g_autofree char *home = g_path_get_dirname (gimp_get_progname ());
  g_autofree char *catalogs = g_build_filename (home, "locale", NULL);

  *domain = g_strdup (GETTEXT_PACKAGE);
  return g_file_test (catalogs, G_FILE_TEST_IS_DIR);
}

static void
gf_plug_in_class_init (GfPlugInClass *klass)
{
  GimpPlugInClass *plug_in_class = GIMP_PLUG_IN_CLASS (klass);

  plug_in_class->query_procedures = query_procedures;
  plug_in_class->create_procedure = create_procedure;
  plug_in_class->set_i18n = set_i18n;
}

static void
gf_plug_in_init (GfPlugIn *self)
{
}

GIMP_MAIN (gf_plug_in_get_type ())
