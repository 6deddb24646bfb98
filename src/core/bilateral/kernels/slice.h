/* From the cells of a bilateral grid to the pixels of one narrow strip.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <stdint.h>

#include "core/image.h"
#include "core/isa.h"

enum
{
  GF_STRIP_WIDTH = 16, /* whole vectors of any width */
  GF_SLICE_ROWS = 8,   /* the most that are sliced at once */

  /* A pixel takes in so many nodes along each axis. One more row is kept,
   * which has only the cells above it yet. */
  GF_TAPS = 5,
  GF_KEPT_ROWS = GF_TAPS + 1,

  /* A key has this many bits for each channel, with black in the middle. */
  GF_KEY_BITS = 21,
  GF_MIDDLE_BIN = 1 << (GF_KEY_BITS - 1),
};

/* What is summed of a bin's pixels. Colors count from the bin's center. */
enum
{
  GF_MASS,
  GF_SQUARES, /* of brightness */
  GF_COLOR,   /* one for each channel */
  GF_MOMENTS = GF_COLOR + 3,
};

/* The pixels that one bin has in one cell, shared out to the cell's corners:
 * the upper two, and then the lower two. */
typedef struct
{
  float corners[GF_MOMENTS][4];
  int bin;
  int column; /* of the cell, counted from the first */
} GfShare;

/* One bin's moments on the latest rows of nodes, blurred across. */
typedef struct
{
  _Alignas (64) float rows[GF_KEPT_ROWS][GF_MOMENTS][GF_STRIP_WIDTH];
  float center[3];
  int bin, last_row;
} GfLayer;

typedef struct
{
  int channels;
  float sigma;
  float sides[3]; /* of a bin */
} GfColorRange;

/* A few rows of a strip, which have the same nearest row of nodes. */
typedef struct
{
  GfImage colors, shifts;
  int rows[GF_TAPS];            /* where layers keep the nodes around them */
  const float (*taps)[GF_TAPS]; /* for each row of pixels */
} GfSlice;

typedef struct
{
  /* Finds the bin of each pixel in row y, and its color's offset there. */
  void (*locate) (const GfColorRange *range, const GfImage *colors, int y,
                  uint64_t *keys, const GfImage *offsets);

  /* Adds shares to two rows of their bins' `layers`. For each column of nodes,
   * `weights` has its weight at the strip's pixels. */
  void (*spread) (const GfShare *shares, int count, GfLayer *const *layers,
                  const float (*weights)[GF_STRIP_WIDTH], int upper, int lower,
                  int channels);

  /* Sets the shifts to the colors minus their filtered values. It writes whole
   * vectors. */
  void (*slice) (const GfColorRange *range, GfLayer *const *layers, int count,
                 const GfSlice *slice);
} GfSliceKernels;

GF_DECLARE_KERNELS (GfSliceKernels, gf_slice_kernels);
