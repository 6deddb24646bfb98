/* The part of the matte that the drawing gives by itself, at full size.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/belief.h"

/* The channels of what is given. */
enum
{
  GF_GIVEN_ALPHA,
  GF_GIVEN_SHARE, /* of the matte. The rest is solved for. */
  GF_GIVEN_CHANNELS
};

/* That is all under Keep and Remove, a trimap's black and white, what lies
 * beyond the radius, a finished mask, and parts too thin for the overview to
 * see. */
GfImage gf_given (GfTask *task, const GfOverview *overview,
                  const GfSource *photo, const GfDrawing *drawing,
                  const GfBelief *belief, GfRect rect);

/* Bounds on the α that it gives in `rect`. They are upside down if it gives
 * none. */
GfRange gf_given_range (const GfOverview *overview, const GfDrawing *drawing,
                        const GfBelief *belief, GfRect rect);
