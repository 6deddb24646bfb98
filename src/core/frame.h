/* The frame around a photo: a mat, the bars of a letterbox, or spare canvas. It
 * is no part of the scene, so a measurement must leave it out.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/source.h"

/* What lies inside the frame: all of the extent if there is none. A side of a
 * frame is a band of one color that ends in a straight edge. `picture` has
 * perceptual values from 0 to 1, and only its rim is read. */
GfRect gf_inside_frame (GfTask *task, const GfSource *picture);

typedef struct
{
  /* Of the window that must be flat, and of the one that then counts as flat.
   * The second is larger by the pixels that are mixed with their neighbors. */
  int radius, spread;

  float highest; /* a higher value is never flat */
} GfFlatness;

/* Finds a frame of any shape, on a thumbnail of one channel: 1 in areas of one
 * exact value, such as the corners of a photo that was turned. */
GfImage gf_find_flat (GfTask *task, const GfImage *image, GfFlatness flatness);

/* `rect` of `source`, moved to (0, 0). */
const GfSource *gf_cropped_source (GfTask *task, const GfSource *source,
                                   GfRect rect);
