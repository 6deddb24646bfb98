/* What is known of the superpixels before they are labelled.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/segment/superpixels.h"

/* The images have the lattice's rectangle. */
typedef struct
{
  GfImage sides;    /* 0 or 1 where that is certain, and else ½ */
  GfImage log_odds; /* for the subject */
  GfImage strokes;  /* -1 under Remove, 1 under Keep, and else 0 */

  /* The answer so far, whose outline is cheap to keep, and the geodesic
   * distance at which each superpixel counts as a source for its side of that.
   */
  GfImage before, source_distances;

  /* The unknown superpixels hold a subject, whether or not any is certain. */
  bool encloses;
  bool is_loop; /* and not a box */

  /* Nothing lies around them, so the picture's border stands for the
   * background, as far as it is of one kind. */
  bool is_boundless;
} GfQuestion;
