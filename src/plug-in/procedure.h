/* A tool as a GIMP procedure.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <libgimp/gimp.h>

#include "tools/tool.h"

/* A procedure's name is this and then its tool's. */
#define GF_PROCEDURE_PREFIX "plug-in-guided-"

GimpProcedure *gf_procedure_new (GimpPlugIn *plug_in, const char *name,
                                 const GfTool *tool);
