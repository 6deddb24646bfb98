/* About 3,000 patches of like color that stop at edges: SLIC (Achanta and
 * others, 2012).
 *
 * Each pixel chooses among the four seeds around it. So a superpixel touches
 * only the eight that surround its seed, and all of them together are a small
 * image, the lattice, which is cut as any other.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/segment/min-cut.h"

enum
{
  /* CIELAB, with less weight on lightness, and then the texture. */
  GF_SUPERPIXEL_FEATURES = 4
};

typedef struct
{
  /* These have the lattice's rectangle. */
  GfImage colors;    /* those features */
  GfImage sizes;     /* 1 on average */
  GfImage borders;   /* the length shared with each neighbor, in sides */
  GfImage steps;     /* the difference in color to each neighbor */
  GfImage sharpness; /* the share of that which lies right on the border */

  float side; /* of a superpixel, in the photo's pixels */

  /* Each pixel's superpixel in a thumbnail, as its place in a plane. */
  GfRect extent, thumbnail;
  int *owners;
} GfSuperpixels;

GfSuperpixels gf_superpixels (GfTask *task, const GfImage *photo);

/* From one channel with the photo's rectangle to one with the lattice's, and
 * back. */
GfImage gf_superpixel_means (GfTask *task, const GfSuperpixels *self,
                             const GfImage *pixels);
GfImage gf_superpixel_paint (GfTask *task, const GfSuperpixels *self,
                             const GfImage *values);
