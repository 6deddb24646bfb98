/* A list of all that can be a guide: the layers, masks and channels of every
 * open image, with thumbnails.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <libgimp/gimpui.h>

#include "tools/tool.h"

#define GF_TYPE_GUIDE_LIST gf_guide_list_get_type ()
G_DECLARE_FINAL_TYPE (GfGuideList, gf_guide_list, GF, GUIDE_LIST, GtkComboBox)

/* It edits the tool's guide in `config`. The image of `drawable` comes first.
 * If a guide is required and none is set, it proposes the nearest layer. */
GtkWidget *gf_guide_list_new (const GfTool *tool, GimpProcedureConfig *config,
                              GimpDrawable *drawable);

/* Lists the open images again, but for those in `hidden`. A guide that is gone
 * becomes none. */
void gf_guide_list_reload (GfGuideList *self, GSList *hidden);

/* Pictures what serves while no guide is chosen. If that is no drawable, it has
 * a `name` that stays valid. */
void gf_guide_list_show_stand_in (GfGuideList *self, GimpDrawable *stand_in,
                                  const char *name);
