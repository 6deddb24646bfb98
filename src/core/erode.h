/* The least and the greatest value in a square around each pixel.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/image.h"

/* Each returns a new image with the input's alpha. Windows are clipped
 * at the border. Transparent pixels take no part, and come out as 0. The time
 * grows with the radius's logarithm. */
GfImage gf_erode (GfTask *task, const GfImage *input, int radius);
GfImage gf_dilate (GfTask *task, const GfImage *input, int radius);

/* One after the other: the image without its narrow peaks, or its narrow dips.
 */
GfImage gf_opening (GfTask *task, const GfImage *input, int radius);
GfImage gf_closing (GfTask *task, const GfImage *input, int radius);
