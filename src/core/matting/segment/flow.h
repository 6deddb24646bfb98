/* Which side can flow to a superpixel without crossing an edge.
 *
 * This is the cue that colors lack: the background flows in through a loop
 * until it meets the subject, whatever colors that has.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/segment/question.h"

/* From -1 where only the background can, to 1 for the subject. */
GfImage gf_flow (GfTask *task, const GfSuperpixels *superpixels,
                 const GfQuestion *question);
