/* A rough mask as it is saved: a zlib stream of its rows, with 16 bits of
 * coverage a pixel and the low byte first.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <cairo.h>

#include "buffer/buffer.h"

/* It reads pixels, so the wire must not be held. */
GBytes *gf_rough_mask_pack (const GfBufferView *view, GError **error);

/* The mask that had the extent `then`, moved by `map` into the extent `now`.
 * NULL if the bytes are damaged. */
GeglBuffer *gf_rough_mask_unpack (GBytes *bytes, GfRect then,
                                  const cairo_matrix_t *map, GfRect now);
