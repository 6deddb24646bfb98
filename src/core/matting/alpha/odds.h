/* What is expected of a pixel's α before its color is looked at.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <math.h>

#include "core/mask.h"

/* The channels of an image of odds. */
enum
{
  /* The chance that a pixel is the subject's. 0 and 1 are certain. */
  GF_CHANCE,

  /* How likely a blend is, beside a pure color. */
  GF_SOFTNESS,

  /* A color that neither side has is so many times as likely to be the
   * subject's as the background's. */
  GF_STRAY,

  GF_ODDS_CHANNELS
};

/* log (p / (1 - p)), where `doubt` keeps p away from 0 and 1. */
static inline float
gf_log_odds (float chance, float doubt)
{
  return logf ((chance + doubt) / (1 - chance + doubt));
}

/* Makes a pixel unknown. Blends are likeliest where the odds are even, and have
 * `softness` there. */
static inline void
gf_set_odds (const GfImage *odds, int x, int y, float log_odds, float softness)
{
  const float limited = log_odds > -12 ? (log_odds < 12 ? log_odds : 12) : -12;
  const float chance = 1 / (1 + expf (-limited));

  *gf_pixel (odds, GF_CHANCE, x, y) = chance;
  *gf_pixel (odds, GF_STRAY, x, y) = 1;
  *gf_pixel (odds, GF_SOFTNESS, x, y)
      = softness * powf (4 * chance * (1 - chance), 0.35F);
}

static inline void
gf_set_certain (const GfImage *odds, int x, int y, bool is_subject)
{
  *gf_pixel (odds, GF_CHANCE, x, y) = is_subject;
  *gf_pixel (odds, GF_SOFTNESS, x, y) = 0;
}
