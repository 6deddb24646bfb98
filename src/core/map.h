/* Sources and sinks that put each block through a function, so that a formula
 * can stand before or after a filter with no image in between.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/source.h"

/* The two blocks have the same rectangle, and both may be changed. */
typedef void (*GfMapFunc) (GfTask *task, const GfImage *input,
                           const GfImage *block, const void *data);

/* A source with the extent and the alpha of `input`, whose `channels` are
 * filled by `func`. */
const GfSource *gf_mapped_source (GfTask *task, const GfSource *input,
                                  int channels, GfMapFunc func,
                                  const void *data);

/* A sink that hands each block to `func`, together with the same pixels of
 * `input`. It is for `func` to write a result. */
const GfSink *gf_paired_sink (GfTask *task, const GfSource *input,
                              int batch_rows, GfMapFunc func, const void *data);
