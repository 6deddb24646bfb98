/* Sources and sinks in memory, and work cut into tiles.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/source.h"

enum
{
  /* A few planes of this size fit the L2 cache. It is also a multiple of
   * GIMP's own tiles, so that no two threads write to one of them. */
  TILE_SIZE = 256,

  /* A tile is at least this many margins wide. */
  MARGINS_A_TILE = 8,

  /* Beyond this, memory matters more than overlap. */
  LARGEST_TILE = 2048,
};

typedef struct
{
  GfSource source;
  GfImage image;
} ImageSource;

typedef struct
{
  GfSink sink;
  GfImage image;
} ImageSink;

typedef struct
{
  GfRect area;
  GfRect grid;
  int size;
  GfTileFunc func;
  void *data;
} Tiling;

typedef struct
{
  const GfSource *source;
  const GfSink *sink;
} Copy;

GfImage
gf_read (GfTask *task, const GfSource *source, GfRect rect)
{
  const GfImage image
      = gf_image_new (task, rect, source->channels, source->has_alpha);

  gf_read_into (task, source, &image);
  return image;
}

static GfStorage
storage_of (const GfImage *image)
{
  const ptrdiff_t size = sizeof (float);

  return (GfStorage) { image->rect,          image->data,
                       image->channels,      size,
                       size * image->stride, size * image->plane_stride };
}

static void
read_image (const GfSource *self, GfTask *task, const GfImage *block)
{
  gf_image_copy (&((const ImageSource *) self)->image, block);
}

const GfSource *
gf_image_source (GfTask *task, const GfImage *image)
{
  ImageSource *self = gf_alloc (task, 1, sizeof *self);

  self->source = (GfSource) { .extent = image->rect,
                              .channels = image->channels,
                              .has_alpha = image->alpha != NULL,
                              .batch_rows = 1,
                              .read = read_image,
                              .storage = storage_of (image) };
  self->image = *image;
  return &self->source;
}

static void
write_image (const GfSink *self, GfTask *task, const GfImage *block)
{
  gf_image_copy (block, &((const ImageSink *) self)->image);
}

const GfSink *
gf_image_sink (GfTask *task, const GfImage *image)
{
  ImageSink *self = gf_alloc (task, 1, sizeof *self);

  self->sink = (GfSink) { 1, write_image, storage_of (image) };
  self->image = *image;
  return &self->sink;
}

static void
run_tile (GfTask *task, int item, void *data)
{
  const Tiling *tiling = data;
  const GfRect cell = { tiling->grid.x + item % tiling->grid.width,
                        tiling->grid.y + item / tiling->grid.width, 1, 1 };
  const GfRect tile = gf_rect_enlarge (cell, tiling->size);

  tiling->func (task, gf_rect_intersect (tile, tiling->area), tiling->data);
}

void
gf_for_tiles (GfTask *task, GfRect area, int margin, GfTileFunc func,
              void *data)
{
  if (gf_rect_is_empty (area))
    return;

  const int wanted = gf_clamp (MARGINS_A_TILE * margin, TILE_SIZE,
                               gf_max (LARGEST_TILE, margin));
  const int size = gf_round_up (wanted, TILE_SIZE / 2);
  Tiling tiling = { area, gf_rect_shrink (area, size), size, func, data };

  gf_parallel (task, tiling.grid.width * tiling.grid.height, run_tile, &tiling);
}

static void
copy_tile (GfTask *task, GfRect tile, void *data)
{
  const Copy *copy = data;
  const GfImage block = gf_read (task, copy->source, tile);

  gf_write (task, copy->sink, &block);
}

void
gf_copy (GfTask *task, const GfSource *source, GfRect area, const GfSink *sink)
{
  Copy copy = { source, sink };

  gf_for_tiles (task, area, 0, copy_tile, &copy);
}

GfImage
gf_read_all (GfTask *task, const GfSource *source)
{
  const GfImage image = gf_image_new (task, source->extent, source->channels,
                                      source->has_alpha);

  gf_copy (task, source, source->extent, gf_image_sink (task, &image));
  return image;
}
