/* Tone mapping's passes over a row, as loops that compilers vectorize.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/kernels/tone.h"

#include "core/kernels/scalar.h"

/* The two slopes blend over about this many stops around the key. */
#define BEND_STOPS 1.5F

/* Above this the display curve bends over, to near white and never reach it. */
#define SHOULDER 0.45F

static void
luminance (GfLightRow row, float *restrict sums, int count)
{
  memset (sums, 0, count * sizeof (float));
  for (int c = 0; c < row.channels; c++)
    {
      const float *values = row.data + c * row.plane_stride;
      const float weight = row.weights[c];

      /* 0 times a bad value is NaN. */
      for (int x = 0; x < count; x++)
        sums[x] += weight * gf_at_least (values[x], 0) + 0 * values[x];
    }
}

GF_INLINE float
stops_of (GfExposure exposure, float light)
{
  const float relative
      = gf_between (light * exposure.inverse_key, FLT_MIN, FLT_MAX);

  return gf_between (gf_log2 (relative), exposure.darkest, exposure.brightest);
}

static void
to_stops (GfExposure exposure, float *light, int count)
{
  for (int x = 0; x < count; x++)
    light[x] = stops_of (exposure, light[x]) + 0 * light[x];
}

static void
find_gain (const GfToneCurve *of, const float *restrict light,
           float *restrict base, int count)
{
  const GfToneCurve curve = *of;
  const float slope = (curve.highlight_slope + curve.shadow_slope) / 2;
  const float bend = (curve.highlight_slope - curve.shadow_slope) / 2;

  for (int x = 0; x < count; x++)
    {
      const float stops = stops_of (curve.exposure, light[x]);
      const float distance
          = sqrtf (base[x] * base[x] + BEND_STOPS * BEND_STOPS) - BEND_STOPS;
      const float mapped = slope * base[x] + bend * distance
                           + curve.detail * (stops - base[x]);

      base[x] = curve.displayed_key * gf_exp2 (mapped - stops);
    }
}

static void
display (const GfToneCurve *of, const float *restrict light,
         const float *restrict gain, float *restrict channel, int count)
{
  const GfToneCurve curve = *of;

  for (int x = 0; x < count; x++)
    {
      const float color
          = light[x]
            + curve.saturation * (gf_at_least (channel[x], 0) - light[x]);
      const float value
          = gf_between (color * curve.exposure.inverse_key * gain[x], 0, 1e6F);
      const float excess = gf_at_least (value - SHOULDER, 0);

      channel[x] = gf_at_most (value, SHOULDER)
                   + excess * (1 - SHOULDER) / (excess + (1 - SHOULDER));
    }
}

const GfToneKernels GF_KERNELS (gf_tone_kernels)
    = { luminance, to_stops, find_gain, display };
