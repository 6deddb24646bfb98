/* The guide that a dialog starts with on a mask or a channel.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/dialog/start-guide.h"

#include "plug-in/document/drawable.h"
#include "plug-in/settings.h"

enum
{
  GLANCE_SIZE = 32,

  /* In steps of 255. Dithering moves a flat color by one. */
  LEAST_CONTRAST = 3,
};

static gboolean
is_one_color (GimpDrawable *layer)
{
  g_autoptr (GdkPixbuf) glance = gf_drawable_thumbnail (layer, GLANCE_SIZE);

  if (!glance)
    return FALSE;

  const guint8 *first = gdk_pixbuf_read_pixels (glance);
  const ptrdiff_t across = gdk_pixbuf_get_n_channels (glance);
  const ptrdiff_t down = gdk_pixbuf_get_rowstride (glance);
  const GfRect rect
      = { 0, 0, gdk_pixbuf_get_width (glance), gdk_pixbuf_get_height (glance) };

  GF_FOR_PIXELS (x, y, rect)
    for (int c = 0; c < 3; c++)
      if (ABS (first[y * down + x * across + c] - first[c]) >= LEAST_CONTRAST)
        return FALSE;
  return TRUE;
}

/* A fill, or paint in Overlay mode, only changes a photo that lies below it. */
static gboolean
is_photo (GimpItem *layer)
{
  const GimpLayerMode mode = gimp_layer_get_mode (GIMP_LAYER (layer));

  return (mode == GIMP_LAYER_MODE_NORMAL
          || mode == GIMP_LAYER_MODE_NORMAL_LEGACY)
         && !is_one_color (GIMP_DRAWABLE (layer));
}

/* The first visible photo in `group` from that place down, or else below the
 * group. NULL if there is none. */
static GimpItem *
photo_from (GimpImage *image, GimpItem *group, int position)
{
  g_autofree GimpItem **stack = gf_layers_in (image, group);

  for (GimpItem **layer = stack + position; *layer; layer++)
    if (gimp_item_get_visible (*layer) && is_photo (*layer))
      return *layer;
  return group ? photo_from (image, gimp_item_get_parent (group),
                             gimp_image_get_item_position (image, group) + 1)
               : NULL;
}

static GimpItem *
photo_of (GimpDrawable *mask)
{
  GimpImage *image = gimp_item_get_image (GIMP_ITEM (mask));
  GimpItem *layer = GIMP_ITEM (gf_drawable_owner (mask));

  if (!GIMP_IS_LAYER (layer))
    return photo_from (image, NULL, 0);
  if (is_photo (layer))
    return layer;
  return photo_from (image, gimp_item_get_parent (layer),
                     gimp_image_get_item_position (image, layer) + 1);
}

void
gf_start_with_photo (const GfTool *tool, GimpProcedureConfig *config,
                     GimpDrawable *drawable)
{
  const int guide = gf_argument_by_type (tool->arguments, GF_ARGUMENT_GUIDE);

  if (guide >= 0 && tool->guide_role == GF_GUIDE_OPTIONAL
      && GIMP_IS_CHANNEL (drawable) && !gf_settings_get_guide (tool, config))
    g_object_set (config, tool->arguments[guide].name, photo_of (drawable),
                  NULL);
}
