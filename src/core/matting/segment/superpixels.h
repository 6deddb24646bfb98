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
  GfImage sharpness; /* the share of their difference that is right on it */
  GfImage steps;     /* for geodesic.h: what it costs to cross it */
  GfImage edge_cost; /* for min-cut.h: what an outline along it costs */

  float side; /* of a superpixel, in the photo's pixels */

  /* Each pixel's superpixel in a thumbnail, as its place in a plane. */
  GfRect extent, thumbnail;
  int *owners;
} GfSuperpixels;

/* Loops over the pairs of superpixels that touch. */
/* NOLINTBEGIN(bugprone-macro-parentheses): these arguments are declared. */
#define GF_FOR_BORDERS(way, x, y, superpixels)        \
  for (int way = 0; way < GF_WAYS; way++)             \
    GF_FOR_PIXELS (x, y, (superpixels)->borders.rect) \
      if (*gf_pixel (&(superpixels)->borders, way, x, y) > 0)
/* NOLINTEND(bugprone-macro-parentheses) */

GfSuperpixels gf_superpixels (GfTask *task, const GfImage *photo);

/* How far each superpixel's features are from each neighbor's. */
GfImage gf_differences (GfTask *task, const GfSuperpixels *self,
                        const GfImage *features);

/* The mean of such values along the outline of `labels`, or with none along all
 * borders. */
float gf_border_mean (const GfSuperpixels *self, const GfImage *values,
                      const GfImage *labels);

/* From one channel with the photo's rectangle to one with the lattice's, and
 * back. */
GfImage gf_superpixel_means (GfTask *task, const GfSuperpixels *self,
                             const GfImage *pixels);
GfImage gf_superpixel_paint (GfTask *task, const GfSuperpixels *self,
                             const GfImage *values);
