/* Haze, by the dark channel prior (He, Sun and Tang, CVPR 2009).
 *
 * A hazy picture I mixes the scene J with the airlight A:
 *
 *   I = t J + (1 - t) A
 *
 * where the transmission t falls with distance. Nearly every patch of a clear
 * scene has a pixel that is dark in some channel, so the least value of I / A
 * in a patch estimates the veil, 1 - t. The guided filter fits that estimate to
 * the picture's edges.
 *
 * All of this is found on a thumbnail of a fixed size, so it does not depend
 * on the picture's. The filter's coefficients carry it to the full size.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/source.h"

typedef struct
{
  /* The picture as it was measured, and the part of it inside any frame. */
  GfRect extent, photo;

  float airlight[3];

  /* The share of the veil that is taken for haze: 1 if the photo is plainly
   * hazy, and about a third if it seems clear. */
  float certainty;

  /* The value that nearly the whole photo lies below, but for its lights. */
  float white;

  /* The means of a and b, as gf_filter_coefficients() lays them out: for the
   * veil, for the part of it that is safe to lift, and for each channel with
   * its flat areas smoothed. */
  GfImage veil, lifted, smooth;

  /* A tiny copy of the photo and of the veil to lift, to try exposures on. */
  GfImage sample, sample_veil;
} GfHaze;

typedef struct
{
  /* From 0 to 1 removes haze, and down to -1 adds it. */
  double strength;

  /* At 1 the photo's mean stays as it was, and at 0 it falls. */
  double kept_brightness;
} GfDehazing;

/* `picture` has 1 or 3 channels. For `spares_foreground` see foreground.h. */
const GfHaze *gf_haze_measure (GfTask *task, const GfSource *picture,
                               bool spares_foreground);

/* `picture` is the measured one at any size. Both of these write `area`. */

/* A frame stays as it is. */
void gf_haze_remove (GfTask *task, const GfHaze *haze, GfDehazing dehazing,
                     const GfSource *picture, GfRect area, const GfSink *sink);

void gf_haze_transmission (GfTask *task, const GfHaze *haze,
                           const GfSource *picture, GfRect area,
                           const GfSink *sink);
