/* What the Procedure Browser says of a tool.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "tools/tool.h"

/* The tool's help, and then what a caller needs and the browser does not list
 * by itself. In a new string. */
char *gf_help_for_scripts (const GfTool *tool);

/* What the return value `result` is. */
const char *gf_help_on_result (const GfTool *tool);
