/* How the dialog of a matte tool starts: with settings that suit the document,
 * and with an offer to go on from last time.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <libgimp/gimpui.h>

#include "plug-in/cutout/saved-cutout.h"

typedef struct
{
  GimpDrawable *photo; /* NULL if that is not known */
  gboolean is_finished;
} GfCutoutStart;

/* Changes `config`. It reads pixels, so the wire must not be held. */
GfCutoutStart gf_cutout_start (const GfTool *tool, GimpProcedureConfig *config,
                               GimpDrawable *drawable);

/* A notice of that start, which hides if there is nothing to say. It emits
 * "resume" when the user takes up its offer. */
#define GF_TYPE_START_NOTICE gf_start_notice_get_type ()
G_DECLARE_FINAL_TYPE (GfStartNotice, gf_start_notice, GF, START_NOTICE, GtkBox)

GtkWidget *gf_start_notice_new (const GfTool *tool, const GfCutoutStart *start);

/* The offer holds only while there are no strokes. */
void gf_start_notice_follow (GfStartNotice *self, const GfSavedCutout *saved);
