/* New layers that take after others. None is in an image's stack yet.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <libgimp/gimp.h>

#include "core/rect.h"

/* A transparent layer in normal mode, which lies at `bounds`. */
GimpLayer *gf_layer_new (GimpImage *image, GfRect bounds, gboolean has_alpha,
                         GError **error);

/* Whether gf_layer_copy() gives the layer as it is seen. */
gboolean gf_layer_is_plain (GimpLayer *layer);

/* Whether GIMP draws it from a linked file or a path, and would draw over any
 * change. */
gboolean gf_layer_is_generated (GimpLayer *layer);

/* NULL if it has no mask, or a disabled one. */
GimpLayerMask *gf_layer_applied_mask (GimpLayer *layer);

/* A visible and unlocked copy. It shares the source's pixels, so those that
 * stay cost nothing. */
GimpLayer *gf_layer_copy (GimpLayer *source, GError **error);

/* Puts `layer` directly above `below`, or on top if that is no layer. */
gboolean gf_layer_insert_above (GimpLayer *layer, GimpDrawable *below);
