/* Which colors are the skin's. `logs` and `calm` are as in mask.h.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/skin/mask.h"

/* From 0 to 1 for each pixel. */
GfImage gf_likeness_to_skin (GfTask *task, const GfImage *logs,
                             const GfImage *calm, const GfSkinClues *clues);
