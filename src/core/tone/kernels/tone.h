/* Tone mapping's passes over a row, in linear light and in stops.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/image.h"
#include "core/isa.h"

/* Negative light counts as none. */
typedef struct
{
  float *data;
  ptrdiff_t plane_stride;
  int channels, count;
  const float *weights; /* of each channel in the luminance */
} GfLightRow;

static inline GfLightRow
gf_light_row (const GfImage *image, int y, const float *weights)
{
  return (GfLightRow) { gf_row (image, 0, y), image->plane_stride,
                        image->channels, image->rect.width, weights };
}

typedef struct
{
  float key, darkest, brightest; /* as in GfSceneLight */

  /* The base's stops are multiplied by the one far below the key, and by the
   * other far above it. */
  float shadow_slope, highlight_slope;

  float displayed_key;
  float detail, saturation;
} GfToneCurve;

typedef struct
{
  /* log₂ of the luminance. NaN for a pixel with no light or a bad channel. */
  void (*find_stops) (GfLightRow row, float *stops);

  /* In place: counts the stops from the key, and bounds them. NaN is darkest.
   */
  void (*bound) (const GfToneCurve *curve, float *stops, int count);

  /* Replaces the base with the factor that takes the light to the display. */
  void (*find_gain) (const GfToneCurve *curve, const float *stops, float *base,
                     int count);

  /* In place: takes the row to the display, from 0 to below 1. */
  void (*display) (const GfToneCurve *curve, const float *gain, GfLightRow row);
} GfToneKernels;

GF_DECLARE_KERNELS (GfToneKernels, gf_tone_kernels);
