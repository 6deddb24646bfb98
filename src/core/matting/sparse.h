/* One channel that is mostly flat, such as a mask. Only the tiles that are not
 * flat take memory.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/coverage.h"
#include "core/filter/filter.h"

enum
{
  GF_SPARSE_TILE = 128
};

/* Bounds on some values of a mask. */
typedef struct
{
  float low, high;
} GfRange;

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

/* Whether a share is neither 0 nor 1. */
static inline bool
gf_is_unknown (float share)
{
  return share > 0 && share < 1;
}

static inline GfRange
gf_range_join (GfRange a, GfRange b)
{
  return (GfRange) { a.low < b.low ? a.low : b.low,
                     a.high > b.high ? a.high : b.high };
}

/* Whether the values are neither all 0 nor all 1. */
static inline bool
gf_is_open (GfRange range)
{
  return range.high > 0 && range.low < 1;
}

/* Puts the first channel through gf_coverage(). */
void gf_clamp_coverage (const GfImage *image);

/* The exact bounds of an image's first channel, which lies in 0..1. */
GfRange gf_image_range (const GfImage *image);

/* The smallest rectangle around the pixels of an image that are above `level`.
 */
GfRect gf_bounds_above (const GfImage *image, float level);

/* All 0. */
GfSparse *gf_sparse_new (GfTask *task, GfRect extent);

/* Sets the tiles that `rect` touches to `map` of the first channel of `source`.
 * Its values lie in 0..1. */
void gf_sparse_capture (GfTask *task, GfSparse *sparse, const GfSource *source,
                        GfRect rect, float (*map) (float value));

/* `bound` gives bounds on each tile, and `fill` the pixels of those that may
 * not be flat. The latter is called on all threads. */
typedef GfRange (*GfBoundFunc) (GfRect tile, void *data);
typedef void (*GfFillFunc) (GfTask *task, const GfImage *tile, void *data);

GfSparse *gf_sparse_build (GfTask *task, GfRect extent, GfBoundFunc bound,
                           GfFillFunc fill, void *data);

/* The filter's result, clamped. */
GfSparse *gf_sparse_filter (GfTask *task, const GfSparse *sparse,
                            const GfFilter *filter, const GfSource *guide);

/* The bounds of the tiles within `margin` pixels of `rect`. */
GfRange gf_sparse_range (const GfSparse *sparse, GfRect rect, int margin);

/* The smallest rectangle around the pixels that have one of `values`. */
GfRect gf_sparse_bounds (const GfSparse *sparse, GfRange values);

/* The sum of all values. */
double gf_sparse_sum (const GfSparse *sparse);
