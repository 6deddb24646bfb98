/* The guide that a dialog starts with on a mask or a channel.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <libgimp/gimp.h>

#include "tools/tool.h"

/* A mask that guides itself snaps to nothing. So if the tool's guide is
 * optional and not yet chosen, it becomes the photo that `drawable` is for. */
void gf_start_with_photo (const GfTool *tool, GimpProcedureConfig *config,
                          GimpDrawable *drawable);
