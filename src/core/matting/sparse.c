/* One channel that is mostly flat.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/sparse.h"

typedef struct
{
  const GfSparse *sparse;
  GfRect cells;
  GfBoundFunc bound;
  GfFillFunc fill;
  void *data;
} Update;

typedef struct
{
  const GfSource *source;
  float (*map) (float value);
} Capture;

static int
tile_count (const GfSparse *sparse)
{
  return sparse->grid.width * sparse->grid.height;
}

static void
read_sparse (const GfSource *source, GfTask *task, const GfImage *block)
{
  const GfSparse *sparse = (const GfSparse *) source;
  const GfRect cells = gf_rect_shrink (block->rect, GF_SPARSE_TILE);

  gf_checkpoint (task);

  GF_FOR_PIXELS (column, row, cells)
    {
      const GfSparseTile *tile = gf_sparse_tile (sparse, column, row);
      const GfImage part = gf_image_crop (
          block, gf_rect_intersect (block->rect, tile->pixels.rect));

      if (tile->pixels.data)
        gf_image_copy (&tile->pixels, &part);
      else
        gf_image_fill (&part, tile->range.low);
    }

  gf_image_fill_alpha (block, 1);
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

static GfSparseTile *
nth_tile (const Update *update, int item)
{
  const GfRect cell = gf_nth_cell (update->cells, item, 1);

  return gf_sparse_tile (update->sparse, cell.x, cell.y);
}

static void
bound_tile (GfTask *task, int item, void *data)
{
  const Update *update = data;
  GfSparseTile *tile = nth_tile (update, item);

  tile->range = update->bound (task, tile->pixels.rect, update->data);
}

static void
fill_tile (GfTask *task, int item, void *data)
{
  const Update *update = data;
  GfSparseTile *tile = nth_tile (update, item);

  if (tile->pixels.data && update->fill)
    {
      update->fill (task, &tile->pixels, update->data);
      tile->range = gf_image_range (&tile->pixels);
    }
}

/* What a parallel item allocates does not outlive it. So one pass finds the
 * tiles that need memory, and a second fills those. */
static void
update_tiles (GfTask *task, Update update)
{
  const int count = update.cells.width * update.cells.height;

  gf_parallel (task, count, bound_tile, &update);
  for (int i = 0; i < count; i++)
    {
      GfSparseTile *tile = nth_tile (&update, i);

      if (!tile->pixels.data && tile->range.low < tile->range.high)
        tile->pixels = gf_image_new (task, tile->pixels.rect, 1, false);
    }
  gf_parallel (task, count, fill_tile, &update);
}

GfSparse *
gf_sparse_build (GfTask *task, GfRect extent, GfBoundFunc bound,
                 GfFillFunc fill, void *data)
{
  GfSparse *sparse = gf_sparse_new (task, extent);

  update_tiles (task, (Update) { sparse, sparse->grid, bound, fill, data });
  return sparse;
}

static GfRange
survey_source (GfTask *task, GfRect tile, void *data)
{
  const Capture *capture = data;
  const GfImage block = gf_read (task, capture->source, tile);
  const GfRange range = gf_image_range (&block);

  return (GfRange) { capture->map (range.low), capture->map (range.high) };
}

static void
copy_source (GfTask *task, const GfImage *tile, void *data)
{
  const Capture *capture = data;

  gf_read_into (task, capture->source, tile);
  GF_FOR_PIXELS (x, y, tile->rect)
    *gf_pixel (tile, 0, x, y) = capture->map (*gf_pixel (tile, 0, x, y));
}

void
gf_sparse_capture (GfTask *task, GfSparse *sparse, const GfSource *source,
                   GfRect rect, float (*map) (float value))
{
  update_tiles (task, (Update) { sparse, gf_rect_shrink (rect, GF_SPARSE_TILE),
                                 survey_source, copy_source,
                                 &(Capture) { source, map } });
}

GfRange
gf_sparse_range (const GfSparse *sparse, GfRect rect, int margin)
{
  const GfRect cells = gf_rect_shrink (
      gf_rect_grow (rect, margin, sparse->source.extent), GF_SPARSE_TILE);
  GfRange range = { 1, 0 };

  GF_FOR_PIXELS (column, row, cells)
    range = gf_range_join (range, gf_sparse_tile (sparse, column, row)->range);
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
