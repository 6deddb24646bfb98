/* What kind of picture a layer holds.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "buffer/buffer.h"

/* All but the first describe the pixels that are mostly opaque. */
typedef struct
{
  gboolean has_transparency;
  gboolean has_color;
  gboolean has_light; /* anything above 50% gray */

  /* Whether most have one of three tones, as in a painted mask and no photo. */
  gboolean is_flat;
} GfContents;

/* Reads the view's extent, on this thread and without the view's lock. */
GfContents gf_contents_of (const GfBufferView *view);
