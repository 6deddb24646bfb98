/* Telling hair from a hard edge.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/overview.h"

/* A solution that took the whole outline for hair. */
typedef struct
{
  GfImage alpha;
  GfImage variance; /* of the guess by color, and 0 for a known pixel */
} GfProbe;

/* The channels of a hairiness, each from 0 to 1. */
enum
{
  GF_HAIR,

  /* How wide a band the outline needs: for hair, or for other thin parts. */
  GF_BREADTH,

  GF_HAIR_CHANNELS
};

/* For each pixel, that of the outline near it. `offsets` are signed distances
 * from the outline, positive in the subject. `openness` is the belief's. */
GfImage gf_hairiness (GfTask *task, const GfOverview *overview,
                      const GfImage *offsets, const GfImage *openness,
                      const GfProbe *probe);
