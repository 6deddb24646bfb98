/* What a tool cannot work on, and where its result cannot go.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/document/refusals.h"

#include "plug-in/document/layer.h"

gboolean
gf_decline (GError **error, const char *message)
{
  g_set_error_literal (error, GF_ERROR, GF_ERROR_REFUSED, message);
  return FALSE;
}

gboolean
gf_check_input (const GfOperands *operands, GError **error)
{
  const GfTool *tool = operands->tool;

  if (tool->guide_role != GF_GUIDE_OPTIONAL && !operands->guide_drawable
      && !operands->origin.rough_mask)
    return gf_decline (error,
                       _ ("This tool needs a guide. Choose the layer that "
                          "holds the photo whose edges it should follow."));

  if ((gimp_drawable_is_indexed (operands->drawable)
       && !(tool->flags & GF_TOOL_TAKES_LABELS))
      || (tool->guide_role == GF_GUIDE_LARGER_PHOTO
          && gimp_image_get_base_type (
                 gimp_item_get_image (GIMP_ITEM (operands->guide_drawable)))
                 == GIMP_INDEXED))
    return gf_decline (error, _ ("This tool does not work on indexed images. "
                                 "Convert the image with Image > Mode > RGB."));

  if (tool->result == GF_RESULT_BASE_AND_DETAIL
      && !gf_drawable_has_colors (operands->drawable))
    return gf_decline (error,
                       _ ("A mask or a channel cannot be split into layers. "
                          "Select a layer."));
  return TRUE;
}

static gboolean
has_size (GfRect rect, GfRect like)
{
  return rect.width == like.width && rect.height == like.height;
}

gboolean
gf_check_origin (const GfOperands *operands, GError **error)
{
  const GfOrigin *origin = &operands->origin;
  GimpImage *image = gimp_item_get_image (GIMP_ITEM (operands->drawable));
  GimpDrawable *cutout = GIMP_DRAWABLE (origin->cutout);
  const gboolean fits_mask
      = !origin->rough_mask
        || has_size (
            gf_rect_from_gegl (gegl_buffer_get_extent (origin->rough_mask)),
            operands->frame);
  const gboolean fits_cutout
      = !cutout
        || (gf_drawable_is_in (origin->photo, image)
            && gf_drawable_is_in (cutout, image)
            && has_size (gf_drawable_bounds (cutout), operands->frame));

  return (fits_mask && fits_cutout)
         || gf_decline (
             error,
             _ ("The photo or its cut-out was deleted or resized while this "
                "dialog was open. Undo that, or open the dialog again."));
}

gboolean
gf_check_output (const GfOperands *operands, GfOutput output, GError **error)
{
  GimpLayer *cutout = operands->origin.cutout;
  GimpLayer *layer = cutout ? cutout
                     : GIMP_IS_LAYER (operands->drawable)
                         ? GIMP_LAYER (operands->drawable)
                         : NULL;
  GimpDrawable *changed = output == GF_OUTPUT_REPLACE ? operands->drawable
                          : output == GF_OUTPUT_MASK
                              ? GIMP_DRAWABLE (gimp_layer_get_mask (layer))
                              : NULL;

  if (cutout && (output == GF_OUTPUT_MASK || output == GF_OUTPUT_NEW_LAYER)
      && gf_drawable_is_locked (
          gimp_layer_get_mask (cutout)
              ? GIMP_DRAWABLE (gimp_layer_get_mask (cutout))
              : GIMP_DRAWABLE (cutout)))
    return gf_decline (
        error, _ ("The cut-out is locked. Turn its lock off to update it."));

  if (changed && gf_drawable_is_locked (changed))
    return gf_decline (error, _ ("The pixels are locked. Turn the lock off, or "
                                 "send the result to a new layer."));

  if (output == GF_OUTPUT_REPLACE && GIMP_IS_GROUP_LAYER (operands->drawable))
    return gf_decline (error, _ ("A layer group has no pixels of its own to "
                                 "replace. Send the result to a new layer."));

  if (output == GF_OUTPUT_REPLACE && layer && gf_layer_is_generated (layer))
    return gf_decline (error,
                       _ ("The pixels of a link or vector layer cannot be "
                          "replaced. Send the result to a new layer, or "
                          "use Layer > Rasterize first."));

  if ((output == GF_OUTPUT_NEW_LAYER || output == GF_OUTPUT_MASK) && layer
      && gimp_layer_is_floating_sel (layer))
    return gf_decline (error,
                       _ ("A floating selection can have no layer above it "
                          "and no mask. Anchor it, or turn it into a layer "
                          "with Layer > To New Layer."));
  return TRUE;
}
