/* The user's brush strokes: as one sparse channel, and as a belief.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/belief.h"

/* The channel's values. */
#define GF_HINT_NONE 0.0F
#define GF_HINT_REMOVE 0.25F
#define GF_HINT_HAIR 0.5F
#define GF_HINT_KEEP 1.0F

/* Reads `strokes` again in the tiles that `rect` touches. They have one channel
 * and may have alpha. Where they are at least half opaque, white is Keep, black
 * is Remove and the rest is Hair. */
void gf_hints_update (GfTask *task, GfSparse *hints, const GfSource *strokes,
                      GfRect rect);

/* Whether any pixel has that hint. */
bool gf_has_hint (const GfSparse *hints, float hint);

/* Keep and Remove pin the pixels under them. Under Hair the edge is open, and
 * the mask counts for nothing. */
void gf_believe_hints (GfTask *task, const GfOverview *overview,
                       const GfSparse *hints, const GfBelief *belief);

/* From the shares that a brush covers of some cells, 1 in those that it counts
 * for. These are covered at least half as much as any beside them, so a wide
 * stroke keeps its size and a thin one is not lost. */
void gf_round_stroke (GfTask *task, const GfImage *shares);
