/* New layers that take after others.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/layer.h"

#include "plug-in/drawable.h"

GimpLayer *
gf_layer_new (GimpImage *image, GfRect bounds, gboolean has_alpha)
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

  gimp_layer_set_offsets (layer, bounds.x, bounds.y);
  return layer;
}

/* Text, groups and the link and vector layers of GIMP 3.2 are subclasses. */
gboolean
gf_layer_is_plain (GimpLayer *source)
{
  g_autofree GimpDrawableFilter **filters
      = gimp_drawable_get_filters (GIMP_DRAWABLE (source));

  return G_OBJECT_TYPE (source) == GIMP_TYPE_LAYER && !(filters && filters[0]);
}

GimpLayer *
gf_layer_new_like (GimpLayer *source)
{
  GimpDrawable *drawable = GIMP_DRAWABLE (source);

  if (!gf_layer_is_plain (source))
    {
      GimpLayer *layer = gf_layer_new (gimp_item_get_image (GIMP_ITEM (source)),
                                       gf_drawable_bounds (drawable),
                                       gimp_drawable_has_alpha (drawable));

      gf_layer_copy_look (source, layer);
      return layer;
    }

  /* A copy shares the source's pixels, so those outside the selection cost
   * nothing. */
  GimpLayer *copy = gimp_layer_copy (source);
  GimpItem *item = GIMP_ITEM (copy);

  gimp_item_set_lock_content (item, FALSE);
  gimp_item_set_lock_position (item, FALSE);
  gimp_item_set_lock_visibility (item, FALSE);
  gimp_item_set_visible (item, TRUE);
  return copy;
}

void
gf_layer_copy_look (GimpLayer *source, GimpLayer *layer)
{
  GimpLayerMask *mask = gimp_layer_get_mask (source);
  const GimpLayerMode mode = gimp_layer_get_mode (source);

  gimp_layer_set_opacity (layer, gimp_layer_get_opacity (source));
  if (mode != GIMP_LAYER_MODE_PASS_THROUGH)
    {
      gimp_layer_set_mode (layer, mode);
      gimp_layer_set_blend_space (layer, gimp_layer_get_blend_space (source));
      gimp_layer_set_composite_space (layer,
                                      gimp_layer_get_composite_space (source));
      gimp_layer_set_composite_mode (layer,
                                     gimp_layer_get_composite_mode (source));
    }

  if (mask)
    {
      GimpLayerMask *copy = gimp_layer_create_mask (layer, GIMP_ADD_MASK_BLACK);

      gf_mask_replace (GIMP_CHANNEL (copy), GIMP_CHANNEL (mask));
      gimp_layer_add_mask (layer, copy);
      gimp_layer_set_apply_mask (layer, gimp_layer_get_apply_mask (source));
    }
}

void
gf_layer_insert_above (GimpLayer *layer, GimpDrawable *below)
{
  GimpImage *image = gimp_item_get_image (GIMP_ITEM (layer));
  GimpItem *item = GIMP_ITEM (below);

  if (GIMP_IS_LAYER (below))
    gimp_image_insert_layer (image, layer,
                             GIMP_LAYER (gimp_item_get_parent (item)),
                             gimp_image_get_item_position (image, item));
  else
    gimp_image_insert_layer (image, layer, NULL, 0);
}

void
gf_mask_replace (GimpChannel *mask, GimpChannel *with)
{
  gimp_channel_combine_masks (mask, with, GIMP_CHANNEL_OP_REPLACE, 0, 0);
}
