/* Letting the user see a cut-out that the dialog has made.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/cutout/source-layers.h"

static void
hide (GimpDrawable *layer)
{
  if (GIMP_IS_LAYER (layer)
      && !gimp_item_get_lock_visibility (GIMP_ITEM (layer)))
    gimp_item_set_visible (GIMP_ITEM (layer), FALSE);
}

void
gf_hide_source_layers (const GfOutcome *outcome)
{
  GimpImage *image = gf_outcome_image (outcome);
  GimpDrawable *rough = outcome->operands->guide_drawable;
  GimpDrawable *quick_mask = gf_quick_mask (image);
  const gboolean is_new_layer = outcome->output == GF_OUTPUT_NEW_LAYER;

  if (outcome->updated)
    return;
  if (is_new_layer)
    {
      hide (outcome->operands->drawable);
      hide (gf_outcome_home (outcome));
    }
  else if (outcome->output != GF_OUTPUT_MASK)
    return;

  if (quick_mask && rough == quick_mask)
    gimp_image_remove_channel (image, GIMP_CHANNEL (quick_mask));
  if (is_new_layer || GIMP_IS_SELECTION (rough))
    gimp_selection_none (image);
}
