/* Erosion and dilation, one axis after the other.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/erode.h"

#include <math.h>

static void
keep_least (float *restrict least, const float *restrict values, int count)
{
  for (int x = 0; x < count; x++)
    least[x] = values[x] < least[x] ? values[x] : least[x];
}

/* Copies a row times `sign`, with `filler` for its transparent pixels. */
static void
copy_visible (const float *from, const float *alpha, float sign, float filler,
              float *to, int count)
{
  for (int x = 0; x < count; x++)
    to[x] = alpha && alpha[x] == 0 ? filler : sign * from[x];
}

/* The greatest value is minus the least of the negated values. */
static void
erode_signed (GfTask *task, const GfImage *input, int radius, float sign,
              const GfImage *output)
{
  const GfMark mark = gf_mark (task);
  const GfRect rect = input->rect;
  const int end = rect.y + rect.height;
  const GfImage across = gf_image_new (task, rect, 1, false);
  float *line = gf_alloc (task, rect.width + 2 * radius, sizeof (float));

  gf_image_fill (&across, INFINITY);
  for (int x = 0; x < rect.width + 2 * radius; x++)
    line[x] = INFINITY;

  for (int y = rect.y; y < end; y++)
    {
      copy_visible (gf_row (input, 0, y), gf_alpha_row (input, y), sign,
                    INFINITY, line + radius, rect.width);
      for (int shift = 0; shift <= 2 * radius; shift++)
        keep_least (gf_row (&across, 0, y), line + shift, rect.width);
    }

  for (int y = rect.y; y < end; y++)
    {
      copy_visible (gf_row (&across, 0, y), NULL, 1, 0, line, rect.width);
      for (int i = gf_max (y - radius, rect.y); i <= y + radius && i < end; i++)
        keep_least (line, gf_row (&across, 0, i), rect.width);
      copy_visible (line, gf_alpha_row (input, y), sign, 0,
                    gf_row (output, 0, y), rect.width);
    }
  gf_release (task, mark);
}

static GfImage
erode_channels (GfTask *task, const GfImage *input, int radius, float sign)
{
  const GfImage output
      = gf_image_new (task, input->rect, input->channels, input->alpha != NULL);

  gf_image_copy (input, &output);
  for (int c = 0; c < input->channels; c++)
    {
      const GfImage plane = gf_image_channels (&output, c, 1);

      erode_signed (task, &plane, radius, sign, &plane);
    }
  return output;
}

GfImage
gf_erode (GfTask *task, const GfImage *input, int radius)
{
  return erode_channels (task, input, radius, 1);
}

GfImage
gf_dilate (GfTask *task, const GfImage *input, int radius)
{
  return erode_channels (task, input, radius, -1);
}
