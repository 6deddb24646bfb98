/* Geodesic distances on the lattice.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/segment/geodesic.h"

#include <math.h>

/* Returns whether it has shortened any distance. */
static bool
relax (const GfImage *steps, float toll, const GfImage *distances, int x, int y)
{
  float *here = gf_pixel (distances, 0, x, y);
  bool shortened = false;

  for (int way = 0; way < GF_WAYS; way++)
    {
      const float step = *gf_pixel (steps, way, x, y) + toll;

      /* A step off the lattice is infinite. */
      if (isinf (step))
        continue;

      float *there = gf_neighbor (distances, way, x, y);
      float *farther = *here > *there ? here : there;
      const float through = (*here > *there ? *there : *here) + step;

      if (through < *farther)
        {
          *farther = through;
          shortened = true;
        }
    }
  return shortened;
}

void
gf_geodesic_spread (const GfImage *steps, float toll, const GfImage *distances)
{
  const GfRect rect = distances->rect;

  for (bool shortened = true; shortened;)
    {
      shortened = false;
      GF_FOR_PIXELS (x, y, rect)
        shortened |= relax (steps, toll, distances, x, y);
      GF_FOR_PIXELS (x, y, rect)
        shortened |= relax (steps, toll, distances, rect.width - 1 - x,
                            rect.height - 1 - y);
    }
}
