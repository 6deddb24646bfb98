/* A quick first answer after a stroke: the last one, amended in the overview.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/belief.h"

typedef struct
{
  GfImage alpha;
  GfImage sides, openness; /* what was believed then */
} GfSketch;

GfSketch gf_sketch_new (GfTask *task, const GfOverview *overview);

/* Starts again from a final answer. */
void gf_sketch_reset (GfTask *task, const GfSketch *sketch,
                      const GfOverview *overview, const GfBelief *belief,
                      const GfSparse *matte);

/* Returns a rectangle of the picture around what has changed. */
GfRect gf_sketch_amend (GfTask *task, const GfSketch *sketch,
                        const GfOverview *overview, const GfBelief *belief);
