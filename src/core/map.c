/* Sources and sinks that put each block through a function.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/map.h"

typedef struct
{
  const GfSource *input;
  GfMapFunc func;
  const void *data;
} Map;

typedef struct
{
  GfSource source;
  Map map;
} MappedSource;

typedef struct
{
  GfSink sink;
  Map map;
} PairedSink;

static void
read_mapped (const GfSource *self, GfTask *task, const GfImage *block)
{
  const Map *map = &((const MappedSource *) self)->map;
  const GfMark mark = gf_mark (task);
  const GfImage input = gf_read (task, map->input, block->rect);

  gf_image_copy_alpha (&input, block);
  map->func (task, &input, block, map->data);
  gf_release (task, mark);
}

const GfSource *
gf_mapped_source (GfTask *task, const GfSource *input, int channels,
                  GfMapFunc func, const void *data)
{
  MappedSource *self = gf_alloc (task, 1, sizeof *self);

  *self = (MappedSource) { *input, { input, func, data } };
  self->source.channels = channels;
  self->source.read = read_mapped;
  return &self->source;
}

static void
write_paired (const GfSink *self, GfTask *task, const GfImage *block)
{
  const Map *map = &((const PairedSink *) self)->map;
  const GfMark mark = gf_mark (task);
  const GfImage input = gf_read (task, map->input, block->rect);

  map->func (task, &input, block, map->data);
  gf_release (task, mark);
}

const GfSink *
gf_paired_sink (GfTask *task, const GfSource *input, int batch_rows,
                GfMapFunc func, const void *data)
{
  PairedSink *self = gf_alloc (task, 1, sizeof *self);

  self->sink
      = (GfSink) { gf_max (batch_rows, input->batch_rows), write_paired };
  self->map = (Map) { input, func, data };
  return &self->sink;
}
