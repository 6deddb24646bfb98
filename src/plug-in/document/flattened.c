/* Drawables as the user sees them.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/document/flattened.h"

#include "plug-in/document/duplicate.h"
#include "plug-in/document/layer.h"

typedef gboolean (*LayerTest) (GimpDrawable *layer);

static gboolean
has_child_that (GimpDrawable *layer, LayerTest test)
{
  if (!GIMP_IS_GROUP_LAYER (layer))
    return FALSE;

  g_autofree GimpItem **children = gimp_item_get_children (GIMP_ITEM (layer));

  for (int i = 0; children && children[i]; i++)
    if (gimp_item_get_visible (children[i])
        && test (GIMP_DRAWABLE (children[i])))
      return TRUE;
  return FALSE;
}

/* A group's buffer holds its children's filters. But it outgrows the group if
 * one of them does, and libgimp quits on the first tile of such a buffer. */
static gboolean
has_filters_within (GimpDrawable *drawable)
{
  return gf_drawable_has_live_filters (drawable)
         || has_child_that (drawable, has_filters_within);
}

/* Whether a layer does more to what lies below it than cover it. */
static gboolean
blends_with_backdrop (GimpDrawable *layer)
{
  switch (gimp_layer_get_mode (GIMP_LAYER (layer)))
    {
    case GIMP_LAYER_MODE_NORMAL:
    case GIMP_LAYER_MODE_NORMAL_LEGACY:
    case GIMP_LAYER_MODE_DISSOLVE:
      return FALSE;

    case GIMP_LAYER_MODE_PASS_THROUGH:
      return gf_drawable_has_live_filters (layer)
             || has_child_that (layer, blends_with_backdrop);

    default:
      return TRUE;
    }
}

static gboolean
passes_through (GimpDrawable *drawable)
{
  return GIMP_IS_GROUP_LAYER (drawable)
         && gimp_layer_get_mode (GIMP_LAYER (drawable))
                == GIMP_LAYER_MODE_PASS_THROUGH;
}

/* Such a group has no look of its own, apart from the layers below it. */
static gboolean
includes_backdrop (GimpDrawable *drawable)
{
  return passes_through (drawable) && blends_with_backdrop (drawable);
}

static gboolean
unlock (GimpItem *item)
{
  return !item
         || (gimp_item_set_lock_content (item, FALSE)
             && gimp_item_set_lock_position (item, FALSE)
             && gimp_item_set_lock_visibility (item, FALSE)
             && unlock (
                 GIMP_IS_LAYER_MASK (item)
                     ? GIMP_ITEM (gimp_layer_from_mask (GIMP_LAYER_MASK (item)))
                     : gimp_item_get_parent (item)));
}

static gboolean
show_in_full (GimpLayer *layer, gboolean with_mask)
{
  return gimp_item_set_visible (GIMP_ITEM (layer), TRUE)
         && gimp_layer_set_opacity (layer, 100)
         && (!gimp_layer_get_mask (layer)
             || (gimp_layer_set_show_mask (layer, FALSE)
                 && (with_mask || gimp_layer_set_apply_mask (layer, FALSE))));
}

/* Moves the layers that `item` is drawn over to the top of `group`. */
static gboolean
move_backdrop (GimpItem *item, GimpItem *group)
{
  GimpImage *image = gimp_item_get_image (item);
  GimpItem *parent = gimp_item_get_parent (item);

  if (parent && passes_through (GIMP_DRAWABLE (parent))
      && !move_backdrop (parent, group))
    return FALSE;

  g_autofree GimpItem **siblings = gf_layers_in (image, parent);
  const int count
      = (int) gimp_core_object_array_get_length ((GObject **) siblings);

  for (int i = count - 1; siblings[i] != item; i--)
    if (!gimp_image_reorder_item (image, siblings[i], group, 0))
      return FALSE;
  return TRUE;
}

/* Merging a group takes the pixels that GIMP draws for it, whatever kinds of
 * layer it holds. What lies left of the group or above it cannot be read
 * afterwards, so an empty layer stretches it over `bounds`. */
static GimpLayer *
draw (GimpLayer *layer, GfRect bounds, GError **error)
{
  GimpImage *image = gimp_item_get_image (GIMP_ITEM (layer));
  GimpGroupLayer *group = gimp_group_layer_new (image, NULL);

  if (!gf_check (
          group && gimp_image_insert_layer (image, GIMP_LAYER (group), NULL, 0),
          error))
    return NULL;

  GimpLayer *spacer = gf_layer_new (image, bounds, TRUE, error);

  if (!spacer
      || !gf_check (
          gimp_layer_set_mode (GIMP_LAYER (group), GIMP_LAYER_MODE_NORMAL)
              && gimp_image_insert_layer (image, spacer, GIMP_LAYER (group), 0)
              && (includes_backdrop (GIMP_DRAWABLE (layer))
                      ? move_backdrop (GIMP_ITEM (layer), GIMP_ITEM (group))
                      : gimp_layer_set_mode (layer, GIMP_LAYER_MODE_NORMAL)
                            && gimp_layer_set_composite_mode (
                                layer, GIMP_LAYER_COMPOSITE_UNION))
              && gimp_image_reorder_item (image, GIMP_ITEM (layer),
                                          GIMP_ITEM (group), 0),
          error))
    return NULL;

  GimpLayer *merged = gimp_group_layer_merge (group);

  return gf_check (merged != NULL, error) ? merged : NULL;
}

/* Widens `bounds` to all that the layer has on the canvas. */
static gboolean
include_contents (GimpLayer *layer, GfRect *bounds)
{
  GimpImage *image = gimp_item_get_image (GIMP_ITEM (layer));

  gimp_context_push ();
  gimp_context_set_feather (FALSE);

  const gboolean is_selected = gimp_image_select_item (
      image, GIMP_CHANNEL_OP_REPLACE, GIMP_ITEM (layer));

  gimp_context_pop ();
  *bounds = gf_rect_union (*bounds, gf_selection_bounds (image));
  return is_selected && gimp_selection_none (image);
}

static gboolean
draw_layer (GfFlattened *self, GimpLayer *layer, GfShow show, GError **error)
{
  const GfRect canvas = { 0, 0, gimp_image_get_width (self->scratch),
                          gimp_image_get_height (self->scratch) };

  if (!gf_check (show_in_full (layer, show == GF_SHOW_FILTERS_AND_MASK
                                          || show == GF_SHOW_ALPHA_AND_MASK),
                 error))
    return FALSE;

  layer = draw (layer, gf_rect_union (self->bounds, canvas), error);
  self->drawable = GIMP_DRAWABLE (layer);
  if (!layer || !gf_check (include_contents (layer, &self->bounds), error))
    return FALSE;
  if (show != GF_SHOW_ALPHA && show != GF_SHOW_ALPHA_AND_MASK)
    return TRUE;

  GimpLayerMask *alpha = gimp_layer_create_mask (layer, GIMP_ADD_MASK_ALPHA);

  self->drawable = GIMP_DRAWABLE (alpha);
  return gf_check (alpha && gimp_layer_add_mask (layer, alpha), error);
}

static gboolean
draw_duplicate (GfFlattened *self, GfShow show, GError **error)
{
  GimpDrawable *duplicate = self->drawable;
  GimpLayer *floating = gimp_image_get_floating_sel (self->scratch);

  if (floating
      && !gf_check (GIMP_DRAWABLE (floating) == duplicate
                        ? gimp_floating_sel_to_layer (floating)
                        : gimp_floating_sel_remove (floating),
                    error))
    return FALSE;

  return gf_check (unlock (GIMP_ITEM (duplicate)), error)
         && (GIMP_IS_LAYER (duplicate)
                 ? draw_layer (self, GIMP_LAYER (duplicate), show, error)
                 : gf_check (gimp_drawable_merge_filters (duplicate), error));
}

static gboolean
needs_drawing (GimpDrawable *drawable, GfShow show)
{
  if (has_filters_within (drawable) || includes_backdrop (drawable))
    return TRUE;
  if (!GIMP_IS_LAYER (drawable) || show == GF_SHOW_FILTERS)
    return FALSE;
  return show != GF_SHOW_FILTERS_AND_MASK
         || gf_layer_applied_mask (GIMP_LAYER (drawable));
}

gboolean
gf_flattened_init (GfFlattened *flattened, GimpDrawable *drawable, GfShow show,
                   GError **error)
{
  *flattened = (GfFlattened) { .drawable = drawable,
                               .bounds = gf_drawable_bounds (drawable) };
  if (!needs_drawing (drawable, show))
    return TRUE;

  flattened->drawable = gf_duplicate_new (drawable, error);
  if (!flattened->drawable)
    return FALSE;

  flattened->scratch = gimp_item_get_image (GIMP_ITEM (flattened->drawable));
  flattened->misreads_filters
      = has_filters_within (drawable)
        && !gf_duplicate_looks_alike (drawable, flattened->drawable);
  return draw_duplicate (flattened, show, error);
}

void
gf_flattened_clear (GfFlattened *flattened)
{
  g_clear_pointer (&flattened->scratch, gimp_image_delete);
}
