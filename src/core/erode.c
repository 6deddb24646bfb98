/* Erosion and dilation, one axis after the other.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/erode.h"

#include <math.h>
#include <string.h>

static void
keep_least (float *least, const float *values, int count)
{
  for (int x = 0; x < count; x++)
    least[x] = values[x] < least[x] ? values[x] : least[x];
}

/* Copies a row times `sign`, with `filler` for NaN and transparent pixels. */
static void
copy_visible (const float *from, const float *alpha, float sign, float filler,
              float *to, int count)
{
  for (int x = 0; x < count; x++)
    to[x] = isnan (from[x]) ? filler : sign * from[x];
  for (int x = 0; alpha && x < count; x++)
    to[x] = alpha[x] == 0 ? filler : to[x];
}

/* Each value is the least of `span` in a row. Joining it with the one this far
 * on doubles that, or brings it to `side`. So the cost is log (side). */
static int
next_step (int span, int side)
{
  return gf_min (span, side - span);
}

/* Fills the rows of `least` that the input has. */
static void
erode_across (GfTask *task, const GfImage *input, int radius, float sign,
              const GfImage *least)
{
  const GfRect rect = input->rect;
  const int side = 2 * radius + 1;
  float *line = gf_alloc (task, rect.width + radius, sizeof (float));

  for (int y = rect.y; y < rect.y + rect.height; y++)
    {
      for (int x = 0; x < radius; x++)
        line[x] = INFINITY;
      copy_visible (gf_row (input, 0, y), gf_alpha_row (input, y), sign,
                    INFINITY, line + radius, rect.width);
      for (int span = 1; span < side; span += next_step (span, side))
        keep_least (line, line + next_step (span, side),
                    rect.width + radius - next_step (span, side));
      memcpy (gf_row (least, 0, y), line, rect.width * sizeof *line);
    }
}

/* The greatest value is minus the least of the negated values. */
static void
erode_signed (GfTask *task, const GfImage *input, int radius, float sign,
              const GfImage *output)
{
  const GfMark mark = gf_mark (task);
  const GfRect rect = input->rect;
  const int above = gf_min (radius, rect.height);
  const int side = 2 * above + 1;
  const int top = rect.y - above, end = rect.y + rect.height;
  const GfImage least = gf_image_new (
      task, (GfRect) { rect.x, top, rect.width, end - top }, 1, false);
  const GfImage beyond
      = gf_image_crop (&least, (GfRect) { rect.x, top, rect.width, above });

  gf_image_fill (&beyond, INFINITY);
  erode_across (task, input, gf_min (radius, rect.width), sign, &least);

  for (int span = 1; span < side; span += next_step (span, side))
    for (int y = top, step = next_step (span, side); y + step < end; y++)
      keep_least (gf_row (&least, 0, y), gf_row (&least, 0, y + step),
                  rect.width);

  for (int y = rect.y; y < end; y++)
    copy_visible (gf_row (&least, 0, y - above), gf_alpha_row (input, y), sign,
                  0, gf_row (output, 0, y), rect.width);
  gf_release (task, mark);
}

static GfImage
erode_channels (GfTask *task, const GfImage *input, int radius, float sign)
{
  const GfImage output
      = gf_image_new (task, input->rect, input->channels, input->alpha != NULL);

  gf_image_copy_alpha (input, &output);
  for (int c = 0; c < input->channels; c++)
    {
      const GfImage values = gf_image_channels (input, c, 1);
      const GfImage plane = gf_image_channels (&output, c, 1);

      erode_signed (task, &values, radius, sign, &plane);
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

GfImage
gf_opening (GfTask *task, const GfImage *input, int radius)
{
  const GfImage eroded = gf_erode (task, input, radius);

  return gf_dilate (task, &eroded, radius);
}

GfImage
gf_closing (GfTask *task, const GfImage *input, int radius)
{
  const GfImage dilated = gf_dilate (task, input, radius);

  return gf_erode (task, &dilated, radius);
}
