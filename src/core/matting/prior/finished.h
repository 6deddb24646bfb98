/* Telling where a mask is a finished matte, which solving could only harm.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/overview.h"

/* Fills `shares`, which has the overview's extent, with 0 where the mask is
 * rough and 1 where it is finished. Returns the same for the whole mask. */
float gf_judge_finish (GfTask *task, const GfOverview *overview,
                       const GfSource *photo, const GfSparse *mask,
                       const GfImage *shares);
