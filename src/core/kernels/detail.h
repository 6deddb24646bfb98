/* What is done with a row's detail: the input less its filtered base. A value
 * that is NaN or infinite has no detail.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/isa.h"

typedef struct
{
  /* Replaces the base with base + amount · (input - base). Only what the detail
   * has beyond `threshold` is scaled. */
  void (*boost) (const float *input, float *base, float amount, float threshold,
                 int count);

  /* Moves three channels of the base so that the detail is gray, and as bright
   * as it was. */
  void (*drop_color) (const float *const input[3], float *const base[3],
                      int count);

  /* Replaces the input with input - base + ½. If `steps` is not 0, the base is
   * first moved to where both fit into that many steps from 0 to 1. */
  void (*split) (float *input, float *base, float steps, int count);

  /* The ratio of an ambient photo to a flash photo, in stops. */
  void (*compare) (const float *ambient, const float *flash, float *ratio,
                   int count);

  /* Moves that ratio `amount` of the way to `lighting`, but not where either
   * photo has burned out. */
  void (*relight) (float *ambient, const float *flash, const float *ratio,
                   const float *lighting, float amount, int count);
} GfDetailKernels;

GF_DECLARE_KERNELS (GfDetailKernels, gf_detail_kernels);
