/* The few quick calls that put an outcome into the document.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/document/commit.h"

#include "plug-in/document/appearance.h"
#include "plug-in/document/layer.h"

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

  if (mask && self->replaces_mask && !self->new_pixels)
    {
      const gboolean is_edited = gimp_layer_get_edit_mask (layer);

      return gimp_layer_remove_mask (layer, GIMP_MASK_DISCARD)
                     && gimp_layer_add_mask (layer,
                                             GIMP_LAYER_MASK (self->new_matte))
                     && gimp_layer_set_edit_mask (layer, is_edited)
                 ? g_steal_pointer (&self->new_matte)
                 : NULL;
    }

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
                 && gf_layer_insert_above (
                     layer, gf_drawable_owner (gf_outcome_home (self)))
             ? g_steal_pointer (&self->new_pixels)
             : NULL;
}

static GimpDrawable *
commit_shadow (GfOutcome *self, GimpDrawable *drawable)
{
  const GfRect area = self->area;

  return gimp_drawable_merge_shadow (drawable, TRUE)
                 && gimp_drawable_update (drawable, area.x, area.y, area.width,
                                          area.height)
             ? drawable
             : NULL;
}

/* A selection would limit the pixels that are replaced. */
static GimpDrawable *
commit_update (GfOutcome *self)
{
  GimpDrawable *layer = GIMP_DRAWABLE (self->updated);

  return (!self->updates_pixels
          || (gimp_selection_none (gf_outcome_image (self))
              && commit_shadow (self, layer)))
                 && commit_mask (self, self->updated)
             ? layer
             : NULL;
}

static GimpDrawable *
commit (GfOutcome *self, gboolean is_first)
{
  GimpDrawable *source = self->operands->drawable;

  if (self->updated)
    return commit_update (self);

  switch (self->output)
    {
    case GF_OUTPUT_REPLACE:
      return commit_shadow (self, source);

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
  gf_outcome_close (outcome);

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
