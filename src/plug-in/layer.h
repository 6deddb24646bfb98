/* New layers that take after others. None is in an image's stack yet.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <libgimp/gimp.h>

#include "core/rect.h"

/* A transparent layer in normal mode, which lies at `bounds`. */
GimpLayer *gf_layer_new (GimpImage *image, GfRect bounds, gboolean has_alpha);

/* Whether gf_layer_new_like() gives the source's pixels as they are seen. */
gboolean gf_layer_is_plain (GimpLayer *source);

/* An ordinary, visible and unlocked layer with the source's place, look and
 * mask. It has the source's pixels if the source is plain. */
GimpLayer *gf_layer_new_like (GimpLayer *source);

/* Gives `layer` the source's mode and opacity, and a copy of its mask. */
void gf_layer_copy_look (GimpLayer *source, GimpLayer *layer);

/* Puts `layer` directly above `below`, or on top if that is no layer. */
void gf_layer_insert_above (GimpLayer *layer, GimpDrawable *below);

/* Replaces the pixels of `mask`, whatever is selected. */
void gf_mask_replace (GimpChannel *mask, GimpChannel *with);
