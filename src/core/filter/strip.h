/* The filter on one strip of the picture, on one thread. There are three ways
 * through: direct sums for the smallest windows, running sums for the others,
 * and general sums for all that those two cannot do.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/filter/filter.h"
#include "core/filter/shape.h"

/* What the sums are kept in, and what a and b are solved in. */
typedef enum
{
  GF_IN_DOUBLES,
  GF_IN_FIXED_POINT, /* running sums of integers, solved in floats */
  GF_IN_BYTES,       /* exact running sums of 8-bit pixels, solved in doubles */
  GF_IN_FLOATS,      /* direct and general sums only */
} GfArithmetic;

typedef struct
{
  const GfFilter *filter;
  const GfSource *input, *guide;
  const GfSink *sink;
  GfRect area;

  GfShape shape;
  int models; /* 3 if each channel has its own, and else 1 */
  GfRegularizer regularizer;

  GfArithmetic arithmetic;

  /* The sink takes the means of a and b, and not pixels. */
  bool wants_coefficients;
} GfStrip;

/* The length of a window that is clipped to `start` and `length`, or 0 if its
 * center lies outside. */
static inline int
gf_clipped_length (int center, int radius, int start, int length)
{
  const int last = start + length - 1;

  return center > last ? 0
                       : gf_min (center + radius, last)
                             - gf_max (center - radius, start) + 1;
}

/* Each of these stops at the first pixel that does not suit the arithmetic, and
 * returns how many rows it has written. */

/* Small box windows with no subsampling, in floats, for opaque pixels from 0 to
 * 1. */
int gf_strip_direct_sums (GfTask *task, const GfStrip *strip);

/* Box windows with no subsampling. Without weights, pixels must be opaque. */
int gf_strip_run_sums (GfTask *task, const GfStrip *strip);

/* Any window and subsampling, and in doubles any pixels. The shape must have
 * weights. */
int gf_strip_general_sums (GfTask *task, const GfStrip *strip);
