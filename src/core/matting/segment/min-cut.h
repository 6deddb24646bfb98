/* The cheapest way to give each pixel to the subject or to the background.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/image.h"

/* The channels of an edge cost: what it costs to part a pixel from the neighbor
 * that lies this way. */
enum
{
  GF_RIGHT,
  GF_DOWN_RIGHT,
  GF_DOWN,
  GF_DOWN_LEFT,
  GF_WAYS
};

static inline int
gf_way_dx (int way)
{
  return way == GF_DOWN ? 0 : way == GF_DOWN_LEFT ? -1 : 1;
}

static inline int
gf_way_dy (int way)
{
  return way != GF_RIGHT;
}

static inline float *
gf_neighbor (const GfImage *image, int way, int x, int y)
{
  return gf_pixel (image, 0, x + gf_way_dx (way), y + gf_way_dy (way));
}

/* The pixels of `rect` whose neighbor lies in it too. */
static inline GfRect
gf_with_neighbor (GfRect rect, int way)
{
  return gf_rect_intersect (rect, (GfRect) { rect.x - gf_way_dx (way),
                                             rect.y - gf_way_dy (way),
                                             rect.width, rect.height });
}

/* A data cost of this size, or more, is certain. */
#define GF_CERTAIN 1000.0F

/* Sets `sides` to 1 for the subject and 0 for the background, so that the sum
 * of the costs is least. A pixel's data cost is how much more it costs as
 * background than as subject. Costs count in steps of 1/256, and an even case
 * goes to the background. The images have one rectangle. */
void gf_min_cut (GfTask *task, const GfImage *data_cost,
                 const GfImage *edge_cost, const GfImage *sides);
