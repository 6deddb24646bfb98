/* Distances that grow at edges and hardly at all between them (Bai and Sapiro,
 * 2009). They let a side flow from where it is known until it meets an edge.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/segment/superpixels.h"

/* The usual cost of a step where there is no edge at all. */
#define GF_TOLL 0.24F

/* Lowers each of `distances` to the least sum of another one and the steps from
 * there, each with the `toll` added. Those that start infinite are no sources.
 */
void gf_geodesic_spread (const GfImage *steps, float toll,
                         const GfImage *distances);
