/* Exact Euclidean distances.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/image.h"

/* Each pixel's distance to the nearest one of `mask` whose value lies from
 * `low` to `high`. If there is none, it is more than the image's diagonal. */
GfImage gf_distance_to (GfTask *task, const GfImage *mask, float low,
                        float high);
