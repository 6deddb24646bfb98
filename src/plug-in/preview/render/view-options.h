/* The ways to show a tool's result, and the recipe for each.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "plug-in/preview/render/tool-run.h"

typedef enum
{
  GF_VIEW_ORIGINAL,
  GF_VIEW_RESULT, /* of a matte: the matte alone */
  GF_VIEW_DETAIL,
  GF_VIEW_ON_GUIDE,
  GF_VIEW_AT_WORK, /* of a layer mask: the image that it gives */

  /* These are for a matte, and the first also for a mask. */
  GF_VIEW_OVERLAY,
  GF_VIEW_ON_BLACK,
  GF_VIEW_ON_WHITE,
  GF_VIEW_ON_CHECKS,
  GF_VIEW_ON_LAYERS,
  GF_VIEW_BAND,
} GfView;

typedef struct
{
  GfView view;
  GfVeil overlay; /* in the space of sRGB */

  /* Whether the tool inverts its matte, so that its rough mask must be. */
  gboolean is_inverted;

  /* NULL, or colors and alpha in the job's color format. */
  GfMipmap *layers_below;

  /* NULL, or the image where a mask is black, and where it is white. */
  GfMipmap *with_mask[2];
} GfViewOptions;

/* Whether the two give the same picture. */
gboolean gf_view_options_equal (const GfViewOptions *a, const GfViewOptions *b);

/* The recipe for what a run starts from: the drawable, which a matte tool shows
 * cut out by its rough mask. It is valid until `task` runs again. */
gboolean gf_view_recipe_before (const GfViewOptions *options, GfTask *task,
                                const GfToolRun *tool_run,
                                GfBitmapRecipe *recipe, GError **error);

/* The same for the results of a run that has been rendered. */
gboolean gf_view_recipe_after (const GfViewOptions *options, GfTask *task,
                               const GfToolRun *tool_run,
                               GfBitmapRecipe *recipe, GError **error);
