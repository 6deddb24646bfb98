/* What the user has made by hand for a cut-out, which is no setting of a tool,
 * and how it is kept for going on later.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/cutout/strokes.h"
#include "plug-in/document/operands.h"

/* All zeros is none. */
typedef struct
{
  GfStroke *strokes;

  /* After resuming: the strokes as they were kept, the photo to work on, and
   * the rough mask to use while none is chosen. That is a layer in no stack,
   * which this owns. */
  GfStroke *resumed;
  GimpDrawable *photo;
  GimpDrawable *rough_mask;
} GfSavedCutout;

void gf_saved_cutout_clear (GfSavedCutout *saved);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (GfSavedCutout, gf_saved_cutout_clear)

/* The guide that is chosen in `config`, or else the saved one. May be NULL. */
GimpDrawable *gf_saved_cutout_guide (const GfSavedCutout *saved,
                                     const GfTool *tool,
                                     GimpProcedureConfig *config);

/* Keeps the strokes, the rough mask and the settings with the photo, until its
 * image is closed. They are not saved in its file. */
void gf_saved_cutout_keep (const GfSavedCutout *saved,
                           const GfOperands *operands,
                           GimpProcedureConfig *config);

/* Lets a new layer lead back to the photo that it was cut out of. */
void gf_saved_cutout_link (GimpDrawable *cutout, GimpDrawable *photo);

/* Whether something was kept for that layer, or for the photo it leads to. */
gboolean gf_saved_cutout_can_resume (const GfTool *tool, GimpDrawable *layer);

/* Brings that back, into an empty `saved` and `config`. */
gboolean gf_saved_cutout_resume (GfSavedCutout *saved, const GfTool *tool,
                                 GimpDrawable *layer,
                                 GimpProcedureConfig *config);
