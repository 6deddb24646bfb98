/* The matting Laplacian and the steps of conjugate gradients, on runs of
 * pixels. See core/matting/alpha/laplacian.h.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <stddef.h>

#include "core/isa.h"

/* Work is done for runs of this many pixels of a row, and only for those that
 * have an unknown pixel in reach. */
enum
{
  GF_RUN = 16
};

/* The 3×3 windows around a run's pixels. */
typedef struct
{
  float mean[3][GF_RUN];
  float whitening[6][GF_RUN];
  float share[GF_RUN]; /* 1 / pixels in the window; 0 outside the picture */
} GfWindowRun;

/* A run's part of the linear system. */
typedef struct
{
  float alpha[GF_RUN];
  float residual[GF_RUN];
  float product[GF_RUN];
  float diagonal[GF_RUN]; /* the window's size + the pull towards the prior */
  float scale[GF_RUN];    /* the preconditioner; 0 for a known pixel */
} GfUnknownRun;

/* The planes share one layout, with a border of zeros. A run is named by its
 * offset in them. */
typedef struct
{
  ptrdiff_t stride;
  float *inside; /* 1 in the picture */
  float *color[3];
  float *direction;      /* what the operator is applied to */
  float *coefficient[4]; /* a and b */

  int window_count, unknown_count;
  ptrdiff_t *window_at, *unknown_at;
  GfWindowRun *windows;
  GfUnknownRun *unknowns;
} GfSystem;

typedef struct
{
  /* Fills `windows`. */
  void (*fit) (const GfSystem *system, float epsilon);

  /* Sets `product` to the system's matrix times `direction`, and returns the
   * dot product of the two. */
  double (*multiply) (const GfSystem *system);

  /* Moves `alpha` by `step` along `direction`, updates `residual`, and returns
   * its preconditioned square. */
  double (*advance) (const GfSystem *system, float step);

  /* Sets `direction` to the preconditioned residual + `keep` · `direction`. */
  void (*turn) (const GfSystem *system, float keep);
} GfLaplacianKernels;

GF_DECLARE_KERNELS (GfLaplacianKernels, gf_laplacian_kernels);
