/* Parts of a face and of what is around it.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <math.h>

#include "core/skin/faces.h"

/* An ellipse, in the units of gf_face_spot(). */
typedef struct
{
  float across, down, half_width, half_height;
} GfOval;

/* The square of a pixel's distance from the oval's middle: 1 on its rim. */
static inline float
gf_place_in (GfOval oval, const GfFace *face, int x, int y)
{
  const GfSpot middle = gf_face_spot (face, oval.across, oval.down);
  const GfSpot d = face->down;
  const float dx = (float) x + 0.5F - middle.x;
  const float dy = (float) y + 0.5F - middle.y;
  const float unit = d.x * d.x + d.y * d.y;
  const float across = (dx * d.y - dy * d.x) / (unit * oval.half_width);
  const float down = (dx * d.x + dy * d.y) / (unit * oval.half_height);

  return across * across + down * down;
}

/* A square that holds the head. */
static inline GfRect
gf_around_face (const GfFace *face, GfRect bounds)
{
  const GfRect middle = { (int) face->middle.x, (int) face->middle.y, 1, 1 };

  return gf_rect_grow (
      middle, (int) (3 * hypotf (face->down.x, face->down.y)) + 1, bounds);
}
