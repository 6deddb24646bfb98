/* GIMP's thumbnails, to look at and to notice edits by.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/dialog/thumbnail.h"

#include "plug-in/document/drawable.h"

enum
{
  /* Large enough that a thin brush stroke on a large photo leaves a trace. */
  FINGERPRINT_SIZE = 512,

  CHECK_SIZE = 4,
  LIGHT_CHECK = 0x999999,
  DARK_CHECK = 0x666666,
};

GdkPixbuf *
gf_thumbnail_new (GimpDrawable *drawable, int size)
{
  g_autoptr (GdkPixbuf) pixbuf = gf_drawable_thumbnail (drawable, size);

  if (!pixbuf)
    return NULL;

  return gdk_pixbuf_composite_color_simple (
      pixbuf, gdk_pixbuf_get_width (pixbuf), gdk_pixbuf_get_height (pixbuf),
      GDK_INTERP_NEAREST, G_MAXUINT8, CHECK_SIZE, LIGHT_CHECK, DARK_CHECK);
}

static void
add_number (guint *hash, guint number)
{
  *hash = *hash * 31 + number;
}

static void
add_drawable (guint *hash, GimpDrawable *drawable)
{
  if (!drawable || !gimp_item_is_valid (GIMP_ITEM (drawable)))
    return;

  int x, y, width, height, bytes;
  g_autoptr (GBytes) thumbnail = gimp_drawable_get_thumbnail_data (
      drawable, FINGERPRINT_SIZE, FINGERPRINT_SIZE, &width, &height, &bytes);

  gimp_drawable_get_offsets (drawable, &x, &y);
  add_number (hash, x);
  add_number (hash, y);
  add_number (hash, gimp_drawable_get_width (drawable));
  add_number (hash, gimp_drawable_get_height (drawable));
  add_number (hash, gf_drawable_is_locked (drawable));
  add_number (hash, thumbnail ? g_bytes_hash (thumbnail) : 0);
}

guint
gf_fingerprint (GimpDrawable *drawable, GimpDrawable *guide)
{
  GimpImage *image = gimp_item_get_image (GIMP_ITEM (drawable));
  g_autofree char *has_thumbnails = gimp_gimprc_query ("layer-previews");
  guint hash = 0;

  /* With thumbnails turned off, anything may have changed. */
  if (g_strcmp0 (has_thumbnails, "no") == 0)
    return g_random_int ();

  add_drawable (&hash, drawable);
  add_drawable (&hash, guide);
  add_drawable (&hash, GIMP_DRAWABLE (gimp_image_get_selection (image)));
  if (GIMP_IS_LAYER (drawable))
    add_drawable (&hash,
                  GIMP_DRAWABLE (gimp_layer_get_mask (GIMP_LAYER (drawable))));
  add_drawable (&hash, gf_quick_mask (image));
  return hash;
}
