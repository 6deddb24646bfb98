/* New layers that take after others.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/document/layer.h"

#include <gmodule.h>

#include "plug-in/document/drawable.h"

GimpLayer *
gf_layer_new (GimpImage *image, GfRect bounds, gboolean has_alpha,
              GError **error)
{
  static const GimpImageType types[][2] = {
    [GIMP_RGB] = { GIMP_RGB_IMAGE, GIMP_RGBA_IMAGE },
    [GIMP_GRAY] = { GIMP_GRAY_IMAGE, GIMP_GRAYA_IMAGE },
    [GIMP_INDEXED] = { GIMP_INDEXED_IMAGE, GIMP_INDEXEDA_IMAGE },
  };
  GimpLayer *layer = gimp_layer_new (
      image, NULL, bounds.width, bounds.height,
      types[gimp_image_get_base_type (image)][has_alpha != FALSE], 100,
      GIMP_LAYER_MODE_NORMAL);

  return gf_check (layer && gimp_layer_set_offsets (layer, bounds.x, bounds.y),
                   error)
             ? layer
             : NULL;
}

/* Text, groups and the link and vector layers of GIMP 3.2 are subclasses. */
gboolean
gf_layer_is_plain (GimpLayer *layer)
{
  GimpDrawable *mask = GIMP_DRAWABLE (gimp_layer_get_mask (layer));
  g_autofree GimpDrawableFilter **filters
      = gimp_drawable_get_filters (GIMP_DRAWABLE (layer));

  return G_OBJECT_TYPE (layer) == GIMP_TYPE_LAYER && !(filters && filters[0])
         && !(mask && gf_drawable_has_live_filters (mask));
}

/* Everything goes by name, so that one build serves GIMP 3.0 and 3.2. */
gboolean
gf_layer_is_generated (GimpLayer *layer)
{
  static const char *const kinds[]
      = { "GimpLinkLayer", "GimpVectorLayer", NULL };

  if (!g_strv_contains (kinds, G_OBJECT_TYPE_NAME (layer)))
    return FALSE;

  GModule *program = g_module_open (NULL, 0);
  gboolean (*is_rasterized) (GimpLayer *) = NULL;

  g_module_symbol (program, "gimp_rasterizable_is_rasterized",
                   (gpointer *) &is_rasterized);
  g_module_close (program);
  return !is_rasterized || !is_rasterized (layer);
}

GimpLayerMask *
gf_layer_applied_mask (GimpLayer *layer)
{
  GimpLayerMask *mask = gimp_layer_get_mask (layer);

  return mask && gimp_layer_get_apply_mask (layer) ? mask : NULL;
}

GimpLayer *
gf_layer_copy (GimpLayer *source, GError **error)
{
  GimpLayer *copy = gimp_layer_copy (source);
  GimpItem *item = GIMP_ITEM (copy);

  return gf_check (copy && gimp_item_set_lock_content (item, FALSE)
                       && gimp_item_set_lock_position (item, FALSE)
                       && gimp_item_set_lock_visibility (item, FALSE)
                       && gimp_item_set_visible (item, TRUE),
                   error)
             ? copy
             : NULL;
}

gboolean
gf_layer_insert_above (GimpLayer *layer, GimpDrawable *below)
{
  GimpImage *image = gimp_item_get_image (GIMP_ITEM (layer));
  GimpItem *item = GIMP_ITEM (below);

  if (!GIMP_IS_LAYER (below))
    return gimp_image_insert_layer (image, layer, NULL, 0);
  return gimp_image_insert_layer (image, layer,
                                  GIMP_LAYER (gimp_item_get_parent (item)),
                                  gimp_image_get_item_position (image, item));
}
