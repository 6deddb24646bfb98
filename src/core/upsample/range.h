/* The range of the small pixels around each large one. Staying inside it leaves
 * no ringing, and keeps flat areas free of the guide's texture.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/resize.h"

typedef struct
{
  const GfResizing *enlarging;

  /* Enlarged across only. The rest is done as each row is used. */
  GfImage low, high;

  /* How far the true mean of each cell may lie from its value. A map that was
   * drawn hard, or picked from a larger one, has only two values around a step.
   * A cell there says no more than which side has most of it. */
  GfImage slack;
} GfMapRange;

/* For the large pixels of `rect`. `small` holds one more pixel on each side
 * than those are made from. */
GfMapRange gf_map_range (GfTask *task, const GfResizing *enlarging,
                         const GfImage *small, GfRect rect);

/* Adds `scale` times the enlarged `change` to a large image, as far as the
 * range allows. */
void gf_map_range_confine (GfTask *task, const GfMapRange *range,
                           const GfImage *image, float scale,
                           const GfImage *change);

/* A large image with its steps made as hard as the range allows. */
GfImage gf_map_range_harden (GfTask *task, const GfMapRange *range,
                             const GfImage *soft);
