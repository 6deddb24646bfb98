/* GIMP's drawables as views of buffers.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/drawable.h"

GMutex gf_wire_lock;

GfRect
gf_drawable_bounds (GimpDrawable *drawable)
{
  GfRect bounds = { .width = gimp_drawable_get_width (drawable),
                    .height = gimp_drawable_get_height (drawable) };

  gimp_drawable_get_offsets (drawable, &bounds.x, &bounds.y);
  return bounds;
}

gboolean
gf_drawable_has_colors (GimpDrawable *drawable)
{
  return GIMP_IS_LAYER (drawable);
}

GimpDrawable *
gf_drawable_owner (GimpDrawable *drawable)
{
  return GIMP_IS_LAYER_MASK (drawable)
             ? GIMP_DRAWABLE (gimp_layer_from_mask (GIMP_LAYER_MASK (drawable)))
             : drawable;
}

/* Asking for a position would not do: libgimp gives 0 when there is none. */
gboolean
gf_drawable_is_in (GimpDrawable *drawable, GimpImage *image)
{
  GimpItem *top = GIMP_ITEM (gf_drawable_owner (drawable));

  if (!top || GIMP_IS_SELECTION (top))
    return top == GIMP_ITEM (gimp_image_get_selection (image));

  for (GimpItem *item = top; item; item = gimp_item_get_parent (item))
    top = item;

  g_autofree GimpItem **stack
      = GIMP_IS_LAYER (top) ? (GimpItem **) gimp_image_get_layers (image)
                            : (GimpItem **) gimp_image_get_channels (image);

  for (int i = 0; stack[i]; i++)
    if (stack[i] == top)
      return TRUE;
  return FALSE;
}

gboolean
gf_drawable_has_live_filters (GimpDrawable *drawable)
{
  g_autofree GimpDrawableFilter **filters
      = gimp_drawable_get_filters (drawable);

  for (int i = 0; filters && filters[i]; i++)
    if (gimp_drawable_filter_get_visible (filters[i]))
      return TRUE;
  return FALSE;
}

gboolean
gf_drawable_is_locked (GimpDrawable *drawable)
{
  for (GimpItem *item = GIMP_ITEM (gf_drawable_owner (drawable)); item;
       item = gimp_item_get_parent (item))
    if (gimp_item_get_lock_content (item))
      return TRUE;
  return gimp_item_get_lock_content (GIMP_ITEM (drawable));
}

GfBufferView
gf_drawable_view (GimpDrawable *drawable, GeglBuffer *buffer, GfRect frame)
{
  const GfRect bounds = gf_drawable_bounds (drawable);

  return (GfBufferView) { .buffer = buffer,
                          .offset_x = frame.x - bounds.x,
                          .offset_y = frame.y - bounds.y,
                          .extent = { 0, 0, frame.width, frame.height },
                          .lock = &gf_wire_lock };
}

const Babl *
gf_coverage_format (GeglBuffer *buffer)
{
  const Babl *format = gegl_buffer_get_format (buffer);

  return gf_float_format (format,
                          babl_get_model_flags (format) & BABL_MODEL_FLAG_LINEAR
                              ? GF_ENCODING_LINEAR
                              : GF_ENCODING_PERCEPTUAL,
                          1, FALSE);
}

/* The layer that has `item`'s place in a duplicate of its image. */
static GimpItem *
find_twin (GimpItem *item, GimpImage *duplicate)
{
  GimpItem *parent = gimp_item_get_parent (item);
  g_autofree GimpItem **siblings
      = parent ? gimp_item_get_children (find_twin (parent, duplicate))
               : (GimpItem **) gimp_image_get_layers (duplicate);

  return siblings[gimp_image_get_item_position (gimp_item_get_image (item),
                                                item)];
}

/* A filter has a mask the size of the canvas, so the whole image is copied. The
 * copy shares its pixels with the original. */
GimpDrawable *
gf_drawable_as_seen (GimpDrawable *layer, GimpImage **scratch)
{
  *scratch = gimp_image_duplicate (gimp_item_get_image (GIMP_ITEM (layer)));
  gimp_image_undo_disable (*scratch);

  GimpDrawable *twin = GIMP_DRAWABLE (find_twin (GIMP_ITEM (layer), *scratch));

  gimp_drawable_merge_filters (twin);
  return twin;
}

GimpDrawable *
gf_quick_mask (GimpImage *image)
{
  /* GIMP itself knows it by this name, in every language. */
  return GIMP_DRAWABLE (gimp_image_get_channel_by_name (image, "Qmask"));
}
