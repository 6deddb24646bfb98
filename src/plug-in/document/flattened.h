/* Drawables as the user sees them.
 *
 * A plug-in is sent a drawable's pixels without its live filters. So GIMP is
 * made to apply them to a duplicate.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/document/drawable.h"

/* What to show of a layer. Its opacity and its mode never count. */
typedef enum
{
  GF_SHOW_FILTERS,
  GF_SHOW_FILTERS_AND_MASK,

  /* Its transparency, as coverage: alone, or times its mask. */
  GF_SHOW_ALPHA,
  GF_SHOW_ALPHA_AND_MASK,
} GfShow;

typedef struct
{
  /* What to read: the drawable itself, or its stand-in in `scratch`. */
  GimpDrawable *drawable;
  GimpImage *scratch;

  /* The drawable's own bounds, and all that its filters draw on the canvas.
   * The stand-in covers these, and may be larger. */
  GfRect bounds;

  /* See gf_duplicate_looks_alike(). */
  gboolean misreads_filters;
} GfFlattened;

gboolean gf_flattened_init (GfFlattened *flattened, GimpDrawable *drawable,
                            GfShow show, GError **error);
void gf_flattened_clear (GfFlattened *flattened);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (GfFlattened, gf_flattened_clear)
