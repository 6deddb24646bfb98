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

/* Returns `succeeded`. If that is false, it sets the error from libgimp's last
 * call, so no other call may come between. */
gboolean gf_check (gboolean succeeded, GError **error);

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

/* The same for the drawable's pixels. Coverage is given its format. */
gboolean gf_drawable_open (GimpDrawable *drawable, GfRect frame,
                           GfBufferView *view, GError **error);

/* The format in which a buffer of coverage keeps its values. GIMP labels the
 * channels of 8-bit images as Y′, but uses their values as they are. */
const Babl *gf_coverage_format (GeglBuffer *buffer);

/* With alpha and live filters, in at most `size` pixels a side. May be NULL. */
GdkPixbuf *gf_drawable_thumbnail (GimpDrawable *drawable, int size);

/* The layers of a group, or the image's top ones if `group` is NULL. */
GimpItem **gf_layers_in (GimpImage *image, GimpItem *group);

/* Empty if nothing is selected. */
GfRect gf_selection_bounds (GimpImage *image);

/* NULL unless the image is in Quick Mask mode. */
GimpDrawable *gf_quick_mask (GimpImage *image);
