/* Guided feathering.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "tools/feather.h"

#include "core/filter/filter.h"
#include "core/matting/overview.h"

/* That of the paper. */
#define EPSILON 1e-6

/* The photo with no hidden colors. */
typedef struct
{
  GfSource source;
  const GfSource *photo;
} Guide;

typedef struct
{
  GfSink sink;
  const GfSparse *mask;
  int reach;
  GfSparse *result;
} Feathering;

static GfRange
bound_tile (GfTask *task, GfRect tile, void *data)
{
  const Feathering *feathering = data;
  const GfRange range
      = gf_sparse_range (feathering->mask, tile, feathering->reach);

  return gf_is_open (range) ? (GfRange) { 0, 1 } : range;
}

static void
write_tiles (const GfSink *sink, GfTask *task, const GfImage *block)
{
  const GfSparse *result = ((const Feathering *) sink)->result;
  const GfRect cells = gf_rect_shrink (block->rect, GF_SPARSE_TILE);

  gf_clamp_coverage (block);
  GF_FOR_PIXELS (column, row, cells)
    if (gf_sparse_tile (result, column, row)->pixels.data)
      gf_image_copy (block, &gf_sparse_tile (result, column, row)->pixels);
}

static void
read_guide (const GfSource *source, GfTask *task, const GfImage *block)
{
  const GfMark mark = gf_mark (task);
  GfImage photo
      = gf_read_photo (task, ((const Guide *) source)->photo, block->rect);

  photo.alpha = NULL;
  gf_image_copy (&photo, block);
  gf_release (task, mark);
}

/* One stream, since tiles would overlap many times over at a large radius. */
GfSparse *
gf_feather_mask (GfTask *task, const GfSource *photo, const GfSparse *mask,
                 int radius)
{
  const GfFilter filter
      = { .radius = radius, .epsilon = EPSILON, .subsample = 1 };
  const Guide guide = { { .extent = photo->extent,
                          .channels = 3,
                          .batch_rows = photo->batch_rows,
                          .read = read_guide },
                        photo };
  Feathering feathering = { { .batch_rows = 1, .write = write_tiles },
                            mask,
                            gf_filter_reach (&filter) };
  GfSparse *result
      = gf_sparse_build (task, photo->extent, bound_tile, NULL, &feathering);
  GfRect area = { 0 };

  GF_FOR_PIXELS (column, row, result->grid)
    if (gf_sparse_tile (result, column, row)->pixels.data)
      area = gf_rect_union (area,
                            gf_sparse_tile (result, column, row)->pixels.rect);
  feathering.result = result;
  gf_filter (task, &filter, &mask->source, &guide.source, area,
             &feathering.sink);
  return result;
}
