/* Streaming a strip of the picture one row at a time.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/source.h"

/* One row of the guide and the input. */
typedef struct
{
  const float *guide;
  const float *input;
  const float *alpha;
  ptrdiff_t pitch; /* floats from one channel to the next */
} GfRow;

/* Keeps the latest rows of a rectangle in a ring. */
typedef struct
{
  const GfSource *input, *guide;
  GfRect rect;
  int indent; /* the zeros before a row's first pixel */
  int planes; /* the guide's channels and the input's, without alpha */
  int batch, slots;
  int next; /* the first row that has not been read */
  ptrdiff_t pitch;
  float *ring;
} GfRowReader;

/* Rows have the columns of `span`, with the pixels of `rect` and zeros on both
 * sides of them. `history` rows stay available, counting the latest. */
GfRowReader gf_row_reader (GfTask *task, const GfSource *input,
                           const GfSource *guide, GfRect span, GfRect rect,
                           int history);

/* Rows outside the rectangle are zeros. Alpha is there for an opaque input too.
 */
GfRow gf_row_reader_get (GfTask *task, GfRowReader *reader, int y);

/* The part of a row that is channel c's own when channels guide each other. */
static inline GfRow
gf_row_channel (GfRow row, int c)
{
  row.guide += c * row.pitch;
  row.input += c * row.pitch;
  return row;
}

/* Collects rows, from the top down, into blocks for a sink. */
typedef struct
{
  const GfSink *sink;
  GfImage block; /* its rectangle holds the rows collected so far */
} GfRowWriter;

GfRowWriter gf_row_writer (GfTask *task, const GfSink *sink, GfRect rect,
                           int channels, bool has_alpha);

/* Where channel c of the next row goes. */
float *gf_row_writer_next (const GfRowWriter *writer, int c);

/* Completes the next row. `alpha` is read if the writer has alpha. */
void gf_row_writer_commit (GfTask *task, GfRowWriter *writer,
                           const float *alpha);
void gf_row_writer_flush (GfTask *task, GfRowWriter *writer);
