/* Memory that will soon be read or written.
 *
 * Reading a row waits for memory, and filtering it does not use memory at all.
 * A kernel that asks for the next rows as it goes lets the two overlap.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <stddef.h>

#include "core/rect.h"

enum
{
  GF_CACHE_LINE = 64,

  /* Two rows of an input, a guide and a result, each with three planes. */
  GF_MOST_RUNS_AHEAD = 18,
};

/* Where a picture lies in memory. This is only a hint, and all zeros gives
 * none.
 */
typedef struct
{
  GfRect rect;
  const void *start;
  int planes;
  ptrdiff_t pixel_size, stride, plane_stride; /* in bytes */
} GfStorage;

/* All zeros is an empty one. */
typedef struct
{
  struct
  {
    const char *start;
    size_t size;
  } runs[GF_MOST_RUNS_AHEAD];
  int count;
  size_t size; /* of them all */

  /* What is asked for next. */
  int run;
  size_t offset;
} GfLookahead;

static inline void
gf_lookahead_add (GfLookahead *self, const GfStorage *storage, GfRect rect)
{
  const GfRect all = storage->rect, part = gf_rect_intersect (rect, all);

  for (int y = part.y; part.width > 0 && y < part.y + part.height; y++)
    for (int c = 0; c < storage->planes && self->count < GF_MOST_RUNS_AHEAD;
         c++)
      {
        self->runs[self->count].start
            = (const char *) storage->start + c * storage->plane_stride
              + (y - all.y) * storage->stride
              + (part.x - all.x) * storage->pixel_size;
        self->runs[self->count].size = part.width * storage->pixel_size;
        self->size += self->runs[self->count++].size;
      }
}

/* Asks for the next `size` bytes to be brought into the L2 cache. */
static inline void
gf_lookahead_fetch (GfLookahead *self, size_t size)
{
  if (self->run == self->count)
    return;

  const size_t length = self->runs[self->run].size;
  const size_t end
      = self->offset + size < length ? self->offset + size : length;
  size_t at = self->offset;

  for (; at < end; at += GF_CACHE_LINE)
    __builtin_prefetch (self->runs[self->run].start + at, 0, 2);
  self->offset = at < length ? at : 0;
  self->run += at >= length;
}
