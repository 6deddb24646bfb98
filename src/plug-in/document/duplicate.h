/* A drawable's counterpart in a duplicate of its image.
 *
 * The duplicate shares the original's pixels, and nobody sees it. A filter has
 * a mask the size of the canvas, so less than the whole image would not do.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/document/drawable.h"

/* The caller deletes the duplicate's image, in which nothing is selected. */
GimpDrawable *gf_duplicate_new (GimpDrawable *drawable, GError **error);

/* A duplicate forgets the box of the selection in which a live filter was made,
 * so the filter may draw something else there. This goes by thumbnails, and is
 * true if the user has turned those off. */
gboolean gf_duplicate_looks_alike (GimpDrawable *drawable,
                                   GimpDrawable *duplicate);
