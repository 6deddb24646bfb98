/* One channel that is mostly flat, such as a mask. Only the tiles that are not
 * flat take memory.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/mask.h"
#include "core/source.h"

enum
{
  GF_SPARSE_TILE = 128
};

typedef struct
{
  GfImage pixels; /* has a rectangle, but no data if the tile is flat */
  GfRange range;
} GfSparseTile;

typedef struct
{
  GfSource source;
  GfRect grid;
  GfSparseTile *tiles;
} GfSparse;

static inline GfSparseTile *
gf_sparse_tile (const GfSparse *sparse, int column, int row)
{
  return &sparse->tiles[(row - sparse->grid.y) * sparse->grid.width + column
                        - sparse->grid.x];
}

/* All 0. */
GfSparse *gf_sparse_new (GfTask *task, GfRect extent);

/* Sets the tiles that `rect` touches to `map` of the first channel of `source`.
 * It never falls, and gives 0..1. */
void gf_sparse_capture (GfTask *task, GfSparse *sparse, const GfSource *source,
                        GfRect rect, float (*map) (float value));

/* `bound` gives bounds on each tile, and `fill` the pixels of those that may
 * not be flat. Both are called on all threads. With no `fill`, those pixels are
 * for the caller to set. */
typedef GfRange (*GfBoundFunc) (GfTask *task, GfRect tile, void *data);
typedef void (*GfFillFunc) (GfTask *task, const GfImage *tile, void *data);

GfSparse *gf_sparse_build (GfTask *task, GfRect extent, GfBoundFunc bound,
                           GfFillFunc fill, void *data);

/* The bounds of the tiles within `margin` pixels of `rect`. */
GfRange gf_sparse_range (const GfSparse *sparse, GfRect rect, int margin);

/* The smallest rectangle around the pixels that have one of `values`. */
GfRect gf_sparse_bounds (const GfSparse *sparse, GfRange values);

/* The sum of all values. */
double gf_sparse_sum (const GfSparse *sparse);
