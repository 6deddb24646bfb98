/* α for an overview, around an outline that has been placed. Each pixel's color
 * gives a guess, which is made to agree with its neighbors. The band in which
 * that happens is narrow on a hard edge and wide in hair.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/alpha/backdrop.h"
#include "core/matting/alpha/odds.h"
#include "core/matting/prior/drawing.h"

/* The images have the overview's extent. */
typedef struct
{
  GfEdgeSurvey edge; /* with the final α */
  GfImage depths;    /* its offsets, as gf_depth_in_parts() gives them */
  GfImage odds;
  GfImage strands; /* their key; no data if there are none */
} GfEstimate;

/* `offsets` are signed distances from the outline, positive in the subject. */
GfEstimate gf_estimate (GfTask *task, const GfOverview *overview,
                        const GfBelief *belief, const GfImage *offsets,
                        GfEdgeKind kind);
