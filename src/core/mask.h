/* Images of one channel that holds shares from 0 to 1.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/coverage.h"
#include "core/image.h"

/* Bounds on some values of a mask. */
typedef struct
{
  float low, high;
} GfRange;

/* Whether a share is neither 0 nor 1. */
static inline bool
gf_is_unknown (float share)
{
  return share > 0 && share < 1;
}

static inline GfRange
gf_range_join (GfRange a, GfRange b)
{
  return (GfRange) { a.low < b.low ? a.low : b.low,
                     a.high > b.high ? a.high : b.high };
}

/* Whether the values are neither all 0 nor all 1. */
static inline bool
gf_is_open (GfRange range)
{
  return range.high > 0 && range.low < 1;
}

/* Puts the first channel through gf_coverage(). */
void gf_clamp_coverage (const GfImage *image);

/* The exact bounds of an image's first channel, which lies in 0..1. */
GfRange gf_image_range (const GfImage *image);

/* The smallest rectangle around the pixels of an image that are above `level`.
 */
GfRect gf_bounds_above (const GfImage *image, float level);
