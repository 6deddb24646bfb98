/* Placing the outline pixel by pixel, near the believed one.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/belief.h"
#include "core/matting/segment/costs.h"

/* What the photo says of an outline, whatever is believed. */
typedef struct
{
  GfImage edges, ink;
} GfOutlineCosts;

GfOutlineCosts gf_outline_costs (GfTask *task, const GfOverview *overview);

/* Each pixel's distance from the outline, positive in the subject. */
GfImage gf_place_outline (GfTask *task, const GfOverview *overview,
                          const GfOutlineCosts *costs, const GfBelief *belief);
