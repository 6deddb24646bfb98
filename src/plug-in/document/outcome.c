/* Where the result of one run goes.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/document/outcome.h"

#include "plug-in/document/appearance.h"
#include "plug-in/document/layer.h"

/* The drawable whose place on the canvas, and in the stack, the result takes.
 */
static GimpDrawable *
home_of (const GfOutcome *self)
{
  const GfOperands *operands = self->operands;

  return operands->tool->guide_role == GF_GUIDE_LARGER_PHOTO
             ? operands->guide_drawable
             : operands->drawable;
}

GimpImage *
gf_outcome_image (const GfOutcome *outcome)
{
  return gimp_item_get_image (GIMP_ITEM (home_of (outcome)));
}

static gboolean
name_after_source (const GfOutcome *self, GimpItem *item)
{
  g_autofree char *source
      = gimp_item_get_name (GIMP_ITEM (self->operands->drawable));

  /* Translators: a new layer's name, from those of its source and the tool. */
  g_autofree char *name = g_strdup_printf (C_ ("layer name", "%s (%s)"), source,
                                           _ (self->operands->tool->title));

  return gimp_item_set_name (item, name);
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
  return GIMP_DRAWABLE (gf_layer_new (gf_outcome_image (self),
                                      self->operands->frame, has_alpha, error));
}

/* `drawable` is NULL, and the error set, if it could not be made. */
static gboolean
open_view (const GfOutcome *self, GimpDrawable *drawable, GfBufferView *view,
           GError **error)
{
  const GfOperands *operands = self->operands;

  if (!drawable || !gf_drawable_open (drawable, operands->frame, view, error))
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

  self->matte.offset_x = self->operands->frame.x - bounds.x;
  self->matte.offset_y = self->operands->frame.y - bounds.y;
  return TRUE;
}

/* A cut-out whose colors are the source's. */
static void
copy_source (GfOutcome *self)
{
  const GfBufferView *input = &self->operands->input;
  const GeglRectangle from = { input->offset_x, input->offset_y,
                               input->extent.width, input->extent.height };

  if (!gf_layer_is_plain (GIMP_LAYER (self->operands->drawable)))
    gegl_buffer_copy (input->buffer, &from, GEGL_ABYSS_NONE,
                      self->pixels.buffer,
                      gegl_buffer_get_extent (self->pixels.buffer));
  g_clear_object (&self->pixels.buffer);
}

static gboolean
prepare (GfOutcome *self, const GfValues *values, GError **error)
{
  const GfOperands *operands = self->operands;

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

GfOutcome *
gf_outcome_new (const GfOperands *operands, const GfValues *values,
                GError **error)
{
  GfOutcome *self = g_new (GfOutcome, 1);

  *self = (GfOutcome) { .operands = operands,
                        .output = gf_output_of (operands->tool, values),
                        .area = operands->extent };
  if (prepare (self, values, error))
    return self;

  gf_outcome_free (self);
  return NULL;
}

/* Dropping a buffer sends its last tiles to GIMP. */
static void
close_views (GfOutcome *self)
{
  g_clear_object (&self->pixels.buffer);
  g_clear_object (&self->matte.buffer);
  g_clear_object (&self->detail.buffer);
}

/* Each of these returns NULL right after the call that GIMP has refused. */

static GimpDrawable *
commit_channel (GfOutcome *self, GimpDrawable **channel)
{
  return name_after_source (self, GIMP_ITEM (*channel))
                 && gimp_image_insert_channel (gf_outcome_image (self),
                                               GIMP_CHANNEL (*channel), NULL, 0)
             ? g_steal_pointer (channel)
             : NULL;
}

/* A mask that is there keeps its identity, which a script may hold. Its live
 * filters would distort the matte, and merging ends them in a way that can be
 * undone. */
static GimpDrawable *
commit_mask (GfOutcome *self, GimpLayer *layer)
{
  GimpLayerMask *mask = gimp_layer_get_mask (layer);

  if (!mask)
    return gimp_layer_add_mask (layer, GIMP_LAYER_MASK (self->new_matte))
               ? g_steal_pointer (&self->new_matte)
               : NULL;

  return (!gf_drawable_has_live_filters (GIMP_DRAWABLE (mask))
          || gimp_drawable_merge_filters (GIMP_DRAWABLE (mask)))
                 && gimp_channel_combine_masks (GIMP_CHANNEL (mask),
                                                GIMP_CHANNEL (self->new_matte),
                                                GIMP_CHANNEL_OP_REPLACE, 0, 0)
                 && gimp_layer_set_apply_mask (layer, TRUE)
             ? GIMP_DRAWABLE (mask)
             : NULL;
}

static GimpDrawable *
commit_selection (GfOutcome *self, gboolean is_first)
{
  GimpImage *image = gf_outcome_image (self);
  GimpDrawable *quick_mask = gf_quick_mask (image);
  GimpSelection *selection = gimp_image_get_selection (image);

  /* This leaves Quick Mask mode, whose end would replace the selection. */
  if (quick_mask
      && !gimp_image_remove_channel (image, GIMP_CHANNEL (quick_mask)))
    return NULL;

  return gimp_channel_combine_masks (
             GIMP_CHANNEL (selection), GIMP_CHANNEL (self->new_matte),
             is_first ? GIMP_CHANNEL_OP_REPLACE : GIMP_CHANNEL_OP_ADD, 0, 0)
             ? GIMP_DRAWABLE (selection)
             : NULL;
}

static gboolean
insert_into (GimpLayer *group, GimpDrawable **layer, const char *name)
{
  return gimp_item_set_name (GIMP_ITEM (*layer), name)
         && gimp_image_insert_layer (gimp_item_get_image (GIMP_ITEM (group)),
                                     GIMP_LAYER (*layer), group, 0)
         && g_steal_pointer (layer);
}

/* Grain merge gives base + detail - 0.5, in the curve that the tool saw. */
static GimpDrawable *
commit_group (GfOutcome *self)
{
  GimpLayer *detail = GIMP_LAYER (self->new_detail);
  const GimpLayerColorSpace curve
      = babl_get_model_flags (self->operands->input.format)
                & BABL_MODEL_FLAG_PERCEPTUAL
            ? GIMP_LAYER_COLOR_SPACE_RGB_PERCEPTUAL
            : GIMP_LAYER_COLOR_SPACE_RGB_NON_LINEAR;
  GimpLayer *group
      = GIMP_LAYER (gimp_group_layer_new (gf_outcome_image (self), NULL));

  return group && name_after_source (self, GIMP_ITEM (group))
                 && gimp_layer_set_mode (detail, GIMP_LAYER_MODE_GRAIN_MERGE)
                 && gimp_layer_set_blend_space (detail, curve)
                 && gimp_layer_set_composite_space (detail, curve)
                 && gf_layer_insert_above (group, self->operands->drawable)
                 && insert_into (group, &self->new_pixels,
                                 C_ ("layer name", "Base"))
                 && insert_into (group, &self->new_detail,
                                 C_ ("layer name", "Detail"))
             ? GIMP_DRAWABLE (group)
             : NULL;
}

static GimpDrawable *
commit_layer (GfOutcome *self)
{
  GimpLayer *layer = GIMP_LAYER (self->new_pixels);

  return (!self->new_matte || commit_mask (self, layer))
                 && name_after_source (self, GIMP_ITEM (layer))
                 && gf_layer_insert_above (layer,
                                           gf_drawable_owner (home_of (self)))
             ? g_steal_pointer (&self->new_pixels)
             : NULL;
}

static GimpDrawable *
commit (GfOutcome *self, gboolean is_first)
{
  GimpDrawable *source = self->operands->drawable;
  const GfRect area = self->area;

  switch (self->output)
    {
    case GF_OUTPUT_REPLACE:
      return gimp_drawable_merge_shadow (source, TRUE)
                     && gimp_drawable_update (source, area.x, area.y,
                                              area.width, area.height)
                 ? source
                 : NULL;

    case GF_OUTPUT_MASK:
      return commit_mask (self, GIMP_LAYER (source));

    case GF_OUTPUT_SELECTION:
      return commit_selection (self, is_first);

    case GF_OUTPUT_CHANNEL:
      return commit_channel (self, &self->new_matte);

    case GF_OUTPUT_NEW_LAYER:
      break;
    }

  if (!gf_drawable_has_colors (self->new_pixels))
    return commit_channel (self, &self->new_pixels);
  return self->new_detail ? commit_group (self) : commit_layer (self);
}

GimpDrawable *
gf_outcome_commit (GfOutcome *outcome, gboolean is_first, GError **error)
{
  close_views (outcome);

  GimpDrawable *result = commit (outcome, is_first);

  if (!gf_check (result != NULL, error))
    return NULL;
  if (outcome->output != GF_OUTPUT_NEW_LAYER || !GIMP_IS_LAYER (result))
    return result;

  /* A group has its size, and so can take a mask, once it has its layers. */
  GimpLayer *layer = GIMP_LAYER (result);

  if (GIMP_IS_GROUP_LAYER (layer)
      && !gf_copy_appearance (GIMP_LAYER (outcome->operands->drawable), layer,
                              error))
    return NULL;
  return gf_check (!gimp_layer_get_mask (layer)
                       || gimp_layer_set_edit_mask (layer, FALSE),
                   error)
             ? result
             : NULL;
}

void
gf_outcome_free (GfOutcome *outcome)
{
  GimpDrawable *const waiting[]
      = { outcome->new_pixels, outcome->new_matte, outcome->new_detail };

  close_views (outcome);
  for (gsize i = 0; i < G_N_ELEMENTS (waiting); i++)
    if (waiting[i])
      gimp_item_delete (GIMP_ITEM (waiting[i]));
  if (outcome->output == GF_OUTPUT_REPLACE)
    gimp_drawable_free_shadow (outcome->operands->drawable);
  g_free (outcome);
}
