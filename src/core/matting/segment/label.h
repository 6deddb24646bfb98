/* Gives each superpixel to the subject or to the background.
 *
 * Three things speak for a side: the odds that come with the question, the
 * colors that each side has, and which side can flow there without crossing an
 * edge. A minimum cut weighs them against the contours. Its
 * sides are better samples of color than the first were, so it is made again.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/segment/question.h"

/* 0 or 1 for each superpixel. */
GfImage gf_label (GfTask *task, const GfSuperpixels *superpixels,
                  const GfQuestion *question);
