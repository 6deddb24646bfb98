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

/* Changes the document, and returns the drawable that holds the result, or NULL
 * if GIMP refuses a step. Of several outcomes, the first
 * replaces the selection and the rest add to it. */
GimpDrawable *gf_outcome_commit (GfOutcome *outcome, gboolean is_first,
                                 GError **error);

/* Discards what was not committed. */
void gf_outcome_free (GfOutcome *outcome);
