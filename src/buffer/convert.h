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

/* Stands in for a babl fish, and is found with no wait. */
typedef struct
{
  const Babl *babl;
  int integers; /* in a pixel, which become floats before babl sees them; or 0
                 */
  ptrdiff_t from_size, to_size; /* of a pixel, if there are such integers */
} GfFish;

GfFish gf_fish (const Babl *from, const Babl *to);
void gf_fish_process (GfFish fish, const void *from, void *to, int count);

/* `format` is a result of gf_float_format() with the image's channels, and
 * says what the planes mean. Alpha that one side lacks is 1. */
void gf_unpack (GfTask *task, GfPacked from, const Babl *format,
                const GfImage *to);
void gf_pack (GfTask *task, const GfImage *from, const Babl *format,
              GfPacked to);

/* Converts between two images of the same size, which may be one image. */
void gf_convert (GfTask *task, const GfImage *from, const Babl *from_format,
                 const GfImage *to, const Babl *to_format);
