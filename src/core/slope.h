/* Differences between a pixel and its neighbors, or its twin in another image.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <math.h>

#include "core/image.h"

/* How to step from a pixel to those `distance` away, but not off the image. */
typedef struct
{
  ptrdiff_t left, right, up, down;
} GfSteps;

/* The two ends of a line through the pixel, in each of four directions. */
#define GF_LINES_THROUGH(to)                             \
  {                                                      \
    { (to).left, (to).right }, { (to).up, (to).down },   \
        { (to).left + (to).up, (to).right + (to).down }, \
    {                                                    \
      (to).left + (to).down, (to).right + (to).up        \
    }                                                    \
  }

static inline GfSteps
gf_steps_at (const GfImage *image, int x, int y, int distance)
{
  const GfRect box
      = gf_rect_grow ((GfRect) { x, y, 1, 1 }, distance, image->rect);

  return (GfSteps) { box.x - x, box.x + box.width - 1 - x,
                     (box.y - y) * image->stride,
                     (box.y + box.height - 1 - y) * image->stride };
}

/* The length of the gradient, over all channels. */
static inline float
gf_slope_at (const GfImage *image, int x, int y)
{
  const GfSteps to = gf_steps_at (image, x, y, 1);
  float sum = 0;

  for (int c = 0; c < image->channels; c++)
    {
      const float *p = gf_pixel (image, c, x, y);
      const float across = p[to.right] - p[to.left];
      const float down = p[to.down] - p[to.up];

      sum += across * across + down * down;
    }
  return sqrtf (sum) / 2;
}

/* The largest difference in any channel to a pixel beside it. A thin line has
 * no slope along its middle, but it has a step. */
static inline float
gf_step_at (const GfImage *image, int x, int y)
{
  const GfSteps to = gf_steps_at (image, x, y, 1);
  const ptrdiff_t beside[] = { to.left, to.right, to.up, to.down };
  float most = 0;

  for (int c = 0; c < image->channels; c++)
    for (int i = 0; i < 4; i++)
      {
        const float *p = gf_pixel (image, c, x, y);

        most = fabsf (p[beside[i]] - *p) > most ? fabsf (p[beside[i]] - *p)
                                                : most;
      }
  return most;
}

/* The distance between the colors of two images. */
static inline float
gf_difference_at (const GfImage *a, const GfImage *b, int x, int y)
{
  float sum = 0;

  for (int c = 0; c < a->channels; c++)
    {
      const float apart = *gf_pixel (a, c, x, y) - *gf_pixel (b, c, x, y);

      sum += apart * apart;
    }
  return sqrtf (sum);
}
