/* α for an overview, around an outline that has been placed. Each pixel's color
 * gives a guess, which is made to agree with its neighbors. The band in which
 * that happens is narrow on a hard edge and wide in hair.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/alpha/odds.h"
#include "core/matting/belief.h"

/* The channels of a hairiness, each from 0 to 1. */
enum
{
  GF_HAIR,
  GF_BREADTH, /* of the band that hair or other thin parts need */
  GF_HAIR_CHANNELS
};

/* The images have the overview's extent. */
typedef struct
{
  const GfOverview *overview;
  const GfBelief *belief;
  GfImage offsets;   /* from the outline, positive in the subject */
  GfImage depths;    /* those, as gf_depth_in_parts() gives them */
  GfImage hairiness; /* of the outline nearby */
  GfImage odds;
  GfImage alpha;   /* the probe's, until the second solve */
  GfImage strands; /* their key; no data if there are none */
} GfEstimate;

GfEstimate gf_estimate (GfTask *task, const GfOverview *overview,
                        const GfBelief *belief, const GfImage *offsets);
