/* Parts of a mask that are too thin for the overview to see.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/prior/thin.h"

#include <math.h>

#include "core/erode.h"

enum
{
  LENGTH = 6, /* of the shortest part, in radii */
  DIRECTIONS = 64,
};

#define FULL_TURN 6.2831853F

/* Whether `thin` goes on for that length from a pixel, in some direction. */
static bool
runs_on (const GfImage *thin, int x, int y, int length)
{
  for (int way = 0; way < DIRECTIONS; way++)
    {
      const float across = cosf (FULL_TURN / DIRECTIONS * (float) way);
      const float down = sinf (FULL_TURN / DIRECTIONS * (float) way);
      int step = 1;

      for (; step <= length; step++)
        {
          const GfRect next = { x + (int) lroundf (across * (float) step),
                                y + (int) lroundf (down * (float) step), 1, 1 };

          if (!gf_rect_lies_inside (next, thin->rect)
              || *gf_pixel (thin, 0, next.x, next.y) == 0)
            break;
        }
      if (step > length)
        return true;
    }
  return false;
}

void
gf_keep_thin_parts (GfTask *task, const GfSparse *mask, int radius,
                    const GfImage *matte)
{
  if (!gf_is_open (gf_sparse_range (mask, matte->rect, 0)))
    return;

  const GfRect rect = gf_rect_grow (matte->rect, (LENGTH + 2) * radius + 1,
                                    mask->source.extent);
  const GfImage drawn = gf_read (task, &mask->source, rect);
  const GfImage cores = gf_erode (task, &drawn, radius);
  const GfImage thin = gf_dilate (task, &cores, radius);

  GF_FOR_PIXELS (x, y, rect)
    *gf_pixel (&thin, 0, x, y)
        = *gf_pixel (&drawn, 0, x, y) - *gf_pixel (&thin, 0, x, y) > 0.5F;

  /* A pixel to either side allows for steps and for bends. */
  const GfImage track = gf_dilate (task, &thin, 1);

  GF_FOR_PIXELS (x, y, matte->rect)
    if (*gf_pixel (&thin, 0, x, y) > 0
        && *gf_pixel (matte, 0, x, y) < *gf_pixel (&drawn, 0, x, y)
        && runs_on (&track, x, y, LENGTH * radius))
      *gf_pixel (matte, 0, x, y) = *gf_pixel (&drawn, 0, x, y);
}
