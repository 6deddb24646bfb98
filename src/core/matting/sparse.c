/* One channel that is mostly flat.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/sparse.h"

#include <limits.h>
#include <string.h>

typedef struct
{
  const GfSource *from;
  float (*map) (float value);
  GfSparse *to;
} Capture;

typedef struct
{
  GfSparse *to;
  GfRewriteFunc func;
  void *data;
} Rewriting;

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

static const GfSparseTile *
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

static GfSparse *
new_sparse (GfTask *task, GfRect extent)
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
join (GfRange a, GfRange b)
{
  return (GfRange) { a.low < b.low ? a.low : b.low,
                     a.high > b.high ? a.high : b.high };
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

          range = join (range, (GfRange) { value, value });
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

static void
survey_tile (GfTask *task, int item, void *data)
{
  const Capture *capture = data;
  GfSparseTile *tile = &capture->to->tiles[item];
  const GfImage block = gf_read (task, capture->from, tile->pixels.rect);

  tile->range = mapped_range (&block, capture->map);
}

static void
fill_tile (GfTask *task, int item, void *data)
{
  const Capture *capture = data;
  const GfImage *pixels = &capture->to->tiles[item].pixels;

  if (!pixels->data)
    return;

  gf_read_into (task, capture->from, pixels);
  GF_FOR_PIXELS (x, y, pixels->rect)
    *gf_pixel (pixels, 0, x, y) = capture->map (*gf_pixel (pixels, 0, x, y));
}

/* What a parallel item allocates does not outlive it. So one pass finds the
 * tiles that need memory, and a second reads those again. */
GfSparse *
gf_sparse_capture (GfTask *task, const GfSource *source,
                   float (*map) (float value))
{
  GfSparse *sparse = new_sparse (task, source->extent);
  Capture capture = { source, map, sparse };

  gf_parallel (task, tile_count (sparse), survey_tile, &capture);

  for (int i = 0; i < tile_count (sparse); i++)
    {
      GfSparseTile *tile = &sparse->tiles[i];

      if (tile->range.low < tile->range.high)
        tile->pixels = gf_image_new (task, tile->pixels.rect, 1, false);
    }

  gf_parallel (task, tile_count (sparse), fill_tile, &capture);
  return sparse;
}

static void
rewrite_tile (GfTask *task, int item, void *data)
{
  const Rewriting *rewriting = data;
  GfSparseTile *tile = &rewriting->to->tiles[item];

  if (!tile->pixels.data)
    return;

  rewriting->func (task, &tile->pixels, rewriting->data);
  tile->range = gf_image_range (&tile->pixels);
}

/* A copy whose tiles have pixels, yet to be filled, if they are open within
 * `margin`. */
static GfSparse *
reopen (GfTask *task, const GfSparse *sparse, int margin)
{
  GfSparse *copy = new_sparse (task, sparse->source.extent);

  for (int i = 0; i < tile_count (sparse); i++)
    {
      GfSparseTile *tile = &copy->tiles[i];

      tile->range = gf_sparse_range (sparse, tile->pixels.rect, margin);
      if (gf_is_open (tile->range))
        *tile
            = (GfSparseTile) { gf_image_new (task, tile->pixels.rect, 1, false),
                               { 0, 1 } };
    }
  return copy;
}

GfSparse *
gf_sparse_rewrite (GfTask *task, const GfSparse *sparse, int margin,
                   GfRewriteFunc func, void *data)
{
  Rewriting rewriting = { reopen (task, sparse, margin), func, data };

  gf_parallel (task, tile_count (sparse), rewrite_tile, &rewriting);
  return rewriting.to;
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
  GfSparse *result = reopen (task, sparse, gf_filter_reach (filter));
  const SparseSink sink
      = { { .batch_rows = 1, .write = write_sparse }, result };

  gf_filter (task, filter, &sparse->source, guide,
             gf_sparse_edge_bounds (result), &sink.sink);
  return result;
}

GfRange
gf_sparse_range (const GfSparse *sparse, GfRect rect, int margin)
{
  const GfRect cells = gf_rect_shrink (
      gf_rect_grow (rect, margin, sparse->source.extent), GF_SPARSE_TILE);
  GfRange range = { 1, 0 };

  GF_FOR_PIXELS (column, row, cells)
    range = join (range, tile_at (sparse, column, row)->range);
  return range;
}

/* A step may lie on the border between two flat tiles. */
static bool
holds_edge (const GfSparse *sparse, int column, int row)
{
  const GfRange own = tile_at (sparse, column, row)->range;
  const GfRect around
      = gf_rect_grow ((GfRect) { column, row, 1, 1 }, 1, sparse->grid);

  GF_FOR_PIXELS (x, y, around)
    {
      const GfRange other = tile_at (sparse, x, y)->range;

      if (!gf_is_open (other) && other.low != own.low)
        return true;
    }
  return gf_is_open (own);
}

GfRect
gf_sparse_edge_bounds (const GfSparse *sparse)
{
  int left = INT_MAX;
  int top = INT_MAX;
  int right = INT_MIN;
  int bottom = INT_MIN;

  GF_FOR_PIXELS (column, row, sparse->grid)
    if (holds_edge (sparse, column, row))
      {
        left = gf_min (left, column);
        top = gf_min (top, row);
        right = gf_max (right, column + 1);
        bottom = gf_max (bottom, row + 1);
      }

  if (left > right)
    return (GfRect) { 0 };
  return gf_rect_intersect (
      gf_rect_enlarge ((GfRect) { left, top, right - left, bottom - top },
                       GF_SPARSE_TILE),
      sparse->source.extent);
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
