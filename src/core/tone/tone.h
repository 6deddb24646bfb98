/* Tone mapping on a base layer (Durand and Dorsey, SIGGRAPH 2002), with the
 * guided filter in place of the bilateral one.
 *
 * The logarithm of the luminance is split into a base, which is the lighting,
 * and detail. Only the base is compressed. Everything is counted in stops from
 * the scene's key, its median luminance, so the exposure makes no difference.
 *
 * The filter's a and b are found on a thumbnail of a fixed size (He and Sun,
 * 2015). Fine texture is averaged away there, so that even the strong contrast
 * of sunlit leaves counts as detail, and is kept.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/source.h"

typedef struct
{
  float weights[3]; /* of each channel in the luminance */
  float key;        /* log₂ of the median luminance */

  /* Stops from the key to the ends of the range, and to where the brightest
   * tenth begins. */
  float shadows, highlights, bright;

  /* The most stops that a tenth of the area spans, above the key and short of
   * the lights. It is wide between a room and the view from its window. */
  float gap;

  /* The base follows the luminance between these stops from the key. */
  float darkest, brightest;

  GfImage base; /* as gf_filter_coefficients() lays it out */
} GfSceneLight;

typedef struct
{
  double compression; /* ½ fits the scene's range to the display's */
  double detail, saturation;
  double exposure; /* in stops of the result */
} GfToning;

/* `picture` is in linear light. `weights` has one for each of its channels. */
const GfSceneLight *gf_scene_measure (GfTask *task, const GfSource *picture,
                                      const float *weights);

/* Writes `area` of the measured picture, which may now have any size. */
void gf_tone_map (GfTask *task, const GfSceneLight *scene,
                  const GfToning *toning, const GfSource *picture, GfRect area,
                  const GfSink *sink);
