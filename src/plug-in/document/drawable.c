/* GIMP's drawables as views of buffers.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/document/drawable.h"

#include "buffer/convert.h"
#include "tools/tool.h"

GMutex gf_wire_lock;

gboolean
gf_check (gboolean succeeded, GError **error)
{
  if (!succeeded)
    g_set_error (error, GF_ERROR, GF_ERROR_REFUSED,
                 _ ("GIMP reported an error: %s"),
                 gimp_pdb_get_last_error (gimp_get_pdb ()));
  return succeeded;
}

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
  if (!gimp_image_is_valid (image)
      || !gimp_item_is_valid (GIMP_ITEM (drawable)))
    return FALSE;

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

gboolean
gf_drawable_open (GimpDrawable *drawable, GfRect frame, GfBufferView *view,
                  GError **error)
{
  GeglBuffer *buffer = gimp_drawable_get_buffer (drawable);

  if (!gf_check (buffer != NULL, error))
    return FALSE;

  *view = gf_drawable_view (drawable, buffer, frame);
  if (!gf_drawable_has_colors (drawable))
    view->format = gf_coverage_format (buffer);
  return TRUE;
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

/* GIMP 3.0.4 sends a thumbnail in the drawable's own precision, which
 * gimp_drawable_get_thumbnail() takes for 8 bits. GIMP 3.2 sends 8-bit sRGB. */
static const Babl *
thumbnail_format (GimpDrawable *drawable, int bytes)
{
  static const char *const in_bytes[]
      = { "Y' u8", "Y'A u8", "R'G'B' u8", "R'G'B'A u8" };
  const Babl *own = gimp_drawable_get_format (drawable);

  if (bytes != babl_format_get_bytes_per_pixel (own)
      || babl_format_is_palette (own))
    return bytes >= 1 && bytes <= 4 ? babl_format (in_bytes[bytes - 1]) : NULL;
  if (gf_drawable_has_colors (drawable))
    return own;

  /* Coverage is shown as the gray of the same number. */
  g_autofree char *gray = g_strconcat (
      "Y' ", babl_get_name (babl_format_get_type (own, 0)), NULL);

  return babl_format (gray);
}

GdkPixbuf *
gf_drawable_thumbnail (GimpDrawable *drawable, int size)
{
  int width, height, bytes;
  g_autoptr (GBytes) data = gimp_drawable_get_thumbnail_data (
      drawable, size, size, &width, &height, &bytes);
  const Babl *format = data ? thumbnail_format (drawable, bytes) : NULL;

  if (!format)
    return NULL;

  GdkPixbuf *pixbuf
      = gdk_pixbuf_new (GDK_COLORSPACE_RGB, TRUE, 8, width, height);

  /* Rows of four bytes a pixel have no gaps between them. */
  gf_fish_process (gf_fish (format, babl_format ("R'G'B'A u8")),
                   g_bytes_get_data (data, NULL),
                   gdk_pixbuf_get_pixels (pixbuf), width * height);
  return pixbuf;
}

GimpItem **
gf_layers_in (GimpImage *image, GimpItem *group)
{
  return group ? gimp_item_get_children (group)
               : (GimpItem **) gimp_image_get_layers (image);
}

GfRect
gf_selection_bounds (GimpImage *image)
{
  gboolean has_any = FALSE;
  int left, top, right, bottom;

  gimp_selection_bounds (image, &has_any, &left, &top, &right, &bottom);
  return has_any ? (GfRect) { left, top, right - left, bottom - top }
                 : (GfRect) { 0 };
}

GimpDrawable *
gf_quick_mask (GimpImage *image)
{
  /* GIMP itself knows it by this name, in every language. */
  return GIMP_DRAWABLE (gimp_image_get_channel_by_name (image, "Qmask"));
}
