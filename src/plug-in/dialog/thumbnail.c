/* GIMP's thumbnails, to look at and to notice edits by.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/dialog/thumbnail.h"

#include "buffer/convert.h"
#include "plug-in/drawable.h"

enum
{
  /* Large enough that a thin brush stroke on a large photo leaves a trace. */
  FINGERPRINT_SIZE = 512,

  CHECK_SIZE = 4,
  LIGHT_CHECK = 0x999999,
  DARK_CHECK = 0x666666,
};

/* GIMP 3.0.4 sends a thumbnail in the drawable's own precision, which
 * gimp_drawable_get_thumbnail() takes for 8 bits. This allows for both. */
static const Babl *
thumbnail_format (GimpDrawable *drawable, int bytes)
{
  static const char *const in_bytes[]
      = { "Y' u8", "Y'A u8", "R'G'B' u8", "R'G'B'A u8" };
  const Babl *own = gimp_drawable_get_format (drawable);

  if (bytes != babl_format_get_bytes_per_pixel (own))
    return bytes >= 1 && bytes <= 4 ? babl_format (in_bytes[bytes - 1]) : NULL;
  if (gf_drawable_has_colors (drawable))
    return own;

  /* Coverage is shown as the gray of the same number. */
  g_autofree char *gray = g_strconcat (
      "Y' ", babl_get_name (babl_format_get_type (own, 0)), NULL);

  return babl_format (gray);
}

GdkPixbuf *
gf_thumbnail_new (GimpDrawable *drawable, int size)
{
  int width, height, bytes;
  g_autoptr (GBytes) data = gimp_drawable_get_thumbnail_data (
      drawable, size, size, &width, &height, &bytes);
  const Babl *format = data ? thumbnail_format (drawable, bytes) : NULL;

  if (!format)
    return NULL;

  g_autoptr (GdkPixbuf) pixbuf
      = gdk_pixbuf_new (GDK_COLORSPACE_RGB, TRUE, 8, width, height);

  /* Rows of four bytes a pixel have no gaps between them. */
  gf_fish_process (gf_fish (format, babl_format ("R'G'B'A u8")),
                   g_bytes_get_data (data, NULL),
                   gdk_pixbuf_get_pixels (pixbuf), width * height);
  return gdk_pixbuf_composite_color_simple (
      pixbuf, width, height, GDK_INTERP_NEAREST, G_MAXUINT8, CHECK_SIZE,
      LIGHT_CHECK, DARK_CHECK);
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
