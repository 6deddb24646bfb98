/* Which results a tool is asked for, and how the selection limits them. The
 * procedure and the preview both render through here, so they agree.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/document/operands.h"

/* The members of GfResults. */
typedef enum
{
  GF_PART_PIXELS,
  GF_PART_MATTE,
  GF_PART_DETAIL,
  GF_N_PARTS,
} GfPart;

typedef struct
{
  /* What the sinks hold, in the job's pixels. */
  GfRect area;

  /* NULL if nothing is selected, or if GIMP will apply the selection. */
  const GfSource *selection;

  /* Gives the sink for a part that is wanted. */
  const GfSink *(*open) (GfTask *task, GfPart part, void *data);
  void *data;
} GfDestination;

/* The part of `area` that the tool computes. */
static inline GfRect
gf_changed_area (const GfOperands *operands, GfRect area, int shrink)
{
  return gf_rect_intersect (area, gf_rect_shrink (operands->area, shrink));
}

/* Writes all of the destination's area: the tool's result as far as it is
 * selected, also in the Channels dialog, and elsewhere the input, with a detail
 * of 50% gray. Coverage stays within 0 to 1. */
void gf_render_results (GfTask *task, const GfOperands *operands,
                        const GfJob *job, const GfDestination *destination);
