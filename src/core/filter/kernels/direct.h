/* The two passes over a pair of rows when windows are so small that each is
 * quickest to add up afresh: first down its columns, and then across them.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/filter/shape.h"
#include "core/isa.h"
#include "core/rows.h"

enum
{
  GF_LARGEST_DIRECT_RADIUS = 2,

  /* Two rows of windows are done at once, since they share all their rows but
   * the first and the last. */
  GF_MOST_DIRECT_ROWS = 2 * GF_LARGEST_DIRECT_RADIUS + 2,

  /* How far vectors may run beyond the end of a row. */
  GF_DIRECT_OVERHANG = 16,
};

/* Two rows of `count` windows. */
typedef struct
{
  GfShape shape;
  GfRegularizer regularizer;
  int radius, count;

  /* Of what the picture's border leaves of each. */
  const float *widths, *inverse_widths;
  float heights[2];

  ptrdiff_t pitch; /* floats from one plane of coefficients to the next */
} GfDirectWindows;

/* The rows that are summed go from the top down, and start a radius before the
 * first window's center. */
typedef struct
{
  /* Finds a and b, and meanwhile fetches what is `ahead`. */
  void (*fit) (const GfDirectWindows *windows, const GfRow *pixels,
               float *const coefficients[2], GfLookahead *ahead);

  /* q = mean (a) · I + mean (b), for the pixels at the windows' centers. */
  void (*apply) (const GfDirectWindows *windows,
                 const float *const *coefficients, const GfRow centers[2],
                 const GfImage *output);
} GfDirectKernels;

GF_DECLARE_KERNELS (GfDirectKernels, gf_direct_kernels);
