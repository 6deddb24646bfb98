/* Guided feathering: the method of He, Sun and Tang's paper.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/sparse.h"

/* One pass of the guided filter over the mask. */
GfSparse *gf_feather_mask (GfTask *task, const GfSource *photo,
                           const GfSparse *mask, int radius);
