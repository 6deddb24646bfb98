/* A coarse grid over an image, for what changes slowly.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/filter/mean.h"
#include "core/resize.h"

typedef struct
{
  GfResizing up; /* from patches to pixels */
  GfRect rect;
  int side;
} GfPatches;

GfPatches gf_patches (GfRect extent, int side);

/* A pixel's patch in the first channel of `image`, which has their rectangle.
 */
static inline float *
gf_patch_of (const GfPatches *patches, const GfImage *image, int x, int y)
{
  const GfRect from = patches->up.from;
  const GfRect to = patches->up.to;

  return gf_pixel (image, 0, (int) ((x + 0.5) * from.width / to.width),
                   (int) ((y + 0.5) * from.height / to.height));
}

/* The pixels whose middles lie in a patch, in an image of that extent. */
GfRect gf_patch_pixels (const GfPatches *patches, GfRect extent, GfRect patch);

/* Each patch's mean of `image`, whose pixels count by `weight`, or all alike if
 * that is NULL. The result's alpha is the weight that the patch has. */
GfImage gf_patch_means (GfTask *task, const GfPatches *patches,
                        const GfImage *image, const GfImage *weight);

/* Gaussian means of patches, which count by their alpha. σ is in pixels. */
GfImage gf_blur_patches (GfTask *task, const GfPatches *patches,
                         const GfImage *means, float sigma);

/* The same, but where a window has little weight ever wider ones fill in. */
GfImage gf_fill_in_patches (GfTask *task, const GfPatches *patches,
                            const GfImage *means, float sigma);

/* From patches back to pixels. */
GfImage gf_enlarge_patches (GfTask *task, const GfPatches *patches,
                            const GfImage *means);
