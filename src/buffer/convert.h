/* Conversions between planes of floats and babl's interleaved pixels.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "buffer/encoding.h"
#include "core/source.h"

/* Pixels in any format, row after row with no gaps. */
typedef struct
{
  const Babl *format;
  void *data;
} GfPacked;

/* As babl_process() does, but with no wait at the first call. */
void gf_convert_packed (const Babl *from_format, const void *from, GfPacked to,
                        int count);

/* `format` is a result of gf_float_format() with the image's channels, and
 * says what the planes mean. Alpha that one side lacks is 1. */
void gf_unpack (GfTask *task, GfPacked from, const Babl *format,
                const GfImage *to);
void gf_pack (GfTask *task, const GfImage *from, const Babl *format,
              GfPacked to);

/* Converts between two images of the same size, which may be one image. */
void gf_convert (GfTask *task, const GfImage *from, const Babl *from_format,
                 const GfImage *to, const Babl *to_format);
