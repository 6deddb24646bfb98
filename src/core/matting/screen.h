/* A blue or green screen, or one of any other strong color.
 *
 * Nobody wears the screen's color. So wherever it shows, the screen shows: in
 * gaps that the mask has closed, and as spill on the subject's edge.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/alpha/estimate.h"

/* `matte` less the screen, if the photo has one, within `reach` of its edge.
 * With `is_limited`, what the outline's limits give to the subject stays. */
const GfSparse *gf_key_out_screen (GfTask *task, const GfEstimate *estimate,
                                   const GfSource *photo, const GfSparse *matte,
                                   int reach, bool is_limited);
