/* Geodesic distances on the lattice.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/segment/geodesic.h"

#include <math.h>
#include <stdlib.h>

static int
compare (const void *a, const void *b)
{
  return (*(const float *) a > *(const float *) b)
         - (*(const float *) a < *(const float *) b);
}

float
gf_quantile (GfTask *task, const GfImage *values, double share)
{
  const GfMark mark = gf_mark (task);
  float *list = gf_alloc_zeros (task, values->plane_stride,
                                values->channels * sizeof *list);
  size_t count = 0;

  for (int c = 0; c < values->channels; c++)
    GF_FOR_PIXELS (x, y, values->rect)
      if (isfinite (*gf_pixel (values, c, x, y)))
        list[count++] = *gf_pixel (values, c, x, y);
  qsort (list, count, sizeof *list, compare);

  const float quantile = list[(size_t) (share * (double) count)];

  gf_release (task, mark);
  return quantile;
}

/* Returns whether it has shortened any distance. */
static bool
relax (const GfImage *steps, const GfImage *distances, int x, int y)
{
  float *here = gf_pixel (distances, 0, x, y);
  bool shortened = false;

  for (int way = 0; way < GF_WAYS; way++)
    {
      const float step = *gf_pixel (steps, way, x, y);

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
gf_geodesic_spread (const GfImage *steps, const GfImage *distances)
{
  const GfRect rect = distances->rect;

  for (bool shortened = true; shortened;)
    {
      shortened = false;
      GF_FOR_PIXELS (x, y, rect)
        shortened |= relax (steps, distances, x, y);
      GF_FOR_PIXELS (x, y, rect)
        shortened |= relax (steps, distances, rect.width - 1 - x,
                            rect.height - 1 - y);
    }
}
