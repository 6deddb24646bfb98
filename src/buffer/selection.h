/* Limiting a result to the selection.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "buffer/encoding.h"
#include "core/source.h"

typedef struct
{
  const GfSource *coverage; /* one channel */

  /* What remains where nothing is selected; NULL for 50% gray. */
  const GfSource *original;

  const Babl *format; /* what the planes mean */
} GfSelection;

/* A sink, in the task's memory, that mixes each block with the original before
 * it passes it on. It mixes in linear light, as GIMP does for any filter. */
const GfSink *gf_selection_sink (GfTask *task, const GfSelection *selection,
                                 const GfSink *next);
