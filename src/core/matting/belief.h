/* What is believed about α before colors are looked at.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <math.h>

#include "core/image.h"

/* The channels of a belief. */
enum
{
  /* The chance that a pixel is the subject's. 0 and 1 are certain. */
  GF_CHANCE,

  /* How likely a blend is, beside a pure color. */
  GF_SOFTNESS,

  GF_BELIEF_CHANNELS
};

static inline bool
gf_is_unknown (float chance)
{
  return chance > 0 && chance < 1;
}

/* log (p / (1 - p)), where `doubt` keeps p away from 0 and 1. */
static inline float
gf_log_odds (float chance, float doubt)
{
  return logf ((chance + doubt) / (1 - chance + doubt));
}

/* Makes a pixel unknown. Blends are likeliest where the odds are even, and have
 * `softness` there. */
static inline void
gf_believe (const GfImage *belief, int x, int y, float log_odds, float softness)
{
  const float limited = log_odds > -12 ? (log_odds < 12 ? log_odds : 12) : -12;
  const float chance = 1 / (1 + expf (-limited));

  *gf_pixel (belief, GF_CHANCE, x, y) = chance;
  *gf_pixel (belief, GF_SOFTNESS, x, y)
      = softness * powf (4 * chance * (1 - chance), 0.35F);
}

static inline void
gf_know (const GfImage *belief, int x, int y, bool is_subject)
{
  *gf_pixel (belief, GF_CHANCE, x, y) = is_subject;
  *gf_pixel (belief, GF_SOFTNESS, x, y) = 0;
}
