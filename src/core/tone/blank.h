/* Areas that show nothing, and so must not set a scene's exposure.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/image.h"

/* Takes a thumbnail in stops, with alpha, and returns an image that is 1 where
 * it has nothing but noise, and 0 elsewhere. */
GfImage gf_find_featureless (GfTask *task, const GfImage *stops);
