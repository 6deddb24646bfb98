/* Where the result of one run goes.
 *
 * A result is computed into drawables that are not part of the document yet,
 * and committed in a few quick calls. So a plug-in that fails, is cancelled or
 * is killed while it computes has changed nothing.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/document/operands.h"

typedef struct
{
  const GfOperands *operands;
  GfOutput output;

  /* Where the result will lie on the canvas. */
  GfRect frame;

  /* NULL, or the earlier cut-out that is updated in place, and whether that
   * takes new pixels as well as a new mask. */
  GimpLayer *updated;
  gboolean updates_pixels;

  /* Whether a mask that the layer has gives way to the new one, with its
   * parasites, and does not just take its values. */
  gboolean replaces_mask;

  /* What to write to: see GfResults. Unwanted views have no buffer. */
  GfBufferView pixels, matte, detail;

  /* Whether the writer must mix its pixels with the input's where they are not
   * selected. GIMP does that itself for pixels that are replaced. */
  gboolean needs_mixing;

  /* The part of the result to write. It is all of it, whatever is selected,
   * where the drawable does not hold the input's pixels already. */
  GfRect area;

  /* The drawables that wait for the commit; each may be NULL. */
  GimpDrawable *new_pixels, *new_matte, *new_detail;
} GfOutcome;

GfOutcome *gf_outcome_new (const GfOperands *operands, const GfValues *values,
                           GError **error);

/* The image that the commit will change. */
GimpImage *gf_outcome_image (const GfOutcome *outcome);

/* The drawable whose place on the canvas, and in the stack, the result takes.
 */
GimpDrawable *gf_outcome_home (const GfOutcome *self);

/* The mask or the channel that will hold the matte, if that is in no image yet.
 * Parasites are best attached to it now: GIMP complains when undo or redo
 * attaches one. */
GimpDrawable *gf_outcome_future_matte (const GfOutcome *self);

/* Drops the views' buffers, which sends their last tiles to GIMP. */
void gf_outcome_close (GfOutcome *self);

/* Discards what was not committed. */
void gf_outcome_free (GfOutcome *outcome);
