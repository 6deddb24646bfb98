/* The range of the small pixels around each large one.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/upsample/range.h"

#include "core/erode.h"
#include "core/kernels/scalar.h"
#include "core/upsample/kernels/range.h"

/* A value between a step's two takes this many times its share of the slack. */
#define HARDNESS 25

/* Raises `depths` to how far between `low` and `high` the values lie. */
static void
deepen (float *restrict depths, const float *values, const float *low,
        const float *high, int count)
{
  for (int x = 0; x < count; x++)
    depths[x] = gf_at_least (
        gf_at_most (values[x] - low[x], high[x] - values[x]), depths[x]);
}

static void
find_slack (const GfImage *small, const GfImage *low, const GfImage *high,
            int c, int y, float *slack)
{
  const GfRect rect = small->rect;
  const float *least = gf_row (low, c, y), *most = gf_row (high, c, y);

  /* First, how far any neighbor lies between the step's two values. */
  for (int v = gf_max (y - 1, rect.y); v <= y + 1 && v < rect.y + rect.height;
       v++)
    {
      const float *row = gf_row (small, c, v);

      deepen (slack, row, least, most, rect.width);
      deepen (slack, row + 1, least, most, rect.width - 1);
      deepen (slack + 1, row, least + 1, most + 1, rect.width - 1);
    }

  for (int x = 0; x < rect.width; x++)
    slack[x] = gf_at_least ((most[x] - least[x]) / 2 - HARDNESS * slack[x], 0);
}

GfMapRange
gf_map_range (GfTask *task, const GfResizing *enlarging, const GfImage *small,
              GfRect rect)
{
  const GfImage low = gf_erode (task, small, 1);
  const GfImage high = gf_dilate (task, small, 1);
  const GfImage slack
      = gf_image_new (task, small->rect, small->channels, false);

  gf_image_fill (&slack, 0);
  for (int c = 0; c < small->channels; c++)
    for (int y = slack.rect.y; y < slack.rect.y + slack.rect.height; y++)
      find_slack (small, &low, &high, c, y, gf_row (&slack, c, y));

  return (
      GfMapRange) { enlarging, gf_resize_across (task, enlarging, &low, rect),
                    gf_resize_across (task, enlarging, &high, rect), slack };
}

static GfBlendedRow
blended_row (const GfImage *wide, int c, int x, GfRowPair rows)
{
  return (GfBlendedRow) { gf_pixel (wide, c, x, rows.upper),
                          gf_pixel (wide, c, x, rows.lower), rows.share };
}

static GfRangeRow
range_row (const GfMapRange *range, int c, int x, GfRowPair rows)
{
  return (GfRangeRow) { blended_row (&range->low, c, x, rows),
                        blended_row (&range->high, c, x, rows) };
}

void
gf_map_range_confine (GfTask *task, const GfMapRange *range,
                      const GfImage *image, float scale, const GfImage *change)
{
  const GfRangeKernels *kernels = GF_PICK_KERNELS (gf_range_kernels);
  const GfMark mark = gf_mark (task);
  const GfRect rect = image->rect;
  const GfImage wide = gf_resize_across (task, range->enlarging, change, rect);

  for (int y = rect.y; y < rect.y + rect.height; y++)
    {
      const GfRowPair rows = gf_resize_row_pair (range->enlarging, y);

      for (int c = 0; c < image->channels; c++)
        kernels->confine (gf_row (image, c, y), scale,
                          blended_row (&wide, c, rect.x, rows),
                          range_row (range, c, rect.x, rows), rect.width);
    }
  gf_release (task, mark);
}

GfImage
gf_map_range_harden (GfTask *task, const GfMapRange *range, const GfImage *soft)
{
  const GfRangeKernels *kernels = GF_PICK_KERNELS (gf_range_kernels);
  const GfRect rect = soft->rect;
  const GfImage hard = gf_image_new (task, rect, soft->channels, false);

  for (int y = rect.y; y < rect.y + rect.height; y++)
    {
      const GfRowPair rows = gf_resize_row_pair (range->enlarging, y);

      for (int c = 0; c < soft->channels; c++)
        kernels->harden (gf_row (soft, c, y),
                         range_row (range, c, rect.x, rows),
                         gf_row (&hard, c, y), rect.width);
    }
  return hard;
}
