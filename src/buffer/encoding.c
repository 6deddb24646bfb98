/* The meaning of the numbers that tools see, as babl formats of floats.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "buffer/encoding.h"

#include <math.h>

static gboolean
has_linear_curve (const Babl *space)
{
  const float linear[3] = { 0.25F, 0.25F, 0.25F };
  float encoded[3];

  if (space == babl_space ("sRGB"))
    return FALSE;

  babl_process (babl_fish (babl_format_with_space ("RGB float", space),
                           babl_format_with_space ("R'G'B' float", space)),
                linear, encoded, 1);
  return fabsf (encoded[1] - linear[1]) < 0.01F;
}

const Babl *
gf_float_format (const Babl *like, GfEncoding encoding, int channels,
                 gboolean has_alpha)
{
  static const char *const models[][2] = {
    { "Y", "RGB" },
    { "Y'", "R'G'B'" },
    { "Y~", "R~G~B~" },
  };
  const Babl *space
      = babl_format_get_space (babl_format_with_space ("RGB float", like));

  if (babl_space_is_cmyk (space))
    space = babl_space ("sRGB");

  const int curve
      = encoding == GF_ENCODING_LINEAR ? 0 : 1 + has_linear_curve (space);
  char name[32];

  g_snprintf (name, sizeof name, "%s%s float", models[curve][channels == 3],
              has_alpha ? "A" : "");
  return babl_format_with_space (name, space);
}

int
gf_format_channels (const Babl *format)
{
  return !babl_format_is_palette (format)
                 && babl_get_model_flags (format) & BABL_MODEL_FLAG_GRAY
             ? 1
             : 3;
}

double
gf_format_steps (const Babl *format)
{
  const Babl *type = babl_format_get_type (format, 0);

  return type == babl_type ("u8")    ? G_MAXUINT8
         : type == babl_type ("u16") ? G_MAXUINT16
         : type == babl_type ("u32") ? G_MAXUINT32
                                     : 0;
}
