/* What a cut-out is made from, besides the settings of its tool, and how that
 * is saved with it.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/cutout/record.h"
#include "plug-in/cutout/strokes.h"
#include "plug-in/document/outcome.h"

/* All zeros is a fresh start. */
typedef struct
{
  GfStroke *strokes;
  GfStroke *resumed; /* those that are saved somewhere already */
  GfOrigin origin;   /* this owns its rough mask */
} GfSavedCutout;

void gf_saved_cutout_clear (GfSavedCutout *saved);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (GfSavedCutout, gf_saved_cutout_clear)

/* Records a run that is about to compute, as its layer's last. `corner` is
 * where the operands' extent begins in the strokes' pixels. */
GfRecord *gf_saved_cutout_begin (const GfSavedCutout *saved, GfPoint corner,
                                 const GfOperands *operands,
                                 const GfValues *values, GError **error);

/* Between computing and committing: gives the record to the outcome's mask, if
 * it makes one. With no record, a new mask forgets any that it was copied with.
 */
gboolean gf_saved_cutout_attach (GfRecord *record, GfOutcome *outcome,
                                 GError **error);

/* The record's settings, as far as `tool` has them, and else its defaults. */
GfValues gf_saved_cutout_values (const GfRecord *record, const GfTool *tool);
