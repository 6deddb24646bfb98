/* What is known of the superpixels before they are labelled.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/belief.h"
#include "core/matting/segment/superpixels.h"

/* A chance that differs this much from a side disagrees with it. */
#define GF_DISSENT 0.2F

/* The images have the lattice's rectangle. */
typedef struct
{
  GfImage sides;    /* 0 or 1 where that is certain, and else ½ */
  GfImage log_odds; /* for the subject */
  GfImage strokes;  /* -1 under Remove, 1 under Keep, and else 0 */

  /* The unknown superpixels hold a subject, whether or not any is certain. */
  bool encloses;
  bool is_loop; /* and not a box */

  /* Nothing lies around them, so the picture's border stands for the
   * background, as far as it is of one kind. */
  bool is_boundless;
} GfQuestion;

/* Nothing is known. */
GfQuestion gf_question_new (GfTask *task, GfRect lattice);

/* Superpixels that lie mostly within a limit are certain. */
void gf_obey_limits (GfTask *task, const GfSuperpixels *superpixels,
                     const GfBelief *belief, const GfImage *sides);

/* Makes the labels the belief, with slack all along their outline. */
void gf_adopt_labels (GfTask *task, const GfSuperpixels *superpixels,
                      const GfImage *labels, GfBelief *belief);

/* The same for the strokes, and where `changes` says that a superpixel has gone
 * to the background (-1) or the subject (1). Returns how near each pixel is to
 * a change, from 0 to 1. */
GfImage gf_adopt_changes (GfTask *task, const GfSuperpixels *superpixels,
                          const GfImage *labels, const GfImage *changes,
                          const GfBelief *belief);
