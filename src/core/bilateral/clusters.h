/* Merging the pixels that are close in both place and color.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/bilateral/kernels/gauss.h"
#include "core/image.h"

/* The space of place and color, and the boxes that it is divided into. */
typedef struct
{
  GfRect extent;
  int cell;        /* the most pixels on a box's side */
  float guide_bin; /* its side in each of the guide's channels */
  float input_bin; /* the same for the input's, or 0 if it is the guide */

  /* From pixels and from the guide's values to the axes of kernels/gauss.h. */
  float place_scale, color_scale;

  float cutoff; /* in d², for a cluster that fills its cell */
} GfClusterSpace;

/* One cluster for each box that holds a pixel, cell after cell. */
typedef struct
{
  const GfClusterSpace *space;
  GfRect cells;
  int *starts; /* each cell's first cluster, and then their total */
  GfPixelCluster *items;
} GfClusters;

/* The pixels of all the cells that `rect` touches. */
GfRect gf_cluster_whole_cells (const GfClusterSpace *space, GfRect rect);

/* Both images hold the same whole cells, with finite values. Pixels count by
 * the input's alpha. */
GfClusters gf_clusters_new (GfTask *task, const GfClusterSpace *space,
                            const GfImage *input, const GfImage *guide);

/* How far a cluster's center can be from a pixel that it changes. */
int gf_cluster_reach (const GfClusterSpace *space);

/* The clusters that reach into `bounds`, whose pixels lie in `rect`. */
GfClusterList gf_clusters_near (GfTask *task, const GfClusters *clusters,
                                const GfBounds *bounds, GfRect rect);
