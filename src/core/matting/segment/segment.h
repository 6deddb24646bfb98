/* Deciding what belongs to the subject, superpixel by superpixel.
 *
 * This settles the large questions: where the subject is in a box, which side
 * the wide gray of a trimap is on, and how far a stroke spreads. Where the
 * answer differs from the belief it takes its place, with slack for the outline
 * to be placed.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/segment/question.h"

typedef struct
{
  GfSuperpixels superpixels;
  GfMaskKind kind; /* what the mask has turned out to be */
  bool is_blank;   /* there is none */
  GfQuestion question;
  GfImage labels;
} GfSegmentation;

/* For the belief of a mask alone. */
GfSegmentation gf_segment_mask (GfTask *task, const GfOverview *overview,
                                GfMaskKind kind, GfBelief *belief);

/* For that belief with strokes. The answer without them is a weak prior, so a
 * stroke does not spoil a far place that was right. */
void gf_segment_strokes (GfTask *task, const GfOverview *overview,
                         const GfSegmentation *without, GfBelief *belief);
