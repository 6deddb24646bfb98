/* The cheapest way to give each pixel to the subject or to the background.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/image.h"

/* The channels of `ties`: what it costs to part a pixel from the neighbor that
 * lies this way. */
enum
{
  GF_RIGHT,
  GF_DOWN_RIGHT,
  GF_DOWN,
  GF_DOWN_LEFT,
  GF_TIES
};

static inline int
gf_tie_dx (int tie)
{
  return tie == GF_DOWN ? 0 : tie == GF_DOWN_LEFT ? -1 : 1;
}

static inline int
gf_tie_dy (int tie)
{
  return tie != GF_RIGHT;
}

/* A leaning of this size, or more, is certain. */
#define GF_CERTAIN 1000.0F

/* Sets `sides` to 1 for the subject and 0 for the background, so that the sum
 * of the ties that are cut and of the leanings that are overruled is least. A
 * positive leaning is to the subject. Costs count in steps of 1/256, and an
 * even case goes to the background. The images have one rectangle. */
void gf_min_cut (GfTask *task, const GfImage *leaning, const GfImage *ties,
                 const GfImage *sides);
