/* Finding blank areas. The test looks at a window, and its verdict is then
 * spread over that window, so that it reaches the area's edge.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/tone/blank.h"

#include "core/erode.h"
#include "core/filter/mean.h"
#include "core/kernels/scalar.h"

enum
{
  GRAIN_RADIUS = 3,
  FEATURE_RADIUS = 8,
};

/* Means over 7 × 7 pixels keep 1/49 of the variance of white noise. A camera's
 * noise is coarser, and keeps up to this share. */
#define NOISE_LEFT 0.2F

/* In stops²: a variance that shows nothing even where there is no noise. */
#define FAINTEST_FEATURE 0.002F

GfImage
gf_find_featureless (GfTask *task, const GfImage *stops)
{
  const GfRect rect = stops->rect;
  GfImage moments = gf_image_new (task, rect, 3, false);
  const GfImage smoothed = gf_image_channels (&moments, 0, 1);
  const GfImage means = gf_image_new (task, rect, 3, false);
  GfImage featureless = gf_image_new (task, rect, 1, false);

  gf_mean (task, stops, GF_WINDOW_BOX, GRAIN_RADIUS, &smoothed);
  GF_FOR_PIXELS (x, y, rect)
    {
      const float smooth = *gf_pixel (&smoothed, 0, x, y);
      const float grain = *gf_pixel (stops, 0, x, y) - smooth;

      *gf_pixel (&moments, 1, x, y) = smooth * smooth;
      *gf_pixel (&moments, 2, x, y) = grain * grain;
    }
  moments.alpha = featureless.alpha = stops->alpha;
  gf_mean (task, &moments, GF_WINDOW_BOX, FEATURE_RADIUS, &means);

  GF_FOR_PIXELS (x, y, rect)
    {
      const float mean = *gf_pixel (&means, 0, x, y);
      const float variance = *gf_pixel (&means, 1, x, y) - mean * mean;
      const float expected
          = NOISE_LEFT * *gf_pixel (&means, 2, x, y) + FAINTEST_FEATURE;

      *gf_pixel (&featureless, 0, x, y)
          = gf_between (3 - 2 * variance / expected, 0, 1);
    }
  return gf_dilate (task, &featureless, GRAIN_RADIUS + FEATURE_RADIUS + 1);
}
