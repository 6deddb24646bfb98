/* Geodesic distances on the lattice.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/segment/geodesic.h"

#include <math.h>
#include <stdlib.h>

#include "core/coverage.h"

/* The share of steps that are texture, and what any step costs. */
#define USUAL_SHARE 0.5
#define LEAST_STEP 0.35F

/* A step counts by its sharpness, from nothing to in full. So a side flows
 * through shadows and through what is out of focus. */
#define GRADUAL 0.1F
#define SHARP 0.7F

/* Superpixels that share less of a side than this do not touch. */
#define LEAST_BORDER 0.2F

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

GfImage
gf_geodesic_steps (GfTask *task, const GfSuperpixels *superpixels)
{
  const GfImage steps
      = gf_image_new (task, superpixels->steps.rect, GF_WAYS, false);

  for (int way = 0; way < GF_WAYS; way++)
    GF_FOR_PIXELS (x, y, steps.rect)
      *gf_pixel (&steps, way, x, y)
          = *gf_pixel (&superpixels->borders, way, x, y) > LEAST_BORDER
                ? *gf_pixel (&superpixels->steps, way, x, y)
                      * gf_ramp (*gf_pixel (&superpixels->sharpness, way, x, y),
                                 GRADUAL, SHARP)
                : INFINITY;

  const float usual = gf_quantile (task, &steps, USUAL_SHARE);

  for (int way = 0; way < GF_WAYS; way++)
    GF_FOR_PIXELS (x, y, steps.rect)
      *gf_pixel (&steps, way, x, y)
          = fmaxf (*gf_pixel (&steps, way, x, y) - usual, 0)
            + LEAST_STEP * (way % 2 ? 1.4142F : 1);
  return steps;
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

      float *there
          = gf_pixel (distances, 0, x + gf_way_dx (way), y + gf_way_dy (way));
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
