/* The connected parts of a mask, by flood fill.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/parts.h"

#include <math.h>

typedef struct
{
  int x, y;
} Place;

GfImage
gf_sum_parts (GfTask *task, const GfImage *sides, const GfImage *values)
{
  const GfRect rect = sides->rect;
  const GfImage sums = gf_image_new (task, rect, 1, false);
  const GfMark mark = gf_mark (task);
  Place *part
      = gf_alloc (task, (size_t) rect.width * rect.height, sizeof *part);

  gf_image_fill (&sums, NAN);
  GF_FOR_PIXELS (x, y, rect)
    {
      const bool side = *gf_pixel (sides, 0, x, y) > 0;
      double sum = 0;
      size_t count = 0;

      /* A part that has only zeros is not worth a flood. */
      if (!isnan (*gf_pixel (&sums, 0, x, y))
          || (values && *gf_pixel (values, 0, x, y) == 0))
        continue;

      part[count++] = (Place) { x, y };
      *gf_pixel (&sums, 0, x, y) = 0;
      for (size_t i = 0; i < count; i++)
        {
          const Place at = part[i];
          const GfRect around
              = gf_rect_grow ((GfRect) { at.x, at.y, 1, 1 }, 1, rect);

          sum += values ? *gf_pixel (values, 0, at.x, at.y) : 1;
          GF_FOR_PIXELS (u, v, around)
            if (isnan (*gf_pixel (&sums, 0, u, v))
                && (*gf_pixel (sides, 0, u, v) > 0) == side)
              {
                part[count++] = (Place) { u, v };
                *gf_pixel (&sums, 0, u, v) = 0;
              }
        }

      for (size_t i = 0; i < count; i++)
        *gf_pixel (&sums, 0, part[i].x, part[i].y) = (float) sum;
    }
  GF_FOR_PIXELS (x, y, rect)
    if (isnan (*gf_pixel (&sums, 0, x, y)))
      *gf_pixel (&sums, 0, x, y) = 0;
  gf_release (task, mark);
  return sums;
}
