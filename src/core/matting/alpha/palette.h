/* The colors that one side of an edge, the subject or the background, has near
 * a point.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/filter/patches.h"

enum
{
  GF_PALETTE_SIZE = 6
};

typedef struct
{
  float mean[3];
  float covariance[6]; /* as in core/whiten.h */
  float weight;        /* those of a palette add up to 1 */
} GfCluster;

typedef struct
{
  int count;
  GfCluster clusters[GF_PALETTE_SIZE];
} GfPalette;

typedef struct GfSamples GfSamples;

/* Sums up the pixels of `photo`, each by its `weight`, for each patch. */
GfSamples *gf_samples_new (GfTask *task, const GfImage *photo,
                           const GfImage *weight, const GfPatches *patches);

/* Clusters the samples, with the nearest counting most. A gap in the hair still
 * finds a color that shows only far away. With no samples the
 * palette is empty. */
GfPalette gf_palette_near (GfTask *task, const GfSamples *samples, float x,
                           float y);
