/* Sums of Gaussians in a space of place and color.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/isa.h"

enum
{
  /* x, y, and then the guide's channels. */
  GF_FIRST_COLOR_AXIS = 2,
  GF_MAX_AXES = 5,

  /* The most pixels that are summed at once: whole vectors of any width. */
  GF_BATCH_SIZE = 64,
};

/* The axes are scaled so that a distance d has the weight 2^-d². It is 0 from a
 * cutoff in d² on. This is the largest, which is 4.4σ. */
#define GF_LARGEST_CUTOFF 14.0F

/* What one pixel weighs in a cluster: so little that no sum can overflow. */
#define GF_CLUSTER_UNIT 0x1p-24

/* What a pixel sums over the clusters, each with its weight. */
enum
{
  GF_SUM_OF_WEIGHTS,
  GF_SUM_OF_OWN_SHARES, /* of the weight that goes to the pixel's own value */
  GF_SUM_OF_VALUES,     /* one for each channel */
  GF_MAX_SUMS = GF_SUM_OF_VALUES + 3,
};

typedef struct
{
  float center[GF_MAX_AXES];

  /* What d² is multiplied by, in place and in color, and where it ends. */
  float place_sharpness, color_sharpness, cutoff;

  float sums[GF_MAX_SUMS];
} GfPixelCluster;

/* Kernels may read so many clusters beyond a list's end. */
enum
{
  GF_SPARE_CLUSTERS = 16
};

typedef struct
{
  GfPixelCluster *items;
  int count;
} GfClusterList;

typedef struct
{
  float low[GF_MAX_AXES], high[GF_MAX_AXES];
} GfBounds;

typedef struct
{
  int count;
  float places[GF_MAX_AXES][GF_BATCH_SIZE];
  float sums[GF_MAX_SUMS][GF_BATCH_SIZE];
} GfPixelBatch;

typedef struct
{
  /* Adds the clusters that reach into `bounds` to `kept`, which has room for
   * all. */
  void (*select) (GfClusterList clusters, const GfBounds *bounds,
                  GfClusterList *kept);

  /* Sets the batch's sums to those of the clusters, weighted by distance. */
  void (*gather) (GfClusterList clusters, int axes, int channels,
                  GfPixelBatch *batch);
} GfGaussKernels;

GF_DECLARE_KERNELS (GfGaussKernels, gf_gauss_kernels);
