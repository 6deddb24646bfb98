/* What one run of a tool works on.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/document/operands.h"

#include "plug-in/document/contents.h"
#include "plug-in/document/flattened.h"
#include "plug-in/document/refusals.h"
#include "plug-in/document/stand-ins.h"

static gboolean
is_new_layer_forced (const GfTool *tool, const GfValues *values)
{
  const int i = gf_argument_that_forces_new_layer (tool->arguments);

  return i >= 0 && values->of[i] != 0;
}

GfOutput
gf_output_of (const GfTool *tool, const GfValues *values)
{
  static const char *const names[] = {
    [GF_OUTPUT_NEW_LAYER] = "new-layer", [GF_OUTPUT_REPLACE] = "replace",
    [GF_OUTPUT_SELECTION] = "selection", [GF_OUTPUT_MASK] = "mask",
    [GF_OUTPUT_CHANNEL] = "channel",
  };
  const int i = gf_argument_by_type (tool->arguments, GF_ARGUMENT_OUTPUT);

  if (i >= 0 && !is_new_layer_forced (tool, values))
    for (gsize output = 0; output < G_N_ELEMENTS (names); output++)
      if (gf_choice_by_name (&tool->arguments[i], names[output])
          == values->of[i])
        return (GfOutput) output;
  return GF_OUTPUT_NEW_LAYER;
}

gboolean
gf_wants_matte (const GfTool *tool, const GfValues *values)
{
  return tool->result == GF_RESULT_MATTE
         || gf_output_of (tool, values) == GF_OUTPUT_CHANNEL;
}

gboolean
gf_wants_pixels (const GfTool *tool, const GfValues *values)
{
  return !gf_wants_matte (tool, values) || is_new_layer_forced (tool, values);
}

static GimpImage *
image_of (GimpDrawable *drawable)
{
  return gimp_item_get_image (GIMP_ITEM (drawable));
}

/* `frame` is where the view's extent lies on the canvas. If it is empty, it
 * becomes the bounds of what is seen. Coverage is given its format. */
static gboolean
view_flattened (GfOperands *self, GimpDrawable *drawable, GfShow show,
                GfRect *frame, GfBufferView *view, GError **error)
{
  g_auto (GfFlattened) flattened = { NULL };

  g_clear_object (&view->buffer);
  if (!gf_flattened_init (&flattened, drawable, show, error))
    return FALSE;

  if (flattened.scratch)
    self->scratch_images = g_slist_prepend (
        self->scratch_images, g_steal_pointer (&flattened.scratch));
  self->misreads_filters |= flattened.misreads_filters;
  if (gf_rect_is_empty (*frame))
    *frame = flattened.bounds;
  return gf_drawable_open (flattened.drawable, *frame, view, error);
}

/* The format of a drawable's colors in the space where the result will be. */
static const Babl *
color_format (const GfOperands *self, int channels, gboolean has_alpha)
{
  const GfTool *tool = self->tool;
  GimpDrawable *home = tool->guide_role == GF_GUIDE_LARGER_PHOTO
                           ? self->guide_drawable
                           : self->drawable;

  return gf_float_format (gimp_drawable_get_format (gf_drawable_owner (home)),
                          tool->flags & GF_TOOL_LINEAR ? GF_ENCODING_LINEAR
                                                       : GF_ENCODING_PERCEPTUAL,
                          channels, has_alpha);
}

static gboolean
open_input (GfOperands *self, GfOutput output, GError **error)
{
  GimpDrawable *drawable = self->drawable;
  GfBufferView *input = &self->input;

  /* These keep their size, whatever their filters draw around them. */
  if (output == GF_OUTPUT_REPLACE
      || self->tool->guide_role == GF_GUIDE_LARGER_PHOTO)
    self->frame = gf_drawable_bounds (drawable);

  /* Live filters stay on top of pixels that are replaced. */
  if (output == GF_OUTPUT_REPLACE)
    self->leaves_out_filters = gf_drawable_has_live_filters (drawable);
  if (output == GF_OUTPUT_REPLACE
          ? !gf_drawable_open (drawable, self->frame, input, error)
          : !view_flattened (self, drawable, GF_SHOW_FILTERS, &self->frame,
                             input, error))
    return FALSE;

  self->extent = self->area = input->extent;
  self->is_coverage = !gf_drawable_has_colors (drawable);
  if (self->is_coverage)
    return TRUE;

  /* A live filter can give transparency to a layer that has no alpha. */
  const gboolean has_alpha
      = gimp_drawable_has_alpha (drawable)
        || (babl_format_has_alpha (gegl_buffer_get_format (input->buffer))
            && gf_contents_of (input).has_transparency);

  input->format = color_format (self, gimp_drawable_is_gray (drawable) ? 1 : 3,
                                has_alpha);
  return TRUE;
}

/* Views the guide in its own bounds, as gf_contents_of() needs it. */
static gboolean
view_guide (GfOperands *self, GfRect *bounds, GError **error)
{
  GimpDrawable *guide = self->guide_drawable;
  GfBufferView *view = &self->guide;

  if (self->is_own_mask)
    return view_flattened (self, guide, GF_SHOW_ALPHA, bounds, view, error);

  /* A photo may guide its own mask, which must not hide it. */
  if (self->tool->result != GF_RESULT_MATTE)
    return view_flattened (self, guide, GF_SHOW_FILTERS, bounds, view, error);

  return view_flattened (self, guide, GF_SHOW_FILTERS_AND_MASK, bounds, view,
                         error)
         && (!gf_guide_is_cutout (self)
             || view_flattened (self, guide, GF_SHOW_ALPHA_AND_MASK, bounds,
                                view, error));
}

static gboolean
open_guide (GfOperands *self, GError **error)
{
  const GfTool *tool = self->tool;
  const gboolean is_mask = tool->result == GF_RESULT_MATTE;
  GfBufferView *guide = &self->guide;
  GfRect bounds = { 0 };

  if (tool->guide_role == GF_GUIDE_LARGER_PHOTO)
    self->frame = bounds = gf_drawable_bounds (self->guide_drawable);
  if (!view_guide (self, &bounds, error))
    return FALSE;

  const GfRect covered = gf_rect_intersect (bounds, self->frame);

  if (gf_rect_is_empty (covered))
    return gf_decline (error,
                       _ ("The guide does not overlap the layer. Move one "
                          "over the other, or choose another guide."));

  guide->offset_x += self->frame.x - bounds.x;
  guide->offset_y += self->frame.y - bounds.y;
  guide->extent = (GfRect) { 0, 0, self->frame.width, self->frame.height };

  /* What is left unpainted in a trimap's own layer is unknown. */
  guide->backdrop
      = is_mask && (guide->format || tool->guide_role != GF_GUIDE_TRIMAP)
            ? 0
            : 0.5F;
  if (!guide->format)
    guide->format = color_format (
        self, is_mask || gimp_drawable_is_gray (self->guide_drawable) ? 1 : 3,
        FALSE);

  self->guide_covers_input = gf_rect_equal (covered, self->frame);
  self->extent = self->area = guide->extent;
  return TRUE;
}

/* For a guide that is no drawable. With no buffer, it is all zeros. */
static void
open_rough_mask (GfOperands *self, GeglBuffer *buffer)
{
  const GeglRectangle extent = gf_rect_to_gegl (self->extent);

  self->guide_drawable = NULL;
  self->has_blank_guide = !buffer;
  self->guide = (GfBufferView) {
    .buffer = buffer ? g_object_ref (buffer)
                     : gegl_buffer_new (&extent, babl_format ("Y u8")),
    .format = babl_format ("Y float"),
    .extent = self->extent,
  };
}

static gboolean
open_any_guide (GfOperands *self, GError **error)
{
  if (self->is_own_mask
      && !(babl_format_has_alpha (self->input.format)
           && gf_contents_of (&self->input).has_transparency))
    open_rough_mask (self, NULL);
  else if (self->guide_drawable)
    return open_guide (self, error);
  else if (self->origin.rough_mask)
    open_rough_mask (self, self->origin.rough_mask);
  return TRUE;
}

static gboolean
open_selection (GfOperands *self, GError **error)
{
  GimpImage *image = image_of (self->drawable);
  GimpDrawable *selection = GIMP_DRAWABLE (gimp_image_get_selection (image));
  const GfRect selected = gf_selection_bounds (image);

  if (self->drawable == selection || gf_rect_is_empty (selected))
    return TRUE;

  self->area = gf_rect_intersect (selected, self->frame);
  if (gf_rect_is_empty (self->area))
    return gf_decline (error,
                       _ ("The selection does not touch the layer. Select a "
                          "part of the layer, or use Select > None."));

  self->area.x -= self->frame.x;
  self->area.y -= self->frame.y;
  return gf_drawable_open (selection, self->frame, &self->selection, error);
}

/* The image's components that are deselected in the Channels dialog. */
static guint
find_spared_channels (GimpDrawable *layer)
{
  GimpImage *image = image_of (layer);
  guint spared = 0;

  if (gimp_drawable_is_gray (layer))
    return !gimp_image_get_component_active (image, GIMP_CHANNEL_GRAY);
  if (gimp_drawable_is_indexed (layer))
    return gimp_image_get_component_active (image, GIMP_CHANNEL_INDEXED) ? 0
                                                                         : 7;

  for (int c = 0; c < 3; c++)
    if (!gimp_image_get_component_active (image, GIMP_CHANNEL_RED + c))
      spared |= 1U << c;
  return spared;
}

static gboolean
check_and_open (GfOperands *self, const GfValues *values, GError **error)
{
  const GfTool *tool = self->tool;
  const GfOutput output = gf_output_of (tool, values);

  if ((tool->result == GF_RESULT_MATTE && !gf_find_photo_and_mask (self, error))
      || !gf_check_input (self, error)
      || !gf_check_output (self, output, error))
    return FALSE;

  if (self->guide_drawable == self->drawable
      && tool->guide_role == GF_GUIDE_OPTIONAL)
    self->guide_drawable = NULL;

  if (!open_input (self, output, error) || !open_any_guide (self, error)
      || !gf_check_origin (self, error))
    return FALSE;
  if (tool->guide_role == GF_GUIDE_LARGER_PHOTO)
    return TRUE;

  if (!self->is_coverage)
    self->spared_channels = find_spared_channels (self->drawable);
  return gf_wants_matte (tool, values) || open_selection (self, error);
}

GfOperands *
gf_operands_new (const GfTool *tool, GimpDrawable *drawable,
                 GimpDrawable *guide, const GfValues *values, GError **error)
{
  return gf_operands_new_from (tool, &(GfOrigin) { NULL }, drawable, guide,
                               values, error);
}

GfOperands *
gf_operands_new_from (const GfTool *tool, const GfOrigin *origin,
                      GimpDrawable *drawable, GimpDrawable *guide,
                      const GfValues *values, GError **error)
{
  GfOperands *self = g_new (GfOperands, 1);

  *self = (GfOperands) { .tool = tool,
                         .origin = *origin,
                         .drawable = origin->photo ? origin->photo : drawable,
                         .guide_drawable = guide,
                         .guide_covers_input = TRUE };
  if (check_and_open (self, values, error))
    return self;

  gf_operands_free (self);
  return NULL;
}

gboolean
gf_operands_open_hints (GfOperands *operands, GimpDrawable *hints,
                        GError **error)
{
  if (!hints)
    return TRUE;
  if (!view_flattened (operands, hints, GF_SHOW_FILTERS_AND_MASK,
                       &operands->frame, &operands->hints, error))
    return FALSE;

  const Babl *stored = gegl_buffer_get_format (operands->hints.buffer);
  const gboolean is_linear_coverage
      = !gf_drawable_has_colors (hints)
        && babl_get_model_flags (stored) & BABL_MODEL_FLAG_LINEAR;

  operands->hints.format = gf_float_format (
      stored, is_linear_coverage ? GF_ENCODING_LINEAR : GF_ENCODING_PERCEPTUAL,
      1, TRUE);
  return TRUE;
}

void
gf_operands_free (GfOperands *operands)
{
  g_clear_object (&operands->hints.buffer);
  g_clear_object (&operands->input.buffer);
  g_clear_object (&operands->guide.buffer);
  g_clear_object (&operands->selection.buffer);
  for (GSList *link = operands->scratch_images; link; link = link->next)
    gimp_image_delete (link->data);
  g_slist_free (operands->scratch_images);
  g_free (operands);
}

GfJob
gf_operands_job (const GfOperands *operands, const GfValues *values)
{
  const GfBufferView *home = operands->tool->guide_role == GF_GUIDE_LARGER_PHOTO
                                 ? &operands->guide
                                 : &operands->input;
  const Babl *stored = gegl_buffer_get_format (home->buffer);

  return (GfJob) { .gray_format = color_format (operands, 1, FALSE),
                   .color_format = color_format (operands, 3, FALSE),
                   .steps = gf_format_steps (stored),
                   .has_linear_steps
                   = (babl_get_model_flags (stored) & BABL_MODEL_FLAG_LINEAR)
                     != 0,
                   .has_palette = babl_format_is_palette (stored),
                   .shrink = 1,
                   .values = *values };
}
