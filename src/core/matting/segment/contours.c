/* Contours between superpixels.
 *
 * Leaves and stripes differ from their neighbors as much as a subject does from
 * its background. But they blend when colors diffuse (Perona and Malik, 1990),
 * and a long outline holds. So a contour is a difference that is left after
 * that. It counts for less where it is gradual, as at the rim of a shadow.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/segment/contours.h"

#include <math.h>

/* Diffusion is halved across this share of the mean difference. */
#define INSULATION 0.22F
#define INERTIA 0.3F
#define ROUNDS 6

/* A strength is log (difference + FAINT) + SHARP · log (sharpness + 0.1), less
 * this share of the mean strength. */
#define FAINT 0.33F
#define SHARP 0.45F
#define USUAL 0.74F

/* A geodesic step is exp (STEP_GROWTH · (strength - 1)). */
#define STEP_GROWTH 0.88F

/* The cost of a side's length of outline where there is no contour, the share
 * of it that is always left, and the strength and slope at which it falls. */
#define EDGE_COST 5.5F
#define LEAST_EDGE_COST 0.11F
#define EDGE_STRENGTH 0.57F
#define EDGE_SLOPE 4.2F

/* Below this strength the cost rises by so much more, since outlines seldom
 * cross a clear sky. */
#define PLAIN (-0.8F)
#define PLAIN_COST 2

/* Superpixels that share less of a side than this do not touch. */
#define LEAST_BORDER 0.2F

static void
sum_neighbors (const GfSuperpixels *self, const GfImage *weights,
               const GfImage *values, const GfImage *sums)
{
  GF_FOR_PIXELS (x, y, sums->rect)
    *gf_pixel (sums, 0, x, y) = INERTIA * *gf_pixel (values, 0, x, y);
  GF_FOR_BORDERS (way, x, y, self)
    {
      const float weight = *gf_pixel (weights, way, x, y);

      *gf_pixel (sums, 0, x, y) += weight * *gf_neighbor (values, way, x, y);
      *gf_neighbor (sums, way, x, y) += weight * *gf_pixel (values, 0, x, y);
    }
}

static GfImage
diffused_colors (GfTask *task, const GfSuperpixels *self)
{
  const GfRect rect = self->colors.rect;
  const GfImage weights = gf_differences (task, self, &self->colors);
  const float half = INSULATION * gf_border_mean (self, &weights, NULL) + FAINT;
  const GfImage colors = gf_image_clone (task, &self->colors);
  const GfImage sums = gf_image_full (task, rect, 1, 1);
  const GfImage totals = gf_image_new (task, rect, 1, false);

  GF_FOR_BORDERS (way, x, y, self)
    {
      float *value = gf_pixel (&weights, way, x, y);

      *value = *gf_pixel (&self->borders, way, x, y)
               / (1 + *value * *value / (half * half));
    }
  sum_neighbors (self, &weights, &sums, &totals);

  for (int i = 0; i < ROUNDS * colors.channels; i++)
    {
      const GfImage plane = gf_image_channels (&colors, i / ROUNDS, 1);

      sum_neighbors (self, &weights, &plane, &sums);
      GF_FOR_PIXELS (x, y, rect)
        *gf_pixel (&plane, 0, x, y)
            = *gf_pixel (&sums, 0, x, y) / *gf_pixel (&totals, 0, x, y);
    }
  return colors;
}

static float
is_below (float strength, float level)
{
  return 1 / (1 + expf (EDGE_SLOPE * (strength - level)));
}

void
gf_find_contours (GfTask *task, const GfSuperpixels *self)
{
  const GfImage colors = diffused_colors (task, self);
  const GfImage strengths = gf_differences (task, self, &colors);

  GF_FOR_BORDERS (way, x, y, self)
    {
      const float sharpness = *gf_pixel (&self->sharpness, way, x, y);
      float *value = gf_pixel (&strengths, way, x, y);

      *value = logf (*value + FAINT)
               + SHARP * logf (fminf (sharpness, 1.5F) + 0.1F);
    }

  const float usual = USUAL * gf_border_mean (self, &strengths, NULL);

  gf_image_fill (&self->steps, INFINITY);
  gf_image_fill (&self->edge_cost, 0);
  GF_FOR_BORDERS (way, x, y, self)
    {
      const float strength = *gf_pixel (&strengths, way, x, y) - usual;
      const float length = *gf_pixel (&self->borders, way, x, y);

      if (length > LEAST_BORDER)
        *gf_pixel (&self->steps, way, x, y)
            = expf (STEP_GROWTH * (strength - 1));
      *gf_pixel (&self->edge_cost, way, x, y)
          = EDGE_COST * length
            * (LEAST_EDGE_COST + is_below (strength, EDGE_STRENGTH)
               + PLAIN_COST * is_below (strength, PLAIN));
    }
}
