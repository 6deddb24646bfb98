/* Telling noise from texture.
 *
 * Noise is everywhere, so no patch has less power than the noise, and where a
 * picture has plain areas their patches pile up on that floor. Texture varies
 * from place to place and makes no such pile. So each scale's floor is trusted
 * as far as the quietest patches are alike. Where it is not trusted, the noise
 * is taken to go on as white noise would from the finer scales.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include <math.h>

#include "core/noise-survey.h"

/* The floor is found from two quantiles of the patches' power. Under noise
 * alone the lower is 0.68 of the truth, and the upper 1.27 times the lower. */
#define LOWER_QUANTILE 0.03
#define UPPER_QUANTILE 0.2
#define LOWER_OF_TRUTH 0.68

/* The ratio of the two, from full trust to none. */
#define RATIO_OF_NOISE 1.5
#define RATIO_OF_TEXTURE 2.6

/* How far noise may vary with brightness, as a factor of its variance. */
#define MOST_GAIN 6.0

#define LEAST_POWER 1e-14

enum
{
  FEWEST_PATCHES = 16,
  FEWEST_AT_A_KNOT = 60,
};

/* How much more power noise may have than half an octave finer. Blur and
 * compression can remove the finest noise entirely, but every camera's noise
 * levels off toward coarse scales, where texture goes on rising. */
static const double most_growth[GF_SCALES]
    = { INFINITY, INFINITY, 16, 9, 4, 2.5, 1.7, 1.3 };

typedef struct
{
  double power, trust;
} Floor;

typedef struct
{
  GfSurvey survey;
  GfNoise noise;
  float *values; /* room for one from each patch */
} Estimate;

/* Hoare's selection. It reorders `values`. */
static float
quantile (float *values, int count, double fraction)
{
  const int rank = (int) (fraction * count);

  for (int first = 0, last = count - 1; first < last;)
    {
      const float pivot = values[rank];
      int i = first, j = last;

      while (i <= j)
        {
          while (values[i] < pivot)
            i++;
          while (values[j] > pivot)
            j--;
          if (i <= j)
            {
              const float moved = values[i];

              values[i++] = values[j];
              values[j--] = moved;
            }
        }
      first = j < rank ? i : first;
      last = rank < i ? j : last;
    }
  return values[rank];
}

static Floor
floor_of (float *values, int count)
{
  const double lower = quantile (values, count, LOWER_QUANTILE) + LEAST_POWER;
  const double upper = quantile (values, count, UPPER_QUANTILE) + LEAST_POWER;
  const double trust = (RATIO_OF_TEXTURE - upper / lower)
                       / (RATIO_OF_TEXTURE - RATIO_OF_NOISE);

  return (Floor) { lower / LOWER_OF_TRUTH, fmin (fmax (trust, 0), 1) };
}

static float
place_among_knots (const GfPatch *patch)
{
  const float brightness = patch->brightness > 0 ? patch->brightness : 0;

  return (GF_KNOTS - 1) * (brightness < 1 ? sqrtf (brightness) : 1);
}

/* Gathers the patches' power at one scale, as it would be at a gain of 1: of
 * those nearest to `knot`, or of all if that is negative. */
static int
gather (const Estimate *estimate, int channel, int scale, int knot)
{
  const GfPatch *patches = estimate->survey.patches[scale / 2];
  int count = 0;

  for (int i = 0; i < estimate->survey.counts[scale / 2]; i++)
    {
      const float place = place_among_knots (&patches[i]);
      const int below = gf_min ((int) place, GF_KNOTS - 2);
      const float *gains = estimate->noise.gains + below;

      if (knot < 0 || fabsf (place - (float) knot) < 0.6F)
        estimate->values[count++]
            = patches[i].power[channel][scale % 2]
              / (gains[0] + (place - (float) below) * (gains[1] - gains[0]));
    }
  return count;
}

/* Compares the floor at each brightness with that of the whole picture. Color
 * is read a level further down, where JPEG has left some of its noise. */
static void
estimate_gains (Estimate *estimate)
{
  const int channels = estimate->noise.channels;
  double logs[GF_KNOTS] = { 0 };
  int votes[GF_KNOTS] = { 0 };

  for (int c = 0; c < channels; c++)
    {
      const int scale = c == 0 ? 1 : 3;
      const int all = gather (estimate, c, scale, -1);
      const double usual = all ? floor_of (estimate->values, all).power : 0;

      for (int k = 0; k < GF_KNOTS && usual > 100 * LEAST_POWER; k++)
        {
          const int count = gather (estimate, c, scale, k);

          if (count < FEWEST_AT_A_KNOT)
            continue;

          const Floor floor = floor_of (estimate->values, count);
          const double gain = fmax (floor.power / usual, 1 / MOST_GAIN);

          logs[k]
              += (gain > 1 ? floor.trust : 1) * log (fmin (gain, MOST_GAIN));
          votes[k]++;
        }
    }

  /* A brightness that the picture hardly has follows the nearest that it has.
   */
  for (int k = 0; k < GF_KNOTS; k++)
    for (int distance = GF_KNOTS - 1; distance >= 0; distance--)
      for (int from = k - distance; from <= k + distance;
           from += gf_max (2 * distance, 1))
        if (from >= 0 && from < GF_KNOTS && votes[from])
          estimate->noise.gains[k] = exp (logs[from] / votes[from]);
}

/* `least` is power that is known to be noise if the floor is as high. */
static void
estimate_power (Estimate *estimate, int channel, const float *least)
{
  double power = 0;
  double trust = 1;

  for (int scale = 0; scale < GF_SCALES; scale++)
    {
      const int count = gather (estimate, channel, scale, -1);

      if (count >= FEWEST_PATCHES)
        {
          const Floor floor = floor_of (estimate->values, count);
          const double finer = scale ? power : floor.power / 2;
          const double most = fmin (floor.power, most_growth[scale] * finer);

          /* Once texture has taken over, it does not give way again. */
          trust = fmin (scale > 1 ? trust : 1, floor.trust);
          power = fmin (most,
                        fmax (finer * pow (most / finer, trust), least[scale]));
        }
      estimate->noise.power[channel][scale] = power;
    }
}

/* The variance of one pixel is the mean of that of a window's bands. */
static double
pixel_variance (const GfNoise *noise)
{
  double sum = 0;

  for (int c = 0; c < noise->channels; c++)
    for (int k = 0; k < GF_BANDS; k++)
      sum += gf_noise_variance (noise, c, 1, 0, k);
  return sum / (noise->channels * GF_BANDS);
}

GfNoise
gf_noise_measure (GfTask *task, const GfSource *source)
{
  const GfMark mark = gf_mark (task);
  const GfNoise none = { .channels = source->channels };
  Estimate estimate
      = { gf_noise_survey (task, source), gf_noise_white (&none, 0) };
  GfNoise *noise = &estimate.noise;
  float in_color[GF_SCALES] = { 0 };
  int most = 0;

  for (int level = 0; level < GF_LEVELS; level++)
    most = gf_max (most, estimate.survey.counts[level]);
  estimate.values = gf_alloc (task, most + 1, sizeof (float));
  estimate_gains (&estimate);

  /* Color has far less texture than brightness, and a sensor's noise is in
   * both. So what is found in color is noise in brightness too. */
  for (int c = 1; c < source->channels; c++)
    estimate_power (&estimate, c, none.power[0]);
  for (int scale = 0; scale < GF_SCALES; scale++)
    in_color[scale] = fminf (noise->power[1][scale], noise->power[2][scale]);
  estimate_power (&estimate, 0, in_color);

  if (estimate.survey.clipped)
    {
      noise->at_black = sqrt (pixel_variance (noise) * noise->gains[0]);
      noise->at_white
          = sqrt (pixel_variance (noise) * noise->gains[GF_KNOTS - 1]);
    }
  gf_release (task, mark);
  return estimate.noise;
}
