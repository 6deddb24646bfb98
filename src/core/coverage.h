/* Shares from 0 to 1.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

/* NaN becomes 0. */
static inline float
gf_coverage (float value)
{
  return value > 0 ? (value < 1 ? value : 1) : 0;
}

/* 0 at `from`, 1 at `to`, a straight line between them and level beyond. */
static inline float
gf_ramp (float value, float from, float to)
{
  return gf_coverage ((value - from) / (to - from));
}
