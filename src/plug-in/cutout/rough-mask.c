/* A rough mask as it is saved.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/cutout/rough-mask.h"

#include <math.h>

#include "core/coverage.h"
#include "plug-in/cutout/zlib-streams.h"
#include "tools/run.h"

enum
{
  STRIP_ROWS = 128,
};

typedef struct
{
  const GfSource *mask;
  GOutputStream *deflater;
} Packing;

static GfRect
strip_at (GfRect extent, int top)
{
  return gf_rect_intersect ((GfRect) { 0, top, extent.width, STRIP_ROWS },
                            extent);
}

static void
pack (GfTask *task, void *data)
{
  const Packing *packing = data;
  const GfRect extent = packing->mask->extent;
  guint16 *row = gf_alloc (task, extent.width, sizeof *row);

  for (int top = 0; top < extent.height; top += STRIP_ROWS)
    {
      const GfMark mark = gf_mark (task);
      const GfImage strip
          = gf_read (task, packing->mask, strip_at (extent, top));

      for (int y = top; y < top + strip.rect.height; y++)
        {
          const float *values = gf_row (&strip, 0, y);

          for (int x = 0; x < extent.width; x++)
            row[x] = GUINT16_TO_LE (
                (guint16) (gf_coverage (values[x]) * G_MAXUINT16 + 0.5F));
          g_output_stream_write_all (packing->deflater, row,
                                     extent.width * sizeof *row, NULL, NULL,
                                     NULL);
        }
      gf_release (task, mark);
    }
}

GBytes *
gf_rough_mask_pack (const GfBufferView *view, GError **error)
{
  g_autoptr (GfTask) task = gf_gegl_task_new (NULL, NULL);
  g_autoptr (GOutputStream) deflater = gf_deflater_new ();
  GfSource *mask = gf_buffer_source_new (view);
  Packing packing = { mask, deflater };
  const gboolean is_packed = gf_run (task, pack, &packing, error);

  gf_buffer_source_free (mask);
  return is_packed ? gf_deflater_finish (deflater) : NULL;
}

static GeglBuffer *
new_buffer (GfRect extent)
{
  const GeglRectangle rect = gf_rect_to_gegl (extent);

  return gegl_buffer_new (&rect, babl_format ("Y u16"));
}

static GeglBuffer *
inflate (GBytes *bytes, GfRect extent)
{
  g_autoptr (GInputStream) inflater = gf_inflater_new (bytes);
  g_autoptr (GeglBuffer) buffer = new_buffer (extent);
  guint16 *values = g_new0 (guint16, (gsize) extent.width * STRIP_ROWS);
  gboolean is_whole = TRUE;

  for (int top = 0; is_whole && top < extent.height; top += STRIP_ROWS)
    {
      const GeglRectangle strip = gf_rect_to_gegl (strip_at (extent, top));
      const gsize count = (gsize) strip.width * strip.height;

      is_whole = gf_inflater_read (inflater, values, count * sizeof *values);
      for (gsize i = 0; i < count; i++)
        values[i] = GUINT16_FROM_LE (values[i]);
      gegl_buffer_set (buffer, &strip, 0, NULL, values, GEGL_AUTO_ROWSTRIDE);
    }
  g_free (values);
  return is_whole && gf_inflater_finish (inflater) ? g_steal_pointer (&buffer)
                                                   : NULL;
}

/* Pixels are picked, since a mean of black and white is a trimap's unknown. */
static GeglBuffer *
resample (GeglBuffer *from, cairo_matrix_t map, GfRect extent)
{
  const Babl *format = gegl_buffer_get_format (from);
  GeglBuffer *to = new_buffer (extent);
  GeglSampler *sampler
      = gegl_buffer_sampler_new (from, format, GEGL_SAMPLER_NEAREST);
  GeglBufferIterator *tiles = gegl_buffer_iterator_new (
      to, NULL, 0, format, GEGL_ACCESS_WRITE, GEGL_ABYSS_NONE, 1);

  cairo_matrix_invert (&map);
  while (gegl_buffer_iterator_next (tiles))
    {
      const GfRect tile = gf_rect_from_gegl (&tiles->items[0].roi);
      guint16 *value = tiles->items[0].data;

      GF_FOR_PIXELS (x, y, tile)
        {
          double from_x = x + 0.5, from_y = y + 0.5;

          cairo_matrix_transform_point (&map, &from_x, &from_y);
          gegl_sampler_get (sampler, from_x, from_y, NULL, value++,
                            GEGL_ABYSS_CLAMP);
        }
    }
  g_object_unref (sampler);
  return to;
}

GeglBuffer *
gf_rough_mask_unpack (GBytes *bytes, GfRect then, const cairo_matrix_t *map,
                      GfRect now)
{
  g_autoptr (GeglBuffer) saved = inflate (bytes, then);

  if (!saved || (map->xx == 1 && map->yy == 1))
    return g_steal_pointer (&saved);
  return resample (saved, *map, now);
}
