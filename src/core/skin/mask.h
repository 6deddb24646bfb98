/* Where the skin is.
 *
 * It has the color of a face's cheeks, it has no lines, and it joins that face.
 * Lines are what tells lids, lips, brows, hair and the folds that give a face
 * its shape from spots and pores, which have no direction.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/skin/faces.h"

typedef struct
{
  /* In the pixels of the picture that the mask is made from. */
  GfFaces faces;
  float face_width;
  bool is_gray;

  /* NULL, or the skin's color as gf_log_color() gives it. It then counts
   * wherever it is, as the faces' own does if there are none. */
  const float *color;

  /* At 1, colors count as far from the skin's as a face's own lie. */
  float range;
} GfSkinClues;

/* Each has one channel, from 0 to 1. */
typedef struct
{
  GfImage skin;

  /* The part of it that has no folds, and so no shape to lose. */
  GfImage calm;
} GfSkinMasks;

/* `logs` is from gf_log_colors(), and has alpha. */
GfSkinMasks gf_skin_masks (GfTask *task, const GfImage *logs,
                           const GfSkinClues *clues);
