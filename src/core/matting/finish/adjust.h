/* Changes to a finished matte's edge.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/image.h"

/* They are made in this order. All zeros change nothing. */
typedef struct
{
  double smooth;   /* the size of the bumps to even out, in pixels */
  double feather;  /* the σ of a Gaussian blur, in pixels */
  double shift;    /* from -1, inward, to 1, outward */
  double distance; /* the pixels that a hard edge moves at a shift of 1 */
  double contrast; /* from 0 to 1, which leaves no soft pixel */
} GfAdjustment;

/* A new image; `matte` is spoiled. Within the reach of its border, it is right
 * only where that is the picture's border. */
GfImage gf_adjust_matte (GfTask *task, const GfAdjustment *adjustment,
                         const GfImage *matte);

int gf_adjustment_reach (const GfAdjustment *adjustment);
