/* What would show through a cut-out: the visible layers below its photo.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/preview/layers-below.h"

static void
hide (GimpItem *item)
{
  gimp_item_set_lock_visibility (item, FALSE);
  gimp_item_set_visible (item, FALSE);
}

/* In a duplicate of its image, hides all that lies above `item`, in its group
 * and in those around it. Returns what has its place there. */
static GimpItem *
hide_above (GimpItem *item, GimpImage *duplicate)
{
  const int position
      = gimp_image_get_item_position (gimp_item_get_image (item), item);
  GimpItem *group = gimp_item_get_parent (item);
  g_autofree GimpItem **stack
      = group ? gimp_item_get_children (hide_above (group, duplicate))
              : (GimpItem **) gimp_image_get_layers (duplicate);

  for (int i = 0; i < position; i++)
    hide (stack[i]);
  return stack[position];
}

static GimpLayer *
merge_below (GimpItem *photo)
{
  GimpImage *image = gimp_item_get_image (photo);
  GimpImage *duplicate = gimp_image_duplicate (image);

  if (!duplicate)
    return NULL;

  gimp_image_undo_disable (duplicate);
  hide (hide_above (photo, duplicate));

  GimpLayer *merged = gimp_layer_new_from_visible (duplicate, image, NULL);

  gimp_image_delete (duplicate);
  return merged;
}

static GimpItem *
copy_in (GimpImage *duplicate, GimpItem *item)
{
  GimpItem *group = gimp_item_get_parent (item);
  g_autofree GimpItem **stack
      = gf_layers_in (duplicate, group ? copy_in (duplicate, group) : NULL);

  return stack[gimp_image_get_item_position (gimp_item_get_image (item), item)];
}

static GimpLayer *
merge_with_mask (GimpDrawable *mask, gboolean is_white)
{
  GimpItem *layer = GIMP_ITEM (gf_drawable_owner (mask));
  GimpImage *image = gimp_item_get_image (layer);
  GimpImage *duplicate = gimp_image_duplicate (image);

  if (!duplicate)
    return NULL;

  gimp_image_undo_disable (duplicate);
  if (GIMP_IS_LAYER (layer))
    {
      GimpItem *copy = copy_in (duplicate, layer);

      gimp_layer_remove_mask (GIMP_LAYER (copy), GIMP_MASK_DISCARD);
      gimp_item_set_lock_visibility (copy, FALSE);
      gimp_item_set_visible (copy, is_white);
    }

  g_autofree GimpChannel **channels = gimp_image_get_channels (duplicate);

  for (GimpChannel **channel = channels; channel && *channel; channel++)
    hide (GIMP_ITEM (*channel));

  GimpLayer *merged = gimp_layer_new_from_visible (duplicate, image, NULL);

  gimp_image_delete (duplicate);
  return merged;
}

static GfLayersBelow *
open_merged (GimpLayer *layer, GfRect frame, const Babl *format)
{
  GfLayersBelow *self = g_new0 (GfLayersBelow, 1);

  self->merged = layer;
  if (!layer)
    return self;

  GimpDrawable *merged = GIMP_DRAWABLE (layer);
  g_autoptr (GeglBuffer) buffer = gimp_drawable_get_buffer (merged);
  GfBufferView view = gf_drawable_view (merged, buffer, frame);

  view.format = format;
  self->mipmap = gf_mipmap_new (&view, FALSE);
  return self;
}

GfLayersBelow *
gf_layers_below_new (const GfOperands *operands)
{
  GimpDrawable *cutout = GIMP_DRAWABLE (operands->origin.cutout);

  return open_merged (
      merge_below (GIMP_ITEM (cutout ? cutout : operands->drawable)),
      cutout ? gf_drawable_bounds (cutout) : operands->frame,
      gf_float_format (operands->input.format, GF_ENCODING_PERCEPTUAL, 3,
                       TRUE));
}

GfLayersBelow *
gf_layers_with_mask_new (const GfOperands *operands, gboolean is_white)
{
  return open_merged (merge_with_mask (operands->drawable, is_white),
                      operands->frame, babl_format ("R'G'B'A float"));
}

void
gf_layers_below_free (GfLayersBelow *self)
{
  gf_mipmap_free (self->mipmap);
  if (self->merged && gimp_item_is_valid (GIMP_ITEM (self->merged)))
    gimp_item_delete (GIMP_ITEM (self->merged));
  g_free (self);
}
