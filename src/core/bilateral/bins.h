/* Sorting pixels into the bins and cells of a bilateral grid.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <math.h>

#include "core/bilateral/kernels/slice.h"

/* The nodes along one side of the picture. Cell i lies between node i and the
 * next. */
typedef struct
{
  double origin; /* where node 0 is */
  double spacing;
} GfNodes;

/* Where a pixel is, in nodes. */
static inline double
gf_node_place (GfNodes nodes, int pixel)
{
  return (pixel - nodes.origin) / nodes.spacing;
}

/* The first of `length` pixels from `start` on that is not before `place`, or
 * their end. */
static inline int
gf_pixel_from (GfNodes nodes, double place, int start, int length)
{
  return gf_clamp ((int) ceil (nodes.origin + place * nodes.spacing), start,
                   start + length);
}

typedef struct
{
  GfNodes across, down;
  GfColorRange range;
} GfBilateralGrid;

/* The colors that round to one center. A bin's number is its place among all
 * that were found. */
typedef struct
{
  uint64_t key;
  int next;  /* in its chain of the hash table, or -1 */
  int share; /* its latest */
  float center[3];
} GfBin;

/* One share for each cell and bin that have a pixel, cell after cell. */
typedef struct
{
  GfRect cells;
  int *starts; /* each cell's first share, and then their total */
  GfShare *shares;
  GfBin *bins;
  int bin_count;
} GfBinned;

/* The colors are finite, and count by their alpha. */
GfBinned gf_bin_colors (GfTask *task, const GfBilateralGrid *grid,
                        const GfImage *colors);
