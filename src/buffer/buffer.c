/* GeglBuffers as the core's sources and sinks.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "buffer/buffer.h"

#include <gegl-buffer-backend.h>

#include "buffer/convert.h"

enum
{
  /* Few enough rows that they are still in the cache when they are used. */
  READ_ROWS = 32,
};

typedef struct
{
  GfSource source;
  GfBufferView view;
} BufferSource;

typedef struct
{
  GfSink sink;
  GfBufferView view;
} BufferSink;

static GfPacked
new_packed (GfTask *task, const GfBufferView *view, GfRect rect)
{
  const Babl *format = gegl_buffer_get_format (view->buffer);

  return (GfPacked) { format,
                      gf_alloc (task, (size_t) rect.width * rect.height,
                                babl_format_get_bytes_per_pixel (format)) };
}

/* libgimp takes a tile beyond a drawable's edge for another one, or quits. */
static GfRect
part_in_buffer (const GfBufferView *view, GfRect rect)
{
  GfRect extent = gf_rect_from_gegl (gegl_buffer_get_extent (view->buffer));

  extent.x -= view->offset_x;
  extent.y -= view->offset_y;
  return gf_rect_intersect (extent, rect);
}

static void
transfer (const GfBufferView *view, GfRect rect, GfPacked packed,
          GeglAccessMode direction)
{
  const GeglRectangle in_buffer
      = { rect.x + view->offset_x, rect.y + view->offset_y, rect.width,
          rect.height };

  if (view->lock)
    g_mutex_lock (view->lock);

  if (direction == GEGL_ACCESS_READ)
    gegl_buffer_get (view->buffer, &in_buffer, 1, packed.format, packed.data,
                     GEGL_AUTO_ROWSTRIDE, GEGL_ABYSS_NONE);
  else
    gegl_buffer_set (view->buffer, &in_buffer, 0, packed.format, packed.data,
                     GEGL_AUTO_ROWSTRIDE);

  /* Sent now, tiles travel while other threads compute. Dropping them from the
   * cache lets the next ones reuse their memory. */
  if (view->lock && direction == GEGL_ACCESS_WRITE)
    {
      gegl_buffer_flush (view->buffer);
      gegl_tile_source_reinit (GEGL_TILE_SOURCE (view->buffer));
    }

  if (view->lock)
    g_mutex_unlock (view->lock);
}

/* Whatever a transparent pixel holds, even NaN, leaves no trace. */
static void
put_on_backdrop (const GfImage *image, float backdrop)
{
  const GfRect rect = image->rect;

  for (int y = rect.y; y < rect.y + rect.height; y++)
    for (int c = 0; c < image->channels; c++)
      {
        const float *alpha = gf_alpha_row (image, y);
        float *row = gf_row (image, c, y);

        for (int x = 0; x < rect.width; x++)
          if (!(alpha[x] >= 1))
            row[x] = backdrop
                     + (alpha[x] > 0 ? alpha[x] * (row[x] - backdrop) : 0);
      }
}

static void
read_rows (const BufferSource *self, GfTask *task, const GfImage *block)
{
  const GfBufferView *view = &self->view;
  const GfMark mark = gf_mark (task);
  const GfPacked packed = new_packed (task, view, block->rect);

  transfer (view, block->rect, packed, GEGL_ACCESS_READ);

  if (babl_format_has_alpha (packed.format) && !self->source.has_alpha)
    {
      GfImage layer = gf_image_new (task, block->rect, block->channels, true);

      gf_unpack (task, packed, view->format, &layer);
      put_on_backdrop (&layer, view->backdrop);
      layer.alpha = NULL;
      gf_image_copy (&layer, block);
    }
  else
    gf_unpack (task, packed, view->format, block);
  gf_release (task, mark);
}

static void
read_buffer (const GfSource *source, GfTask *task, const GfImage *block)
{
  const BufferSource *self = (const BufferSource *) source;
  const GfRect covered = part_in_buffer (&self->view, block->rect);

  if (!gf_rect_equal (covered, block->rect))
    {
      gf_image_fill (block, self->view.backdrop);
      gf_image_fill_alpha (block, source->has_alpha ? 0 : 1);
    }

  for (int row = 0; covered.width > 0 && row < covered.height; row += READ_ROWS)
    {
      const GfImage rows = gf_image_crop (
          block, (GfRect) { covered.x, covered.y + row, covered.width,
                            gf_min (READ_ROWS, covered.height - row) });

      if (row > 0)
        gf_checkpoint (task);
      read_rows (self, task, &rows);
    }
}

GfSource *
gf_buffer_source_new (const GfBufferView *view)
{
  BufferSource *self = g_new (BufferSource, 1);

  self->source = (GfSource) { .extent = view->extent,
                              .channels = gf_format_channels (view->format),
                              .has_alpha = babl_format_has_alpha (view->format),
                              .batch_rows = READ_ROWS,
                              .read = read_buffer };
  self->view = *view;
  g_object_ref (view->buffer);
  return &self->source;
}

void
gf_buffer_source_free (GfSource *source)
{
  if (source)
    g_object_unref (((BufferSource *) source)->view.buffer);
  g_free (source);
}

static void
write_buffer (const GfSink *sink, GfTask *task, const GfImage *block)
{
  const GfBufferView *view = &((const BufferSink *) sink)->view;
  const GfRect rect = part_in_buffer (view, block->rect);

  if (gf_rect_is_empty (rect))
    return;

  const GfMark mark = gf_mark (task);
  const GfImage part = gf_image_crop (block, rect);
  const GfPacked packed = new_packed (task, view, rect);

  gf_pack (task, &part, view->format, packed);
  transfer (view, rect, packed, GEGL_ACCESS_WRITE);
  gf_release (task, mark);
}

GfSink *
gf_buffer_sink_new (const GfBufferView *view)
{
  BufferSink *self = g_new (BufferSink, 1);

  self->sink = (GfSink) { .write = write_buffer };
  self->view = *view;
  g_object_ref (view->buffer);

  /* GEGL fetches a tile's old pixels unless all of it is written at once. */
  g_object_get (view->buffer, "tile-height", &self->sink.batch_rows, NULL);
  return &self->sink;
}

void
gf_buffer_sink_free (GfSink *sink)
{
  if (sink)
    g_object_unref (((BufferSink *) sink)->view.buffer);
  g_free (sink);
}
