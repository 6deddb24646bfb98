/* Window means of a stream of rows, for any window and any finite values.
 *
 * A window is one box, or several in a row for a Gaussian. A box's two end
 * pixels may count for less than 1, which gives it any width or variance
 * (Gwosdek and others, "Theoretical foundations of Gaussian convolution by
 * extended box filtering", 2011). A Gaussian that is only a few pixels wide is
 * quicker to sum directly.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/filter/filter.h"
#include "core/filter/kernels/boxes.h"

/* Less weight than this in a window may be nothing but rounding error. */
#define GF_LEAST_MEAN_WEIGHT 1e-12

enum
{
  GF_MAX_PASSES = 4
};

typedef struct
{
  GfBox box;
  int passes;

  /* If not 0, the one pass is a Gaussian that ends at the box's radius. */
  double variance;
} GfCascade;

/* The window of `radius` pixels, on a grid of cells that are `cell` wide. */
GfCascade gf_cascade (GfWindow window, double radius, int cell);

/* A Gaussian as its samples, whose cost grows with its width. */
GfCascade gf_sampled_gaussian (double variance);

static inline int
gf_cascade_reach (GfCascade cascade)
{
  return cascade.passes * cascade.box.radius;
}

/* Planes of doubles, or of floats. Vectors may run over a plane's end. */
typedef struct
{
  union
  {
    double *data;
    char *bytes;
  };
  ptrdiff_t pitch; /* values from one plane to the next */
  ptrdiff_t size;  /* of a value */
} GfPlanes;

/* Zeros, as values of `size` bytes. */
GfPlanes gf_planes_of_size (GfTask *task, int planes, int width, size_t size);

static inline void *
gf_plane_at (GfPlanes planes, int plane, ptrdiff_t x)
{
  return planes.bytes + (plane * planes.pitch + x) * planes.size;
}

/* Takes the rows of `from`, with zeros all around it, and gives the means
 * around the pixels of `to`. Those are means over whole windows: divide by the
 * mean of a plane of weights to clip them. */
typedef struct
{
  GfRect from, to;
  int planes;
  GfCascade across, down;
  int next; /* the row that the stream takes next */

  GfPlanes input; /* the caller puts that row here, if it lies in `from` */
  GfPlanes means;

  const GfBoxKernels *kernels;
  GfPlanes spare;
  GfPlanes rings[GF_MAX_PASSES], heads[GF_MAX_PASSES];
  double *taps;       /* of a sampled Gaussian */
  const void **lines; /* that it is summing */
} GfMeanStream;

/* In doubles. `from` lies within the cascade's reach of `to`. */
GfMeanStream gf_mean_stream (GfTask *task, GfCascade cascade, int planes,
                             GfRect from, GfRect to);

/* The same in the values that `kernels` take. */
GfMeanStream gf_mean_stream_with (GfTask *task, const GfBoxKernels *kernels,
                                  GfCascade cascade, int planes, GfRect from,
                                  GfRect to);

/* Whether `input` must be filled before the next gf_mean_stream_push(). */
bool gf_mean_stream_needs_input (const GfMeanStream *stream);

/* Whether `means` has yet to reach row y. */
bool gf_mean_stream_is_before (const GfMeanStream *stream, int y);

void gf_mean_stream_push (GfMeanStream *stream);
