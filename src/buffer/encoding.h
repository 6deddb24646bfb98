/* The meaning of the numbers that tools see, as babl formats of floats.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <babl/babl.h>
#include <glib.h>

typedef enum
{
  /* R′G′B′ or Y′. A space whose own curve is linear gets that of sRGB, so that
   * a picture looks the same to a tool at every precision. */
  GF_ENCODING_PERCEPTUAL,

  /* Linear light, and the coverage of masks, channels and the selection. */
  GF_ENCODING_LINEAR,
} GfEncoding;

/* The float format with 1 or 3 `channels` in the space of `like`, which is a
 * format or a space. */
const Babl *gf_float_format (const Babl *like, GfEncoding encoding,
                             int channels, gboolean has_alpha);

/* 1 for a gray format, and 3 for any other. */
int gf_format_channels (const Babl *format);

/* The number of steps from 0 to 1 in an integer format; 0 for floats. */
double gf_format_steps (const Babl *format);
