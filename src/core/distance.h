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

/* Each pixel's distance from where `sides` passes `half`, positive above it. */
GfImage gf_signed_distance (GfTask *task, const GfImage *sides, float half);

/* Signed distances, stretched in thin parts and gaps until their middle lies
 * `least` pixels deep. */
GfImage gf_depth_in_parts (GfTask *task, const GfImage *offsets, int least);
