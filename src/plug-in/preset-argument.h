/* The argument `preset`, by which a script names one of a tool's presets. It is
 * no setting: the dialog shows and GIMP stores only the values that it gives.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <libgimp/gimp.h>

#include "tools/tool.h"

/* Does nothing for a tool with no presets. */
void gf_preset_argument_declare (const GfTool *tool, GimpProcedure *procedure);

/* Sets the arguments that the named preset holds, if one is named. */
gboolean gf_preset_argument_apply (const GfTool *tool,
                                   GimpProcedureConfig *config,
                                   GimpImage *image, GError **error);
