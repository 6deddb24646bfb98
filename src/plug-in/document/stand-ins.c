/* Which drawables a matte tool takes for its photo and its rough mask.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/document/stand-ins.h"

#include "plug-in/document/contents.h"
#include "plug-in/document/refusals.h"

static gboolean
is_trimap (const GfOperands *self)
{
  return self->tool->guide_role == GF_GUIDE_TRIMAP;
}

/* While a channel is selected, no layer is. Deselecting it for a moment brings
 * back the layer that the user was on. */
static GimpDrawable *
last_selected_layer (GimpImage *image)
{
  g_autofree GimpChannel **channels = gimp_image_get_selected_channels (image);

  gimp_image_unset_active_channel (image);

  g_autofree GimpLayer **selected = gimp_image_get_selected_layers (image);
  g_autofree GimpLayer **all = gimp_image_get_layers (image);

  if (channels[0])
    gimp_image_set_selected_channels (image, (const GimpChannel **) channels);
  return GIMP_DRAWABLE (selected[0] ? selected[0] : all[0]);
}

/* Whoever has just painted a mask still has it selected, and not the photo. */
GimpDrawable *
gf_photo_of (GimpDrawable *drawable)
{
  GimpDrawable *owner = gf_drawable_owner (drawable);

  return gf_drawable_has_colors (owner)
             ? owner
             : last_selected_layer (gimp_item_get_image (GIMP_ITEM (drawable)));
}

GimpDrawable *
gf_outline_in (GimpImage *image)
{
  GimpDrawable *quick_mask = gf_quick_mask (image);

  return quick_mask || gimp_selection_is_empty (image)
             ? quick_mask
             : GIMP_DRAWABLE (gimp_image_get_selection (image));
}

gboolean
gf_find_photo_and_mask (GfOperands *self, GError **error)
{
  GimpDrawable *given = self->drawable;

  self->drawable = gf_photo_of (given);
  if (!self->drawable)
    return gf_decline (error,
                       _ ("The image has no layer. Open a photo and select "
                          "its layer."));

  if (self->guide_drawable || self->origin.rough_mask)
    return TRUE;

  self->guide_drawable
      = gf_outline_in (gimp_item_get_image (GIMP_ITEM (given)));
  if (!self->guide_drawable && given != self->drawable)
    self->guide_drawable = given;
  if (self->guide_drawable)
    return TRUE;
  if (is_trimap (self))
    return gf_decline (error,
                       _ ("Nothing is selected. In Quick Mask, paint the "
                          "subject white, the background black and the edge "
                          "between them gray, or choose a trimap."));

  GimpLayerMask *mask = gimp_layer_get_mask (GIMP_LAYER (self->drawable));

  self->guide_drawable = mask ? GIMP_DRAWABLE (mask) : self->drawable;
  self->is_own_mask = !mask;
  return TRUE;
}

/* A layer that serves as a mask is either painted, and means its brightness, or
 * a cut-out, and means its shape. Only paint in grays with some white makes
 * sense as a rough mask. A trimap's unknown may be any color. */
gboolean
gf_guide_is_cutout (const GfOperands *self)
{
  const GfBufferView *view = &self->guide;

  if (!babl_format_has_alpha (gegl_buffer_get_format (view->buffer)))
    return FALSE;

  const GfContents contents = gf_contents_of (view);

  return contents.has_transparency
         && (!contents.is_flat
             || (!is_trimap (self)
                 && (contents.has_color || !contents.has_light)));
}
