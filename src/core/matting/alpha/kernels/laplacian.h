/* The matting Laplacian on runs of pixels. See core/matting/alpha/laplacian.h.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/image.h"
#include "core/isa.h"

enum
{
  GF_RUN = 16
};

/* The channels of a system's planes, which have a border of zeros. */
enum
{
  GF_INSIDE, /* 1 in the picture */
  GF_COLOR,
  GF_DIRECTION = GF_COLOR + 3, /* what the operator is applied to */
  GF_COEFFICIENT,              /* a and b */
  GF_SYSTEM_PLANES = GF_COEFFICIENT + 4,
};

/* Pixels of a row, of which some are unknown or next to one that is. */
typedef struct
{
  int x, y;

  /* Of the 3×3 windows around them. */
  float mean[3][GF_RUN];
  float whitening[6][GF_RUN];
  float share[GF_RUN]; /* 1 / pixels in the window; 0 outside the picture */

  float diagonal[GF_RUN]; /* the window's size + the pull towards the prior */
  float scale[GF_RUN];    /* the preconditioner; 0 for a known pixel */
  float alpha[GF_RUN], residual[GF_RUN], product[GF_RUN];
} GfRun;

typedef struct
{
  GfImage planes;
  GfRun *runs;
  int count;
} GfSystem;

typedef struct
{
  /* Describes the windows, and adds their sizes to `diagonal`. */
  void (*fit) (const GfSystem *system, float epsilon);

  /* Sets `product` to the system's matrix times the direction, and returns the
   * dot product of the two. */
  double (*multiply) (const GfSystem *system);
} GfLaplacianKernels;

GF_DECLARE_KERNELS (GfLaplacianKernels, gf_laplacian_kernels);
