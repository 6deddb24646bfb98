/* What is near though it is pale.
 *
 * Skin and snow have no dark channel even in clear air, so the prior sees a
 * veil on them. But in an upright photo a thing is seldom farther away than
 * what lies above it: a face than its hair, or the ground than the trees on it.
 * Valleys and overhanging branches break that rule, so it bounds the veil only
 * where there is a second sign: the color of skin, or ground that is pale right
 * up to the camera.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/haze/thumbnail.h"

typedef struct
{
  /* The least veil at or above each pixel, and its median in each row. */
  GfImage above;
  float *above_row;

  /* From 0 to 1: how plainly the ground is pale by its own color. */
  float pale_ground;
} GfForeground;

/* `veil` is the dark channel in patches of `radius`, and `nearest` the least
 * veil in the photo. */
GfForeground gf_find_foreground (GfTask *task, const GfThumbnail *thumbnail,
                                 const GfImage *veil, int radius,
                                 float nearest);

/* These lower `veil`: on pale ground to the bound, and on skin to nothing
 * wherever the bound shows that it is near. */
void gf_bound_ground (const GfForeground *foreground, const GfImage *veil);
void gf_bound_skin (const GfForeground *foreground, const GfImage *colors,
                    const float airlight[3], float share, const GfImage *veil);
