/* GIMP's thumbnails, to look at and to notice edits by.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <libgimp/gimp.h>

/* In sRGB, on checks, and at most `size` pixels a side. May be NULL. */
GdkPixbuf *gf_thumbnail_new (GimpDrawable *drawable, int size);

/* GIMP does not tell a plug-in of edits. This number changes with the place or
 * the thumbnail of the drawable, its mask, the guide, the selection or the
 * Quick Mask. `guide` may be NULL. */
guint gf_fingerprint (GimpDrawable *drawable, GimpDrawable *guide);
