/* The list of tools.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "tools/tool.h"

extern const GfTool gf_filter_tool;

const GfTool *const gf_tools[] = {
  &gf_filter_tool,
  NULL,
};

const GfTool *
gf_tool_find (const char *name)
{
  for (const GfTool *const *tool = gf_tools; *tool; tool++)
    if (g_str_equal ((*tool)->name, name))
      return *tool;
  return NULL;
}
