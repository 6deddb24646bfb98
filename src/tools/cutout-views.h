/* A cut-out as sources, in a picture of that `extent` which is `shrink` times
 * smaller than the photo.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/cutout.h"

/* The matte. Only its edge takes time to read. */
const GfSource *gf_cutout_matte (GfTask *task, const GfCutout *cutout,
                                 GfRect extent, int shrink);

/* 1 where α was looked for, and 0 where it was sure. */
const GfSource *gf_cutout_band (GfTask *task, const GfCutout *cutout,
                                GfRect extent, int shrink);
