/* A plug-in that only copies a layer through its own process, with the
 * savings that ours makes: what a plug-in pays before it computes anything.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include <libgimp/gimp.h>

#include <gegl-buffer-backend.h>

G_DECLARE_FINAL_TYPE (CopyLayer, copy_layer, COPY, LAYER, GimpPlugIn)

struct _CopyLayer
{
  GimpPlugIn parent_instance;
};

G_DEFINE_FINAL_TYPE (CopyLayer, copy_layer, GIMP_TYPE_PLUG_IN)

static void
copy_rows_of_tiles (GeglBuffer *from, GeglBuffer *to)
{
  const Babl *format = gegl_buffer_get_format (from);
  GeglRectangle band = { .width = gegl_buffer_get_width (from) };

  g_object_get (to, "tile-height", &band.height, NULL);

  g_autofree void *pixels
      = g_malloc_n ((gsize) band.width * band.height,
                    babl_format_get_bytes_per_pixel (format));

  for (; band.y < gegl_buffer_get_height (from); band.y += band.height)
    {
      gegl_buffer_get (from, &band, 1, format, pixels, GEGL_AUTO_ROWSTRIDE,
                       GEGL_ABYSS_NONE);
      gegl_tile_source_reinit (GEGL_TILE_SOURCE (from));
      gegl_buffer_set (to, &band, 0, format, pixels, GEGL_AUTO_ROWSTRIDE);
      gegl_buffer_flush (to);
      gegl_tile_source_reinit (GEGL_TILE_SOURCE (to));
    }
}

static GimpValueArray *
run (GimpProcedure *procedure, GimpRunMode run_mode, GimpImage *image,
     GimpDrawable **drawables, GimpProcedureConfig *config, gpointer data)
{
  g_setenv ("GEGL_PATH", "", TRUE);
  gegl_init (NULL, NULL);

  GimpLayer *copy = gimp_layer_copy (GIMP_LAYER (drawables[0]));
  GeglBuffer *from = gimp_drawable_get_buffer (drawables[0]);
  GeglBuffer *to = gimp_drawable_get_buffer (GIMP_DRAWABLE (copy));

  copy_rows_of_tiles (from, to);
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
