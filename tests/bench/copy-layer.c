/* A plug-in that only copies a layer through its own process, the usual way:
 * what any plug-in pays before it computes.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include <libgimp/gimp.h>

G_DECLARE_FINAL_TYPE (CopyLayer, copy_layer, COPY, LAYER, GimpPlugIn)

struct _CopyLayer
{
  GimpPlugIn parent_instance;
};

G_DEFINE_FINAL_TYPE (CopyLayer, copy_layer, GIMP_TYPE_PLUG_IN)

static GimpValueArray *
run (GimpProcedure *procedure, GimpRunMode run_mode, GimpImage *image,
     GimpDrawable **drawables, GimpProcedureConfig *config, gpointer data)
{
  gegl_init (NULL, NULL);

  GimpLayer *copy = gimp_layer_copy (GIMP_LAYER (drawables[0]));
  GeglBuffer *from = gimp_drawable_get_buffer (drawables[0]);
  GeglBuffer *to = gimp_drawable_get_buffer (GIMP_DRAWABLE (copy));

  gegl_buffer_copy (from, NULL, GEGL_ABYSS_NONE, to, NULL);
  g_object_unref (from);
  g_object_unref (to);
  gimp_image_insert_layer (image, copy, NULL, 0);
  return gimp_procedure_new_return_values (procedure, GIMP_PDB_SUCCESS, NULL);
}

static GList *
query_procedures (GimpPlugIn *plug_in)
{
  return g_list_append (NULL, g_strdup ("copy-layer"));
}

static GimpProcedure *
create_procedure (GimpPlugIn *plug_in, const char *name)
{
  return gimp_image_procedure_new (plug_in, name, GIMP_PDB_PROC_TYPE_PLUGIN,
                                   run, NULL, NULL);
}

static void
copy_layer_class_init (CopyLayerClass *klass)
{
  GIMP_PLUG_IN_CLASS (klass)->query_procedures = query_procedures;
  GIMP_PLUG_IN_CLASS (klass)->create_procedure = create_procedure;
  GIMP_PLUG_IN_CLASS (klass)->set_i18n = NULL;
}

static void
copy_layer_init (CopyLayer *self)
{
}

GIMP_MAIN (copy_layer_get_type ())
