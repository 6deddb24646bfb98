/* A drawable's counterpart in a duplicate of its image.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/document/duplicate.h"

enum
{
  THUMBNAIL_SIZE = 256,

  /* Of 255. Two renderings of one filter differ by rounding at most. */
  THUMBNAIL_TOLERANCE = 2,
};

/* Thumbnails are the one thing that GIMP sends with the filters applied. */
gboolean
gf_duplicate_looks_alike (GimpDrawable *drawable, GimpDrawable *duplicate)
{
  g_autoptr (GdkPixbuf) first
      = gf_drawable_thumbnail (drawable, THUMBNAIL_SIZE);
  g_autoptr (GdkPixbuf) second
      = gf_drawable_thumbnail (duplicate, THUMBNAIL_SIZE);

  if (!first || !second)
    return TRUE;

  const gsize length = gdk_pixbuf_get_byte_length (first);
  const guint8 *a = gdk_pixbuf_read_pixels (first);
  const guint8 *b = gdk_pixbuf_read_pixels (second);

  if (length != gdk_pixbuf_get_byte_length (second))
    return FALSE;

  for (gsize i = 0; i < length; i++)
    {
      const gsize alpha = i | 3;
      const int weight = i == alpha ? G_MAXUINT8 : MIN (a[alpha], b[alpha]);

      if (ABS (a[i] - b[i]) * weight > THUMBNAIL_TOLERANCE * G_MAXUINT8)
        return FALSE;
    }
  return TRUE;
}

static GimpImage *
image_of (GimpDrawable *drawable)
{
  return gimp_item_get_image (GIMP_ITEM (drawable));
}

static GBytes *
canvas_thumbnail (GimpDrawable *drawable)
{
  int width = THUMBNAIL_SIZE, height = THUMBNAIL_SIZE, bytes;
  GBytes *data = gimp_image_get_thumbnail_data (image_of (drawable), &width,
                                                &height, &bytes);

  return data ? data : g_bytes_new (NULL, 0);
}

/* In bytes of whatever format GIMP sends. */
static gsize
differences_on_canvas (GimpDrawable *drawable, GimpDrawable *duplicate)
{
  g_autoptr (GBytes) first = canvas_thumbnail (drawable);
  g_autoptr (GBytes) second = canvas_thumbnail (duplicate);
  gsize length, other_length, count = 0;
  const guint8 *a = g_bytes_get_data (first, &length);
  const guint8 *b = g_bytes_get_data (second, &other_length);

  for (gsize i = 0; i < MIN (length, other_length); i++)
    count += a[i] != b[i];
  return count;
}

/* What has `item`'s place in a duplicate of its image. */
static GimpItem *
find_in (GimpImage *scratch, GimpItem *item)
{
  GimpItem *owner = GIMP_ITEM (gf_drawable_owner (GIMP_DRAWABLE (item)));

  if (owner != item)
    return GIMP_ITEM (
        gimp_layer_get_mask (GIMP_LAYER (find_in (scratch, owner))));

  GimpItem *parent = gimp_item_get_parent (item);
  g_autofree GimpItem **siblings
      = GIMP_IS_LAYER (item)
            ? gf_layers_in (scratch, parent ? find_in (scratch, parent) : NULL)
            : (GimpItem **) gimp_image_get_channels (scratch);

  return siblings[gimp_image_get_item_position (gimp_item_get_image (item),
                                                item)];
}

/* A script may pass a guide that it has not inserted. */
static GimpDrawable *
find_or_add (GimpImage *scratch, GimpDrawable *drawable)
{
  if (gf_drawable_is_in (drawable, image_of (drawable)))
    return GIMP_DRAWABLE (find_in (scratch, GIMP_ITEM (drawable)));

  GimpLayer *copy = gimp_layer_new_from_drawable (drawable, scratch);

  return copy && gimp_image_insert_layer (scratch, copy, NULL, 0)
             ? GIMP_DRAWABLE (copy)
             : NULL;
}

static GimpDrawable *
duplicate_with_image (GimpDrawable *drawable, GError **error)
{
  GimpImage *scratch = gimp_image_duplicate (image_of (drawable));
  GimpDrawable *duplicate = scratch && gimp_image_undo_disable (scratch)
                                    && gimp_selection_none (scratch)
                                ? find_or_add (scratch, drawable)
                                : NULL;

  if (!gf_check (duplicate != NULL, error) && scratch)
    gimp_image_delete (scratch);
  return duplicate;
}

/* Like `old`, but with no mask. */
static GimpDrawableFilter *
new_filter_like (GimpDrawable *layer, GimpDrawableFilter *old)
{
  g_autofree char *operation = gimp_drawable_filter_get_operation_name (old);
  GimpDrawableFilter *filter
      = gimp_drawable_filter_new (layer, operation, NULL);

  if (filter)
    {
      gimp_config_sync (G_OBJECT (gimp_drawable_filter_get_config (old)),
                        G_OBJECT (gimp_drawable_filter_get_config (filter)), 0);
      gimp_drawable_filter_set_opacity (filter,
                                        gimp_drawable_filter_get_opacity (old));
      gimp_drawable_filter_set_blend_mode (
          filter, gimp_drawable_filter_get_blend_mode (old));
    }
  return filter;
}

/* From the innermost layer outwards. What fails shows in the thumbnail. */
static void
make_filters_anew (GimpDrawable *layer)
{
  g_autofree GimpItem **children
      = GIMP_IS_GROUP_LAYER (layer) ? gimp_item_get_children (GIMP_ITEM (layer))
                                    : NULL;
  g_autofree GimpDrawableFilter **filters = gimp_drawable_get_filters (layer);
  g_autoptr (GSList) bottom_first = NULL;

  for (int i = 0; children && children[i]; i++)
    make_filters_anew (GIMP_DRAWABLE (children[i]));

  for (int i = 0; filters && filters[i]; i++)
    {
      if (gimp_drawable_filter_get_visible (filters[i]))
        bottom_first = g_slist_prepend (bottom_first,
                                        new_filter_like (layer, filters[i]));
      gimp_drawable_filter_delete (filters[i]);
    }
  for (GSList *link = bottom_first; link; link = link->next)
    if (link->data)
      gimp_drawable_append_filter (layer, link->data);
}

/* In GIMP 3.2, a duplicated filter on a group no longer gets what the filters
 * inside draw around the group. A new filter does, but covers all of the group.
 * So both are tried, and the one that looks more like the canvas is kept. */
GimpDrawable *
gf_duplicate_new (GimpDrawable *drawable, GError **error)
{
  GimpDrawable *duplicate = duplicate_with_image (drawable, error);

  if (!duplicate || !GIMP_IS_GROUP_LAYER (duplicate))
    return duplicate;

  const gsize differences = differences_on_canvas (drawable, duplicate);
  GimpDrawable *rival
      = differences > 0 ? duplicate_with_image (drawable, NULL) : NULL;

  if (!rival)
    return duplicate;

  make_filters_anew (rival);

  const gsize remaining = differences_on_canvas (drawable, rival);
  const gboolean is_closer = remaining < differences
                             || (remaining == differences
                                 && gf_duplicate_looks_alike (drawable, rival));

  gimp_image_delete (image_of (is_closer ? duplicate : rival));
  return is_closer ? rival : duplicate;
}
