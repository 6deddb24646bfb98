/* The small copy of a photo on which its haze is measured. Radii on it are
 * shares of the side of a square with its area.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <math.h>

#include "core/coverage.h"
#include "core/source.h"

/* Keeps the histogram from leaving black out, and divisions finite. */
#define GF_NEAR_BLACK 1e-3F

typedef struct
{
  /* It always has alpha, which is 0 where the photo is empty. */
  GfImage colors;

  /* Each channel's least value in a small patch. */
  GfImage shadows;

  /* From 0 in a sky to 1 where there is texture, and so something to see. */
  GfImage land;

  /* The same as alpha, but about 0 in and around the sun and other lights. */
  GfImage unlit;
} GfThumbnail;

GfThumbnail gf_thumbnail_read (GfTask *task, const GfSource *photo);

int gf_thumbnail_radius (const GfImage *image, double share);

/* Each pixel's least or greatest channel, in units of `unit` unless that is
 * NULL. It shares the image's alpha. */
GfImage gf_least_channel (GfTask *task, const GfImage *image,
                          const float *unit);
GfImage gf_greatest_channel (GfTask *task, const GfImage *image);

/* Of the first channel. Each pixel counts by its value in `weights`. */
float gf_weighted_quantile (GfTask *task, const GfImage *image,
                            const GfImage *weights, double fraction);
