/* What was typed in place of Auto suits one photo.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <libgimp/gimp.h>

#include "tools/tool.h"

/* Leaves those values to the tool again, unless they were typed for `image`. */
void gf_automatic_restore (const GfTool *tool, GimpProcedureConfig *config,
                           GimpImage *image);
