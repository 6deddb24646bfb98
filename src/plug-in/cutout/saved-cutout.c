/* What the user has made by hand for a cut-out.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/cutout/saved-cutout.h"

#include <math.h>

#include "plug-in/document/layer.h"
#include "plug-in/document/parasite.h"
#include "plug-in/settings.h"
#include "tools/run.h"

/* The photo's width and height, the settings, the rough mask, the strokes. */
#define KEPT_TYPE "(iisa(qq)" GF_STROKES_TYPE ")"

enum
{
  KEPT_WIDTH,
  KEPT_HEIGHT,
  KEPT_SETTINGS,
  KEPT_RUNS,
  KEPT_STROKES,
};

/* The IDs of the cut-out itself, so that a copy of it leads nowhere, and of the
 * photo. */
#define LINK_NAME "guided-filter-photo"
#define LINK_TYPE "(ii)"

/* Pixels of one coverage, in reading order. A rough mask has few runs. */
typedef struct
{
  guint16 length, coverage;
} Run;

typedef struct
{
  const GfSource *mask;
  GArray *runs;
} Packing;

typedef struct
{
  const Run *runs;
  gsize count;
  GfRect extent;
  const GfSink *mask;
} Unpacking;

enum
{
  STRIP_ROWS = 128,
};

void
gf_saved_cutout_clear (GfSavedCutout *saved)
{
  if (saved->rough_mask && gimp_item_is_valid (GIMP_ITEM (saved->rough_mask)))
    gimp_item_delete (GIMP_ITEM (saved->rough_mask));
  gf_stroke_unref (saved->strokes);
  gf_stroke_unref (saved->resumed);
  *saved = (GfSavedCutout) { NULL };
}

GimpDrawable *
gf_saved_cutout_guide (const GfSavedCutout *saved, const GfTool *tool,
                       GimpProcedureConfig *config)
{
  GimpDrawable *chosen = gf_settings_get_guide (tool, config);

  return chosen ? chosen : saved->rough_mask;
}

static GfRect
strip_at (GfRect extent, int top)
{
  return gf_rect_intersect ((GfRect) { 0, top, extent.width, STRIP_ROWS },
                            extent);
}

static void
pack (GfTask *task, void *data)
{
  const Packing *packing = data;
  const GfRect extent = packing->mask->extent;
  Run run = { 0 };

  for (int top = 0; top < extent.height; top += STRIP_ROWS)
    {
      const GfMark mark = gf_mark (task);
      const GfImage strip
          = gf_read (task, packing->mask, strip_at (extent, top));

      GF_FOR_PIXELS (x, y, strip.rect)
        {
          const float value = *gf_pixel (&strip, 0, x, y);
          const guint16 coverage
              = value > 0 ? (guint16) lroundf (MIN (value, 1) * G_MAXUINT16)
                          : 0;

          if (coverage != run.coverage || run.length == G_MAXUINT16)
            {
              g_array_append_val (packing->runs, run);
              run = (Run) { 0, coverage };
            }
          run.length++;
        }
      gf_release (task, mark);
    }
  g_array_append_val (packing->runs, run);
}

static void
unpack (GfTask *task, void *data)
{
  const Unpacking *unpacking = data;
  gsize next = 0;
  Run run = { 0 };

  for (int top = 0; top < unpacking->extent.height; top += STRIP_ROWS)
    {
      const GfMark mark = gf_mark (task);
      const GfImage strip
          = gf_image_new (task, strip_at (unpacking->extent, top), 1, false);

      GF_FOR_PIXELS (x, y, strip.rect)
        {
          while (run.length == 0 && next < unpacking->count)
            run = unpacking->runs[next++];
          *gf_pixel (&strip, 0, x, y) = (float) run.coverage / G_MAXUINT16;
          run.length--;
        }
      gf_write (task, unpacking->mask, &strip);
      gf_release (task, mark);
    }
}

static char *
kept_name (const GfTool *tool)
{
  return g_strconcat ("guided-", tool->name, "-handwork", NULL);
}

void
gf_saved_cutout_keep (const GfSavedCutout *saved, const GfOperands *operands,
                      GimpProcedureConfig *config)
{
  g_autoptr (GfTask) task = gf_gegl_task_new (NULL, NULL);
  g_autoptr (GArray) runs = g_array_new (FALSE, FALSE, sizeof (Run));
  g_autofree char *name = kept_name (operands->tool);
  g_autofree char *settings
      = gimp_config_serialize_to_string (GIMP_CONFIG (config), NULL);
  GfSource *mask = gf_buffer_source_new (&operands->guide);
  Packing packing = { mask, runs };

  if (gf_run (task, pack, &packing, NULL))
    gf_parasite_attach (
        operands->drawable, name, 0,
        g_variant_new (
            "(iis@a(qq)@" GF_STROKES_TYPE ")", operands->extent.width,
            operands->extent.height, settings,
            g_variant_new_fixed_array (G_VARIANT_TYPE ("(qq)"), runs->data,
                                       runs->len, sizeof (Run)),
            gf_strokes_to_variant (saved->strokes)));
  gf_buffer_source_free (mask);

  /* If it was cut out of another layer, it is now a photo in its own right. */
  gf_saved_cutout_link (operands->drawable, operands->drawable);
}

void
gf_saved_cutout_link (GimpDrawable *cutout, GimpDrawable *photo)
{
  gf_parasite_attach (cutout, LINK_NAME, 0,
                      g_variant_new (LINK_TYPE,
                                     gimp_item_get_id (GIMP_ITEM (cutout)),
                                     gimp_item_get_id (GIMP_ITEM (photo))));
}

/* A cut-out's colors may have been decontaminated, and would mislead. */
static GimpDrawable *
photo_of (GimpDrawable *layer)
{
  g_autoptr (GVariant) link = gf_parasite_find (layer, LINK_NAME, LINK_TYPE);
  int own = -1, id = -1;

  if (link)
    g_variant_get (link, LINK_TYPE, &own, &id);
  if (own != gimp_item_get_id (GIMP_ITEM (layer))
      || !gimp_item_id_is_layer (id))
    return layer;

  GimpDrawable *photo = gimp_drawable_get_by_id (id);

  return gf_drawable_is_in (photo, gimp_item_get_image (GIMP_ITEM (layer)))
             ? photo
             : layer;
}

/* NULL too if the photo has been scaled or cropped since. */
static GVariant *
find_kept (const GfTool *tool, GimpDrawable *photo)
{
  g_autofree char *name = kept_name (tool);
  g_autoptr (GVariant) kept = gf_parasite_find (photo, name, KEPT_TYPE);
  int width, height;

  if (!kept)
    return NULL;

  g_variant_get_child (kept, KEPT_WIDTH, "i", &width);
  g_variant_get_child (kept, KEPT_HEIGHT, "i", &height);
  return width == gimp_drawable_get_width (photo)
                 && height == gimp_drawable_get_height (photo)
             ? g_steal_pointer (&kept)
             : NULL;
}

gboolean
gf_saved_cutout_can_resume (const GfTool *tool, GimpDrawable *layer)
{
  g_autoptr (GVariant) kept = find_kept (tool, photo_of (layer));

  return kept != NULL;
}

/* A layer, since a channel cannot reach beyond the canvas as a photo can. */
static gboolean
make_rough_mask (GfSavedCutout *saved, GVariant *runs)
{
  const GfRect bounds = gf_drawable_bounds (saved->photo);
  GimpDrawable *layer = GIMP_DRAWABLE (gf_layer_new (
      gimp_item_get_image (GIMP_ITEM (saved->photo)), bounds, FALSE, NULL));

  if (!layer)
    return FALSE;

  g_autoptr (GeglBuffer) buffer = gimp_drawable_get_buffer (layer);
  g_autoptr (GfTask) task = gf_gegl_task_new (NULL, NULL);
  GfBufferView view = gf_drawable_view (layer, buffer, bounds);

  /* No other thread has the buffer, and this one has the wire. */
  view.lock = NULL;
  view.format = gf_float_format (gegl_buffer_get_format (buffer),
                                 GF_ENCODING_PERCEPTUAL, 1, FALSE);
  saved->rough_mask = layer;

  GfSink *sink = gf_buffer_sink_new (&view);
  Unpacking unpacking = { .extent = view.extent, .mask = sink };

  unpacking.runs
      = g_variant_get_fixed_array (runs, &unpacking.count, sizeof (Run));

  const gboolean succeeded = gf_run (task, unpack, &unpacking, NULL);

  gf_buffer_sink_free (sink);
  return succeeded;
}

gboolean
gf_saved_cutout_resume (GfSavedCutout *saved, const GfTool *tool,
                        GimpDrawable *layer, GimpProcedureConfig *config)
{
  g_assert (!saved->rough_mask && !saved->strokes);

  GimpDrawable *photo = photo_of (layer);
  g_autoptr (GVariant) kept = find_kept (tool, photo);

  if (!kept)
    return FALSE;

  g_autoptr (GVariant) runs = g_variant_get_child_value (kept, KEPT_RUNS);
  g_autoptr (GVariant) strokes = g_variant_get_child_value (kept, KEPT_STROKES);
  const int guide = gf_argument_by_type (tool->arguments, GF_ARGUMENT_GUIDE);
  const char *settings;

  saved->photo = photo;
  if (!make_rough_mask (saved, runs))
    {
      gf_saved_cutout_clear (saved);
      return FALSE;
    }

  saved->strokes = gf_strokes_from_variant (strokes);
  saved->resumed = gf_stroke_ref (saved->strokes);
  g_variant_get_child (kept, KEPT_SETTINGS, "&s", &settings);
  gimp_config_deserialize_string (GIMP_CONFIG (config), settings, -1, NULL,
                                  NULL);
  g_object_set (config, tool->arguments[guide].name, NULL, NULL);
  return TRUE;
}
