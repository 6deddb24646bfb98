/* One channel that is mostly flat.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/sparse.h"

#include <string.h>

typedef struct
{
  const GfSource *from;
  float (*map) (float value);
  GfSparse *to;
  GfRect cells;
} Capture;

typedef struct
{
  GfSparse *to;
  GfFillFunc fill;
  void *data;
} Building;

typedef struct
{
  GfSink sink;
  const GfSparse *sparse;
} SparseSink;

static int
tile_count (const GfSparse *sparse)
{
  return sparse->grid.width * sparse->grid.height;
}

static GfSparseTile *
tile_at (const GfSparse *sparse, int column, int row)
{
  return &sparse->tiles[(row - sparse->grid.y) * sparse->grid.width + column
                        - sparse->grid.x];
}

static void
read_sparse (const GfSource *source, GfTask *task, const GfImage *block)
{
  const GfSparse *sparse = (const GfSparse *) source;
  const GfRect cells = gf_rect_shrink (block->rect, GF_SPARSE_TILE);

  gf_checkpoint (task);

  for (int row = cells.y; row < cells.y + cells.height; row++)
    for (int column = cells.x; column < cells.x + cells.width; column++)
      {
        const GfSparseTile *tile = tile_at (sparse, column, row);
        const GfImage part = gf_image_crop (
            block, gf_rect_intersect (block->rect, tile->pixels.rect));

        if (tile->pixels.data)
          gf_image_copy (&tile->pixels, &part);
        else
          gf_image_fill (&part, tile->range.low);
      }

  if (block->alpha)
    {
      const GfImage alpha = gf_image_alpha (block);

      gf_image_fill (&alpha, 1);
    }
}

GfSparse *
gf_sparse_new (GfTask *task, GfRect extent)
{
  GfSparse *sparse = gf_alloc (task, 1, sizeof *sparse);
  const GfRect grid = gf_rect_shrink (extent, GF_SPARSE_TILE);

  sparse->source = (GfSource) {
    .extent = extent, .channels = 1, .batch_rows = 1, .read = read_sparse
  };
  sparse->grid = grid;
  sparse->tiles
      = gf_alloc_zeros (task, tile_count (sparse), sizeof *sparse->tiles);

  for (int i = 0; i < tile_count (sparse); i++)
    sparse->tiles[i].pixels.rect
        = gf_rect_intersect (gf_nth_cell (grid, i, GF_SPARSE_TILE), extent);

  return sparse;
}

/* Each pixel equals the next, in a comparison that the C library vectorizes. */
static bool
row_is_flat (const float *row, int width)
{
  return memcmp ((const char *) row, (const char *) (row + 1),
                 (width - 1) * sizeof *row)
         == 0;
}

static GfRange
mapped_range (const GfImage *image, float (*map) (float value))
{
  const GfRect rect = image->rect;
  GfRange range = { 1, 0 };

  for (int y = rect.y; y < rect.y + rect.height; y++)
    {
      const float *row = gf_row (image, 0, y);
      const int count = row_is_flat (row, rect.width) ? 1 : rect.width;

      for (int x = 0; x < count; x++)
        {
          const float value = map (row[x]);

          range = gf_range_join (range, (GfRange) { value, value });
        }
    }
  return range;
}

void
gf_clamp_coverage (const GfImage *image)
{
  GF_FOR_PIXELS (x, y, image->rect)
    *gf_pixel (image, 0, x, y) = gf_coverage (*gf_pixel (image, 0, x, y));
}

GfRange
gf_image_range (const GfImage *image)
{
  return mapped_range (image, gf_coverage);
}

GfRect
gf_bounds_above (const GfImage *image, float level)
{
  GfRect bounds = { 0 };

  GF_FOR_PIXELS (x, y, image->rect)
    if (*gf_pixel (image, 0, x, y) > level)
      bounds = gf_rect_union (bounds, (GfRect) { x, y, 1, 1 });
  return bounds;
}

static GfSparseTile *
nth_tile (const Capture *capture, int item)
{
  const GfRect cell = gf_nth_cell (capture->cells, item, 1);

  return tile_at (capture->to, cell.x, cell.y);
}

static void
survey_tile (GfTask *task, int item, void *data)
{
  const Capture *capture = data;
  GfSparseTile *tile = nth_tile (capture, item);
  const GfImage block = gf_read (task, capture->from, tile->pixels.rect);

  tile->range = mapped_range (&block, capture->map);
}

static void
capture_tile (GfTask *task, int item, void *data)
{
  const Capture *capture = data;
  const GfImage *pixels = &nth_tile (capture, item)->pixels;

  if (!pixels->data)
    return;

  gf_read_into (task, capture->from, pixels);
  GF_FOR_PIXELS (x, y, pixels->rect)
    *gf_pixel (pixels, 0, x, y) = capture->map (*gf_pixel (pixels, 0, x, y));
}

static void
make_room (GfTask *task, GfSparseTile *tile)
{
  if (!tile->pixels.data && tile->range.low < tile->range.high)
    tile->pixels = gf_image_new (task, tile->pixels.rect, 1, false);
}

/* What a parallel item allocates does not outlive it. So one pass finds the
 * tiles that need memory, and a second reads those again. */
void
gf_sparse_capture (GfTask *task, GfSparse *sparse, const GfSource *source,
                   GfRect rect, float (*map) (float value))
{
  Capture capture
      = { source, map, sparse, gf_rect_shrink (rect, GF_SPARSE_TILE) };
  const int count = capture.cells.width * capture.cells.height;

  gf_parallel (task, count, survey_tile, &capture);
  for (int i = 0; i < count; i++)
    make_room (task, nth_tile (&capture, i));
  gf_parallel (task, count, capture_tile, &capture);
}

static void
build_tile (GfTask *task, int item, void *data)
{
  const Building *building = data;
  GfSparseTile *tile = &building->to->tiles[item];

  if (!tile->pixels.data)
    return;

  building->fill (task, &tile->pixels, building->data);
  tile->range = gf_image_range (&tile->pixels);
}

GfSparse *
gf_sparse_build (GfTask *task, GfRect extent, GfBoundFunc bound,
                 GfFillFunc fill, void *data)
{
  Building building = { gf_sparse_new (task, extent), fill, data };

  for (int i = 0; i < tile_count (building.to); i++)
    {
      GfSparseTile *tile = &building.to->tiles[i];

      tile->range = bound (tile->pixels.rect, data);
      make_room (task, tile);
    }
  gf_parallel (task, tile_count (building.to), build_tile, &building);
  return building.to;
}

static void
write_sparse (const GfSink *sink, GfTask *task, const GfImage *block)
{
  const GfSparse *sparse = ((const SparseSink *) sink)->sparse;
  const GfRect cells = gf_rect_shrink (block->rect, GF_SPARSE_TILE);

  gf_clamp_coverage (block);
  GF_FOR_PIXELS (column, row, cells)
    if (tile_at (sparse, column, row)->pixels.data)
      gf_image_copy (block, &tile_at (sparse, column, row)->pixels);
}

/* One stream, since tiles would overlap many times over at a large radius. */
GfSparse *
gf_sparse_filter (GfTask *task, const GfSparse *sparse, const GfFilter *filter,
                  const GfSource *guide)
{
  GfSparse *result = gf_sparse_new (task, sparse->source.extent);
  const SparseSink sink
      = { { .batch_rows = 1, .write = write_sparse }, result };
  GfRect area = { 0 };

  for (int i = 0; i < tile_count (result); i++)
    {
      GfSparseTile *tile = &result->tiles[i];

      tile->range = gf_sparse_range (sparse, tile->pixels.rect,
                                     gf_filter_reach (filter));
      if (gf_is_open (tile->range))
        {
          tile->range = (GfRange) { 0, 1 };
          make_room (task, tile);
          area = gf_rect_union (area, tile->pixels.rect);
        }
    }
  gf_filter (task, filter, &sparse->source, guide, area, &sink.sink);
  return result;
}

GfRange
gf_sparse_range (const GfSparse *sparse, GfRect rect, int margin)
{
  const GfRect cells = gf_rect_shrink (
      gf_rect_grow (rect, margin, sparse->source.extent), GF_SPARSE_TILE);
  GfRange range = { 1, 0 };

  GF_FOR_PIXELS (column, row, cells)
    range = gf_range_join (range, tile_at (sparse, column, row)->range);
  return range;
}

GfRect
gf_sparse_bounds (const GfSparse *sparse, GfRange values)
{
  GfRect bounds = { 0 };

  for (int i = 0; i < tile_count (sparse); i++)
    {
      const GfSparseTile *tile = &sparse->tiles[i];
      const GfRect rect = tile->pixels.rect;

      if (tile->range.high < values.low || tile->range.low > values.high
          || gf_rect_lies_inside (rect, bounds))
        continue;

      if (tile->range.low >= values.low && tile->range.high <= values.high)
        bounds = gf_rect_union (bounds, rect);
      else
        GF_FOR_PIXELS (x, y, rect)
          if (*gf_pixel (&tile->pixels, 0, x, y) >= values.low
              && *gf_pixel (&tile->pixels, 0, x, y) <= values.high)
            bounds = gf_rect_union (bounds, (GfRect) { x, y, 1, 1 });
    }
  return bounds;
}

double
gf_sparse_sum (const GfSparse *sparse)
{
  double sum = 0;

  for (int i = 0; i < tile_count (sparse); i++)
    {
      const GfImage *pixels = &sparse->tiles[i].pixels;
      const GfRect rect = pixels->rect;

      if (!pixels->data)
        sum += (double) sparse->tiles[i].range.low * rect.width * rect.height;
      else
        GF_FOR_PIXELS (x, y, rect)
          sum += *gf_pixel (pixels, 0, x, y);
    }

  return sum;
}
