/* Window means of whole images, in time that hardly depends on the radius.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/filter/filter.h"

/* Fills `output`, whose rectangle lies inside the input's, with the mean of
 * each of the input's channels over a window that is clipped at the input's
 * border. Pixels must be finite, and count by the input's alpha; a window with
 * no weight gives 0. `radius` need not be whole. Runs on the calling thread. */
void gf_mean (GfTask *task, const GfImage *input, GfWindow window,
              double radius, const GfImage *output);

/* The same as a new image with the input's rectangle. Pixels count by `weight`
 * instead, unless that is NULL. It has the input's rectangle and stride. */
GfImage gf_means (GfTask *task, const GfImage *input, const GfImage *weight,
                  GfWindow window, double radius);
