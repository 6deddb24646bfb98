/* A mask or a trimap, as a belief.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/belief.h"

/* Of any kind of mask. The drawing's strokes are left out. */
GfBelief gf_believe_mask (GfTask *task, const GfOverview *overview,
                          const GfSource *photo, const GfDrawing *drawing);

/* That of a trimap. */
GfBelief gf_believe_trimap (GfTask *task, const GfOverview *overview,
                            const GfDrawing *drawing);

/* 0 for background, 1 for subject and ½ for all that lies between. */
float gf_trimap_value (float coverage);

/* Whether a radius is too few of the overview's pixels to be enforced there. */
static inline bool
gf_is_small_radius (const GfOverview *overview, int radius)
{
  return (float) radius < 8 * overview->scale;
}
