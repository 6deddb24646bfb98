/* Where the result of one run goes.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/document/outcome.h"

#include "plug-in/document/appearance.h"
#include "plug-in/document/layer.h"

GimpDrawable *
gf_outcome_home (const GfOutcome *self)
{
  const GfOperands *operands = self->operands;

  if (operands->origin.cutout)
    return GIMP_DRAWABLE (operands->origin.cutout);
  return operands->tool->guide_role == GF_GUIDE_LARGER_PHOTO
             ? operands->guide_drawable
             : operands->drawable;
}

GimpImage *
gf_outcome_image (const GfOutcome *outcome)
{
  return gimp_item_get_image (GIMP_ITEM (gf_outcome_home (outcome)));
}

static GimpDrawable *
new_channel (const GfOutcome *self, GError **error)
{
  GimpImage *image = gf_outcome_image (self);
  GeglColor *black = gegl_color_new ("black");
  GimpChannel *channel
      = gimp_channel_new (image, "", gimp_image_get_width (image),
                          gimp_image_get_height (image), 50, black);

  g_object_unref (black);
  return gf_check (channel
                       && gimp_item_set_visible (GIMP_ITEM (channel), FALSE),
                   error)
             ? GIMP_DRAWABLE (channel)
             : NULL;
}

static GimpDrawable *
new_layer (const GfOutcome *self, gboolean has_alpha, GError **error)
{
  return GIMP_DRAWABLE (
      gf_layer_new (gf_outcome_image (self), self->frame, has_alpha, error));
}

/* `drawable` is NULL, and the error set, if it could not be made. */
static gboolean
open_view (const GfOutcome *self, GimpDrawable *drawable, GfBufferView *view,
           GError **error)
{
  const GfOperands *operands = self->operands;

  if (!drawable || !gf_drawable_open (drawable, self->frame, view, error))
    return FALSE;

  if (gf_drawable_has_colors (drawable))
    view->format = operands->is_coverage
                       ? gf_float_format (gegl_buffer_get_format (view->buffer),
                                          GF_ENCODING_PERCEPTUAL, 1, FALSE)
                       : operands->input.format;
  return TRUE;
}

static gboolean
prepare_pixels (GfOutcome *self, GError **error)
{
  const GfOperands *operands = self->operands;
  const gboolean has_alpha = babl_format_has_alpha (operands->input.format);
  const gboolean is_split = operands->tool->result == GF_RESULT_BASE_AND_DETAIL;
  GimpLayer *source
      = operands->is_coverage ? NULL : GIMP_LAYER (operands->drawable);

  self->needs_mixing = operands->selection.buffer != NULL;

  if (is_split || operands->tool->guide_role == GF_GUIDE_LARGER_PHOTO)
    self->new_pixels = new_layer (self, has_alpha, error);
  else if (!source)
    self->new_pixels = new_channel (self, error);
  else if (gf_layer_is_plain (source))
    {
      self->new_pixels = GIMP_DRAWABLE (gf_layer_copy (source, error));
      self->area = operands->area;
      if (self->new_pixels && operands->origin.cutout)
        gimp_layer_set_offsets (GIMP_LAYER (self->new_pixels), self->frame.x,
                                self->frame.y);
    }
  else
    {
      self->new_pixels = new_layer (self, has_alpha, error);
      if (!self->new_pixels
          || !gf_copy_appearance (source, GIMP_LAYER (self->new_pixels), error))
        return FALSE;
    }

  if (!open_view (self, self->new_pixels, &self->pixels, error))
    return FALSE;
  if (!is_split)
    return TRUE;

  self->new_detail = new_layer (self, FALSE, error);
  return open_view (self, self->new_detail, &self->detail, error);
}

/* A mask that is on no layer yet lies at the canvas's corner. */
static gboolean
prepare_mask (GfOutcome *self, GimpDrawable *layer, GError **error)
{
  const GfRect bounds = gf_drawable_bounds (layer);

  self->new_matte = GIMP_DRAWABLE (
      gimp_layer_create_mask (GIMP_LAYER (layer), GIMP_ADD_MASK_BLACK));
  if (!gf_check (self->new_matte != NULL, error)
      || !open_view (self, self->new_matte, &self->matte, error))
    return FALSE;

  self->matte.offset_x = self->frame.x - bounds.x;
  self->matte.offset_y = self->frame.y - bounds.y;
  return TRUE;
}

/* A cut-out whose colors are the source's. */
static void
copy_source (GfOutcome *self)
{
  const GfBufferView *input = &self->operands->input;
  const GeglRectangle from = { input->offset_x, input->offset_y,
                               input->extent.width, input->extent.height };

  if (self->updated
      || !gf_layer_is_plain (GIMP_LAYER (self->operands->drawable)))
    gegl_buffer_copy (input->buffer, &from, GEGL_ABYSS_NONE,
                      self->pixels.buffer,
                      gegl_buffer_get_extent (self->pixels.buffer));
  g_clear_object (&self->pixels.buffer);
}

static gboolean
prepare_update (GfOutcome *self, const GfValues *values, GError **error)
{
  GimpDrawable *layer = GIMP_DRAWABLE (self->updated);

  if (self->updates_pixels)
    {
      GeglBuffer *shadow = gimp_drawable_get_shadow_buffer (layer);

      if (!gf_check (shadow != NULL, error))
        return FALSE;
      self->pixels = gf_drawable_view (layer, shadow, self->frame);
      self->pixels.format = self->operands->input.format;
      if (!gf_wants_pixels (self->operands->tool, values))
        copy_source (self);
    }
  return prepare_mask (self, layer, error);
}

static gboolean
prepare (GfOutcome *self, const GfValues *values, GError **error)
{
  const GfOperands *operands = self->operands;

  if (self->updated)
    return prepare_update (self, values, error);

  switch (self->output)
    {
    case GF_OUTPUT_REPLACE:
      self->area = operands->area;
      self->pixels = operands->input;
      self->pixels.buffer
          = gimp_drawable_get_shadow_buffer (operands->drawable);
      return gf_check (self->pixels.buffer != NULL, error);

    case GF_OUTPUT_MASK:
      return prepare_mask (self, operands->drawable, error);

    case GF_OUTPUT_SELECTION:
    case GF_OUTPUT_CHANNEL:
      self->new_matte = new_channel (self, error);
      return open_view (self, self->new_matte, &self->matte, error);

    case GF_OUTPUT_NEW_LAYER:
      break;
    }

  if (!prepare_pixels (self, error))
    return FALSE;
  if (!gf_wants_pixels (operands->tool, values))
    copy_source (self);
  return !gf_wants_matte (operands->tool, values)
         || prepare_mask (self, self->new_pixels, error);
}

/* Colors that the user has edited are never replaced. True colors then go to a
 * new layer. */
static void
plan_update (GfOutcome *self, const GfValues *values)
{
  const GfOrigin *origin = &self->operands->origin;

  self->frame = gf_drawable_bounds (GIMP_DRAWABLE (origin->cutout));
  if ((self->output != GF_OUTPUT_NEW_LAYER && self->output != GF_OUTPUT_MASK)
      || (origin->has_edited_colors
          && gf_wants_pixels (self->operands->tool, values)))
    return;

  self->output = GF_OUTPUT_NEW_LAYER;
  self->updated = origin->cutout;
  self->updates_pixels = !origin->has_edited_colors;
}

GfOutcome *
gf_outcome_new (const GfOperands *operands, const GfValues *values,
                GError **error)
{
  GfOutcome *self = g_new (GfOutcome, 1);

  *self = (GfOutcome) { .operands = operands,
                        .output = gf_output_of (operands->tool, values),
                        .frame = operands->frame,
                        .area = operands->extent };
  if (operands->origin.cutout)
    plan_update (self, values);
  if (prepare (self, values, error))
    return self;

  gf_outcome_free (self);
  return NULL;
}

GimpDrawable *
gf_outcome_future_matte (const GfOutcome *self)
{
  GimpDrawable *layer
      = self->new_pixels ? self->new_pixels : gf_outcome_home (self);
  GimpDrawable *mask = GIMP_DRAWABLE (gimp_layer_get_mask (GIMP_LAYER (layer)));

  if (self->output == GF_OUTPUT_SELECTION)
    return NULL;
  if (self->output == GF_OUTPUT_CHANNEL || !mask)
    return self->new_matte;
  return self->new_pixels ? mask : self->replaces_mask ? self->new_matte : NULL;
}

void
gf_outcome_close (GfOutcome *self)
{
  g_clear_object (&self->pixels.buffer);
  g_clear_object (&self->matte.buffer);
  g_clear_object (&self->detail.buffer);
}

void
gf_outcome_free (GfOutcome *outcome)
{
  GimpDrawable *const waiting[]
      = { outcome->new_pixels, outcome->new_matte, outcome->new_detail };

  gf_outcome_close (outcome);
  for (gsize i = 0; i < G_N_ELEMENTS (waiting); i++)
    if (waiting[i])
      gimp_item_delete (GIMP_ITEM (waiting[i]));
  if (outcome->output == GF_OUTPUT_REPLACE)
    gimp_drawable_free_shadow (outcome->operands->drawable);
  if (outcome->updates_pixels)
    gimp_drawable_free_shadow (GIMP_DRAWABLE (outcome->updated));
  g_free (outcome);
}
