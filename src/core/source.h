/* Where pixels come from and where they go. Pictures may be far larger than
 * memory, so computations pull blocks from a source and push blocks to a sink.
 * Both may be called from several threads at once.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <assert.h>

#include "core/image.h"
#include "core/lookahead.h"

typedef struct GfSource GfSource;
typedef struct GfSink GfSink;

/* An implementation makes this the first member of its own struct. */
struct GfSource
{
  GfRect extent;
  int channels; /* not counting alpha */
  bool has_alpha;

  /* The fewest rows that are worth a call: 1 for memory, more for tiles. */
  int batch_rows;

  /* Fills `block`, which lies inside the extent and has the source's
   * channels. Alpha is filled if the block has it, with 1 if the source has
   * none. */
  void (*read) (const GfSource *self, GfTask *task, const GfImage *block);

  GfStorage storage;
};

struct GfSink
{
  int batch_rows;

  /* Takes `block`, and may change its pixels. Each pixel of an area is
   * written exactly once, in any order. */
  void (*write) (const GfSink *self, GfTask *task, const GfImage *block);

  GfStorage storage;
};

/* Reads `rect`, which must lie inside the extent, into a new image. */
GfImage gf_read (GfTask *task, const GfSource *source, GfRect rect);

static inline void
gf_read_into (GfTask *task, const GfSource *source, const GfImage *block)
{
  assert (gf_rect_lies_inside (block->rect, source->extent));
  assert (block->channels == source->channels);

  source->read (source, task, block);
}

static inline void
gf_write (GfTask *task, const GfSink *sink, const GfImage *block)
{
  sink->write (sink, task, block);
}

/* These live in the task's memory, and refer to what they were made from. */
const GfSource *gf_image_source (GfTask *task, const GfImage *image);
const GfSink *gf_image_sink (GfTask *task, const GfImage *image);

/* `source` made `factor` times smaller, with the extent that gf_rect_shrink()
 * gives. Each pixel is the mean of a cell, weighted by alpha, in which bad
 * pixels count as transparent. */
const GfSource *gf_shrunk_source (GfTask *task, const GfSource *source,
                                  int factor);

/* Reads the whole extent into a new image, on all threads. */
GfImage gf_read_all (GfTask *task, const GfSource *source);

/* Calls `func` on all threads for tiles that cover `area`, and releases its
 * memory after each. `margin` is how far beyond a tile `func` will read: tiles
 * grow with it, so that the overlap stays a small part of the work. */
typedef void (*GfTileFunc) (GfTask *task, GfRect tile, void *data);

void gf_for_tiles (GfTask *task, GfRect area, int margin, GfTileFunc func,
                   void *data);

/* Copies `area` from a source to a sink. */
void gf_copy (GfTask *task, const GfSource *source, GfRect area,
              const GfSink *sink);
