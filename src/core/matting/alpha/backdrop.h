/* A wall, a sky or a screen: the background as one smooth field of color.
 *
 * With B that color and F the subject's nearby, a pixel's departure
 *
 *   s = (I - B) · (F - B) / |F - B|²
 *
 * is its α, if the field fits and the color lies between the two. That holds in
 * gaps which the mask has closed, and for hair too faint for any palette.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/filter/patches.h"
#include "core/matting/alpha/estimate.h"

enum
{
  /* s = a · I + b. The channel of b comes after those of a. */
  GF_KEY_OFFSET = 3,
  GF_KEY_CHANNELS,
};

typedef struct
{
  GfPatches patches;
  GfImage clutter; /* patches of the mean slope of s, beyond the hair */

  /* These have the overview's extent. */
  GfImage key;       /* a and b */
  GfImage departure; /* s */

  /* How likely it is that the backdrop shows in a pixel which lies inside the
   * outline, so that s tells its α. */
  GfImage gaps;

  /* How likely it lies in a part of the subject that is no hair, such as a
   * cheek. */
  GfImage skin;
} GfBackdrop;

GfBackdrop gf_fit_backdrop (GfTask *task, const GfEstimate *estimate);

/* From 1 where the backdrop is plain to 0 where it is too busy to go by. */
float gf_plainness (float clutter);
