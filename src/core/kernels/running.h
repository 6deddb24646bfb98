/* The three passes over a row when box means are kept as running sums.
 *
 * Each column has a sum over the window's rows, which gains the row that
 * enters and loses the row that leaves. Along a row, a window's sum gains and
 * loses one column in the same way.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/isa.h"
#include "core/rows.h"
#include "core/shape.h"

/* Planes of column sums, with zeros for a window's width on either side. */
typedef struct
{
  double *sums;
  ptrdiff_t pitch;
} GfColumns;

/* A row of windows over some columns. */
typedef struct
{
  int radius;
  int first; /* the column on which the first window is centered */
  int count;

  /* 1 / width of each clipped window, then zeros; and 1 / height, or 0 for a
   * row outside the picture. */
  const double *inverse_widths;
  double inverse_height;
} GfWindowRow;

/* A row of coefficients that enters the second mean, and the row it ousts. */
typedef struct
{
  float *entering;
  const float *leaving;
  ptrdiff_t pitch;
} GfCoefficientRows;

typedef struct
{
  /* Moves the column sums of the moments down one row. */
  void (*slide) (GfShape shape, GfRow entering, GfRow leaving, int count,
                 GfColumns moments);

  /* Finds a and b for a row of windows, and moves their column sums down one
   * row. `weights` are those of the windows' center pixels. */
  void (*fit) (GfShape shape, GfRegularizer regularizer, GfColumns moments,
               const GfWindowRow *windows, const float *weights,
               const GfCoefficientRows *rows, GfColumns coefficients);

  /* q = mean (a) · I + mean (b), for the pixels of `row` from `first` on. */
  void (*apply) (GfShape shape, GfColumns coefficients,
                 const GfWindowRow *windows, GfRow row, int first,
                 float *output, ptrdiff_t output_pitch);
} GfRunningKernels;

GF_DECLARE_KERNELS (GfRunningKernels, gf_running_kernels);
