/* From the overview's α to the matte at full size.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/alpha/estimate.h"

const GfSparse *gf_full_size_matte (GfTask *task, const GfEstimate *estimate,
                                    const GfSource *photo,
                                    const GfDrawing *drawing);
