/* GIMP's drawables as views of buffers.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <libgimp/gimp.h>

#include "buffer/buffer.h"

/* The plug-in has one wire to GIMP. While other threads run, hold this for any
 * call that uses it. The views from here take it by themselves. */
extern GMutex gf_wire_lock;

/* Where a drawable lies on its canvas. */
GfRect gf_drawable_bounds (GimpDrawable *drawable);

/* Of layers only; masks, channels and the selection hold coverage. */
gboolean gf_drawable_has_colors (GimpDrawable *drawable);

/* The layer of a layer mask, and any other drawable itself. */
GimpDrawable *gf_drawable_owner (GimpDrawable *drawable);

/* A drawable that a script has made, but not inserted, is in no image. */
gboolean gf_drawable_is_in (GimpDrawable *drawable, GimpImage *image);

gboolean gf_drawable_has_live_filters (GimpDrawable *drawable);

/* Whether its pixels are locked, or those of its layer or groups. */
gboolean gf_drawable_is_locked (GimpDrawable *drawable);

/* A view that takes over `buffer`, one of the drawable's, for a tool whose
 * extent is `frame` on the canvas. Its format is left to the caller. */
GfBufferView gf_drawable_view (GimpDrawable *drawable, GeglBuffer *buffer,
                               GfRect frame);

/* The format in which a buffer of coverage keeps its values. GIMP labels the
 * channels of 8-bit images as Y′, but uses their values as they are. */
const Babl *gf_coverage_format (GeglBuffer *buffer);

/* A copy of a layer, in a new image, with its live filters applied. */
GimpDrawable *gf_drawable_as_seen (GimpDrawable *layer, GimpImage **scratch);

/* NULL unless the image is in Quick Mask mode. */
GimpDrawable *gf_quick_mask (GimpImage *image);
