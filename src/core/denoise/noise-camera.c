/* The noise that a camera's own processing leaves. The numbers were fitted to
 * photos with clean twins: see docs/quality/noise.md.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/denoise/noise-camera.h"

/* A step at 8 bits. */
#define STEP (1 / 255.0)

/* What may be removed: the variance of JPEG's own errors at a high quality,
 * and a share of the noise that the floors show. */
#define LEAST_REMOVED (2.3 * STEP * STEP)
#define SHARE_REMOVED 0.8

/* The σ that `typical` is multiplied by. A photo that cannot bear the second
 * is sharp rather than noisy, and at the first it is left alone. */
#define SIGMA_OF_SHARP (2 * STEP)
#define SIGMA_OF_SOFT (5 * STEP)
#define MOST_SIGMA (12.5 * STEP)

/* Heavy noise has drowned the texture, and without any grain skin and cloth
 * would look like wax. This share of it stays, from the second σ on. */
#define GRAIN_OF_HEAVY 0.25F
#define SIGMA_OF_NO_GRAIN (3 * STEP)
#define SIGMA_OF_HEAVY (8 * STEP)

/* Mild noise is no stronger than pores, and whatever takes all of it takes them
 * too. This share of both stays, up to that σ. */
#define GRAIN_OF_MILD 0.45F
#define SIGMA_OF_MILD (6 * STEP)

enum
{
  BISECTIONS = 10,
  COARSE_SCALE = 4,
};

/* Factors of σ at each scale, in brightness and in color. The finest are high
 * because such a photo has stray specks there, and next to no detail. */
static const double typical[2][GF_SCALES] = {
  { 1.8, 1.4, 1.4, 1.1, 1, 1, 0.85, 0.85 },
  { 1.2, 1.2, 1.2, 1.2, 1.2, 1.1, 1, 1 },
};

/* Noise that has had no processing is as strong at the finest scale as at the
 * next. */
static double
signs_of_processing (const GfFloors *floors, int channels)
{
  const GfFloor (*of)[GF_SCALES] = floors->of;

  if (of[0][0].power == 0)
    return 0;

  const double in_brightness
      = gf_ramp (sqrt (of[0][1].power / of[0][0].power), 1.5, 2);

  if (channels == 1)
    return in_brightness;

  /* Color is stored at half the size, so its noise is a whole level down. */
  const double rise = fmin (of[1][3].power, of[2][3].power)
                      / fmax (of[1][0].power, of[2][0].power);

  return fmax (in_brightness, gf_ramp (sqrt (rise), 2, 4));
}

/* Processing hides fine noise, but not coarse. So a photo whose plainest parts
 * are quiet at a coarse scale too is clean, and what lies above its floor is
 * pores and weave. */
static double
signs_of_noise (const GfFloors *floors, const GfNoise *noise)
{
  const double coarse = sqrt (floors->of[0][COARSE_SCALE].power);

  if (coarse == 0)
    return 1;
  return fmaxf (gf_ramp (coarse / STEP, 4, 8),
                gf_ramp (noise->sigma / STEP, 2.2F, 3));
}

static float
raised_power (const GfNoise *noise, int channel, int scale, double sigma)
{
  return fmax (noise->power[channel][scale],
               pow (sigma * typical[channel > 0][scale], 2));
}

/* The mean power that the filter takes from one scale's patches, if it is told
 * of noise of power n. From a patch of power p it takes about
 * 0.6 p (1 + p / 1.2 n)^-1.5: the stronger a patch, the fewer of its bands are
 * weak enough to go. Over a whole photo this fit is good to 1.4 dB. */
static double
power_removed (const GfSurvey *survey, int channel, int scale, float noise)
{
  const GfPatch *patches = survey->patches[scale / 2];
  const int count = survey->counts[scale / 2];
  const float inverse = 1 / (1.2F * noise);
  double sum = 0;

  for (int i = 0; i < count; i++)
    {
      const float power = patches[i].power[channel][scale % 2];
      const float excess = 1 + power * inverse;

      sum += power / excess / sqrtf (excess);
    }
  return 0.6 * sum / gf_max (count, 1);
}

/* The variance that the filter takes from a pixel. */
static double
variance_removed (const GfSurvey *survey, const GfNoise *noise, double sigma)
{
  double sum = 0;

  for (int c = 0; c < noise->channels; c++)
    for (int scale = 0; scale < GF_SCALES; scale++)
      sum += gf_scale_share (scale)
             * power_removed (survey, c, scale,
                              raised_power (noise, c, scale, sigma));
  return sum / noise->channels;
}

/* A camera's floors show about half of its noise. */
static float
grain_to_keep (float measured, float assumed)
{
  return fmaxf (
      GRAIN_OF_HEAVY * gf_ramp (measured, SIGMA_OF_NO_GRAIN, SIGMA_OF_HEAVY),
      GRAIN_OF_MILD
          * gf_ramp (fmaxf (assumed, 2 * measured), MOST_SIGMA, SIGMA_OF_MILD));
}

void
gf_add_camera_noise (const GfSurvey *survey, const GfFloors *floors,
                     GfNoise *noise)
{
  const double processed = signs_of_processing (floors, noise->channels);
  const double allowed
      = processed * (LEAST_REMOVED + SHARE_REMOVED * pow (noise->sigma, 2));
  double sigma = 0;
  double stride = processed * MOST_SIGMA;

  for (int i = 0; i < BISECTIONS && processed > 0; i++)
    {
      stride /= 2;
      if (variance_removed (survey, noise, sigma + stride) < allowed)
        sigma += stride;
    }
  sigma *= gf_ramp (sigma, SIGMA_OF_SHARP, SIGMA_OF_SOFT);

  /* Pores and weave lie in brightness. Color has little to lose. */
  const double signs = signs_of_noise (floors, noise);
  const double in_brightness = sigma * signs;
  const double in_color = sigma * (0.7 + 0.5 * signs);

  for (int c = 0; c < noise->channels; c++)
    for (int scale = 0; scale < GF_SCALES; scale++)
      noise->power[c][scale]
          = raised_power (noise, c, scale, c == 0 ? in_brightness : in_color);

  noise->processed = processed;
  noise->grain = processed * grain_to_keep (noise->sigma, in_brightness);

  /* Specks and ripples depend on brightness less than the floor does. */
  for (int k = 0; k < GF_KNOTS; k++)
    noise->gains[k] = pow (noise->gains[k], 1 - processed / 2);
}
