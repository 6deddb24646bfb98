/* Images of one channel that holds shares from 0 to 1.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/mask.h"

#include <string.h>

/* Each pixel equals the next, in a comparison that the C library vectorizes. */
static bool
row_is_flat (const float *row, int width)
{
  return memcmp ((const char *) row, (const char *) (row + 1),
                 (width - 1) * sizeof *row)
         == 0;
}

GfRange
gf_image_range (const GfImage *image)
{
  const GfRect rect = image->rect;
  GfRange range = { 1, 0 };

  for (int y = rect.y; y < rect.y + rect.height; y++)
    {
      const float *row = gf_row (image, 0, y);
      const int count = row_is_flat (row, rect.width) ? 1 : rect.width;

      for (int x = 0; x < count; x++)
        {
          const float value = gf_coverage (row[x]);

          range = gf_range_join (range, (GfRange) { value, value });
        }
    }
  return range;
}

void
gf_clamp_coverage (const GfImage *image)
{
  GF_FOR_PIXELS (x, y, image->rect)
    *gf_pixel (image, 0, x, y) = gf_coverage (*gf_pixel (image, 0, x, y));
}

GfRect
gf_bounds_above (const GfImage *image, float level)
{
  GfRect bounds = { 0 };

  GF_FOR_PIXELS (x, y, image->rect)
    if (*gf_pixel (image, 0, x, y) > level)
      bounds = gf_rect_union (bounds, (GfRect) { x, y, 1, 1 });
  return bounds;
}
