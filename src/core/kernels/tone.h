/* Tone mapping's passes over a row, in linear light and in stops.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <stddef.h>

#include "core/isa.h"

/* Negative light counts as none. */
typedef struct
{
  const float *data;
  ptrdiff_t plane_stride;
  int channels;
  const float *weights; /* of each channel in the luminance */
} GfLightRow;

/* Stops are counted from the scene's key, and bounded. */
typedef struct
{
  float inverse_key;
  float darkest, brightest;
} GfExposure;

typedef struct
{
  GfExposure exposure;

  /* The base's stops are multiplied by the one far below the key, and by the
   * other far above it. */
  float shadow_slope, highlight_slope;

  float displayed_key;
  float detail, saturation;
} GfToneCurve;

typedef struct
{
  /* NaN for a pixel that has a NaN or infinite channel. */
  void (*luminance) (GfLightRow row, float *luminance, int count);

  /* In place. NaN stays NaN. */
  void (*to_stops) (GfExposure exposure, float *luminance, int count);

  /* Replaces the base's stops with the factor that takes the luminance to the
   * display. */
  void (*find_gain) (const GfToneCurve *curve, const float *luminance,
                     float *base, int count);

  /* Takes one channel to the display, from 0 to below 1. */
  void (*display) (const GfToneCurve *curve, const float *luminance,
                   const float *gain, float *channel, int count);
} GfToneKernels;

GF_DECLARE_KERNELS (GfToneKernels, gf_tone_kernels);
