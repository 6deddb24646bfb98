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

GfLayersBelow *
gf_layers_below_new (const GfOperands *operands)
{
  GfLayersBelow *self = g_new0 (GfLayersBelow, 1);
  GimpDrawable *cutout = GIMP_DRAWABLE (operands->origin.cutout);

  self->merged = merge_below (GIMP_ITEM (cutout ? cutout : operands->drawable));
  if (!self->merged)
    return self;

  GimpDrawable *merged = GIMP_DRAWABLE (self->merged);
  g_autoptr (GeglBuffer) buffer = gimp_drawable_get_buffer (merged);
  GfBufferView view = gf_drawable_view (
      merged, buffer, cutout ? gf_drawable_bounds (cutout) : operands->frame);

  view.format = gf_float_format (operands->input.format, GF_ENCODING_PERCEPTUAL,
                                 3, TRUE);
  self->mipmap = gf_mipmap_new (&view, FALSE);
  return self;
}

void
gf_layers_below_free (GfLayersBelow *self)
{
  gf_mipmap_free (self->mipmap);
  if (self->merged && gimp_item_is_valid (GIMP_ITEM (self->merged)))
    gimp_item_delete (GIMP_ITEM (self->merged));
  g_free (self);
}
