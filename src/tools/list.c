/* The list of tools.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "tools/tool.h"

extern const GfTool gf_filter_tool;
extern const GfTool gf_refine_edge_tool;
extern const GfTool gf_matte_tool;
extern const GfTool gf_skin_tool;
extern const GfTool gf_enhance_tool;
extern const GfTool gf_separate_tool;
extern const GfTool gf_denoise_tool;
extern const GfTool gf_flash_tool;
extern const GfTool gf_dehaze_tool;
extern const GfTool gf_tone_map_tool;
extern const GfTool gf_upsample_tool;
extern const GfTool gf_labels_tool;
extern const GfTool gf_bilateral_tool;

/* clang-format off */
const GfTool *const gf_tools[] = {
  &gf_filter_tool,
  &gf_refine_edge_tool,
  &gf_matte_tool,
  &gf_skin_tool,
  &gf_enhance_tool,
  &gf_separate_tool,
  &gf_denoise_tool,
  &gf_flash_tool,
  &gf_dehaze_tool,
  &gf_tone_map_tool,
  &gf_upsample_tool,
  &gf_labels_tool,
  &gf_bilateral_tool,
  NULL,
};
/* clang-format on */

const GfTool *
gf_tool_find (const char *name)
{
  for (const GfTool *const *tool = gf_tools; *tool; tool++)
    if (g_str_equal ((*tool)->name, name))
      return *tool;
  return NULL;
}

/* GIMP translates the names of its own menus, but not those of new ones. */
static char *
own_menu_path (void)
{
  /* Translators: the submenu of Filters that holds most of the tools. */
  return g_strconcat ("<Image>/Filters/", _ ("Guided"), NULL);
}

char *
gf_tool_menu_path (const GfTool *tool)
{
  return tool->menu_path ? g_strdup (tool->menu_path) : own_menu_path ();
}

char *
gf_live_menu_path (void)
{
  g_autofree char *parent = own_menu_path ();

  /* Translators: a submenu, for the filters that preview on the canvas. */
  return g_strconcat (parent, "/", _ ("Live Filters"), NULL);
}
