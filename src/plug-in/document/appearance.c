/* Making a new layer look like the one that it stands for.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/document/appearance.h"

#include "plug-in/document/flattened.h"

static gboolean
copy_mode (GimpLayer *source, GimpLayer *layer)
{
  const GimpLayerMode mode = gimp_layer_get_mode (source);

  return mode == GIMP_LAYER_MODE_PASS_THROUGH
         || (gimp_layer_set_mode (layer, mode)
             && gimp_layer_set_blend_space (layer,
                                            gimp_layer_get_blend_space (source))
             && gimp_layer_set_composite_space (
                 layer, gimp_layer_get_composite_space (source))
             && gimp_layer_set_composite_mode (
                 layer, gimp_layer_get_composite_mode (source)));
}

static gboolean
copy_mask (GimpLayer *source, GimpLayer *layer, GError **error)
{
  GimpDrawable *mask = GIMP_DRAWABLE (gimp_layer_get_mask (source));
  g_auto (GfFlattened) flattened = { NULL };

  if (!mask)
    return TRUE;
  if (!gf_flattened_init (&flattened, mask, GF_SHOW_FILTERS, error))
    return FALSE;

  const GfRect bounds = gf_drawable_bounds (GIMP_DRAWABLE (layer));
  GimpLayerMask *copy = gimp_layer_create_mask (layer, GIMP_ADD_MASK_BLACK);

  return gf_check (
      copy
          && gimp_channel_combine_masks (
              GIMP_CHANNEL (copy), GIMP_CHANNEL (flattened.drawable),
              GIMP_CHANNEL_OP_REPLACE, flattened.bounds.x - bounds.x,
              flattened.bounds.y - bounds.y)
          && gimp_layer_add_mask (layer, copy)
          && gimp_layer_set_apply_mask (layer,
                                        gimp_layer_get_apply_mask (source)),
      error);
}

gboolean
gf_copy_appearance (GimpLayer *source, GimpLayer *layer, GError **error)
{
  return gf_check (
             gimp_layer_set_opacity (layer, gimp_layer_get_opacity (source))
                 && copy_mode (source, layer),
             error)
         && copy_mask (source, layer, error);
}
