/* Telling where a mask is a finished matte, which solving could only harm.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/overview.h"

/* From 0 for rough to 1 for finished, on a coarse grid over the picture. All
 * zeros stand for a mask that is rough everywhere. */
typedef struct
{
  GfResizing up;
  GfImage shares;
} GfFinish;

GfFinish gf_judge_finish (GfTask *task, const GfOverview *overview,
                          const GfSource *photo, const GfSparse *mask);

/* The share of the mask to keep, for each pixel of `rect` in the band. */
GfImage gf_finished_shares (GfTask *task, const GfFinish *finish, GfRect rect);
