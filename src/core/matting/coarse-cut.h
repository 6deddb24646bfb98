/* A minimum cut through a wide plain is slow, since its flow has far to go. One
 * on a coarser grid says roughly where it runs.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/segment/min-cut.h"

/* If many pixels are undecided, makes all of them certain that are not near the
 * coarse cut. The images are as for gf_min_cut(). */
void gf_narrow_down_cut (GfTask *task, const GfImage *leaning,
                         const GfImage *ties);
