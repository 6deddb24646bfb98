/* The user's brush strokes, as one sparse channel.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/sparse.h"

/* The channel's values. */
#define GF_HINT_NONE 0.0F
#define GF_HINT_REMOVE 0.25F
#define GF_HINT_HAIR 0.5F
#define GF_HINT_KEEP 1.0F

/* Whether the hint fixes α: at 1 for Keep, and at 0 for Remove. */
static inline bool
gf_hint_is_firm (float hint)
{
  return hint == GF_HINT_KEEP || hint == GF_HINT_REMOVE;
}

/* All 0, which is no strokes, on the tiles of `like`. */
GfSparse *gf_sparse_zeros (GfTask *task, const GfSparse *like);

/* Reads `strokes` again in the tiles that `rect` touches. They have one channel
 * and may have alpha. Where they are at least half opaque, white is Keep, black
 * is Remove and the rest is Hair. NULL has none. */
void gf_hints_update (GfTask *task, GfSparse *hints, const GfSource *strokes,
                      GfRect rect);

/* The tile that holds a pixel. */
static inline GfSparseTile *
gf_sparse_tile (const GfSparse *sparse, int x, int y)
{
  return &sparse->tiles[y / GF_SPARSE_TILE * sparse->grid.width
                        + x / GF_SPARSE_TILE];
}

static inline float
gf_sparse_at (const GfSparse *sparse, int x, int y)
{
  const GfSparseTile *tile = gf_sparse_tile (sparse, x, y);

  return tile->pixels.data ? *gf_pixel (&tile->pixels, 0, x, y)
                           : tile->range.low;
}

/* Sets the pixels of `matte` that are under Keep and Remove. */
void gf_obey_hints (const GfSparse *hints, const GfImage *matte);

/* `trimap` with the strokes painted on it. */
GfSparse *gf_paint_trimap (GfTask *task, const GfSparse *trimap,
                           const GfSource *strokes);
