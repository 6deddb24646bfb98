/* How the dialog of a matte tool starts: where a saved cut-out left off, or
 * else with settings that suit the document.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/cutout/resume.h"

typedef struct
{
  const GfTool *tool;
  GimpProcedureConfig *config;
  GfSavedCutout *saved;

  char *notice;       /* NULL if there is nothing to say */
  GfResumable *offer; /* NULL, or what the user may choose to go on with */
} GfCutoutStart;

/* Changes `config` and an empty `saved`. It reads pixels, so the wire must not
 * be held. */
GfCutoutStart gf_cutout_start (const GfTool *tool, GimpProcedureConfig *config,
                               GimpDrawable *drawable, GfSavedCutout *saved);
void gf_cutout_start_clear (GfCutoutStart *start);

/* Goes on with the offer, in place of any strokes. */
void gf_cutout_start_accept (GfCutoutStart *start);
