/* The floor of a picture's power: what its plainest patches have.
 *
 * Noise is everywhere, so no patch has less power than the noise, and where a
 * picture has plain areas their patches pile up on that floor. Texture varies
 * from place to place and makes no such pile.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <math.h>

#include "core/coverage.h"
#include "core/denoise/noise-survey.h"

typedef struct
{
  /* As GfNoise.power. 0 if there are too few patches to tell. */
  double power;

  /* The σ that a third of the patches stay under, over the σ that a tenth do.
   * Noise alone gives 1.1 to 1.4, and texture 2 or more. */
  double spread;
} GfFloor;

typedef struct
{
  float gains[GF_KNOTS];    /* as GfNoise.gains */
  GfFloor of[3][GF_SCALES]; /* at a gain of 1 */
  double median_brightness;
} GfFloors;

GfFloors gf_noise_floors (GfTask *task, const GfSurvey *survey, int channels);

/* How far a floor in brightness can be taken for noise, from 0 to 1. */
static inline double
gf_floor_trust (GfFloor floor)
{
  return gf_ramp (floor.spread, 2, 1.25);
}
