/* The dialog of any tool.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/cutout/saved-cutout.h"

/* Lets the user edit `config` and an empty `saved`, with a preview of
 * `drawable`. Returns TRUE for OK. No thread of the dialog's is running
 * afterwards. */
gboolean gf_dialog_run (const GfTool *tool, GimpProcedure *procedure,
                        GimpProcedureConfig *config, GimpDrawable *drawable,
                        GfSavedCutout *saved);
