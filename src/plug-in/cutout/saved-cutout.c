/* What a cut-out is made from, and how that is saved with it.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/cutout/saved-cutout.h"

#include "plug-in/cutout/rough-mask.h"

void
gf_saved_cutout_clear (GfSavedCutout *saved)
{
  g_clear_object (&saved->origin.rough_mask);
  gf_stroke_unref (saved->strokes);
  gf_stroke_unref (saved->resumed);
  *saved = (GfSavedCutout) { NULL };
}

static GVariant *
settings_of (const GfArgument *arguments, const GfValues *values)
{
  GVariantDict settings;

  g_variant_dict_init (&settings, NULL);
  for (int i = 0; arguments[i].name; i++)
    if (arguments[i].choices)
      g_variant_dict_insert (&settings, arguments[i].name, "s",
                             arguments[i].choices[(int) values->of[i]].name);
    else if (!gf_argument_is_drawable (&arguments[i]))
      g_variant_dict_insert (&settings, arguments[i].name, "d", values->of[i]);
  return g_variant_ref_sink (g_variant_dict_end (&settings));
}

GfValues
gf_saved_cutout_values (const GfRecord *record, const GfTool *tool)
{
  const GfArgument *arguments = tool->arguments;
  GfValues values = gf_values_default (arguments);

  for (int i = 0; arguments[i].name; i++)
    {
      const char *choice;

      if (!arguments[i].choices)
        g_variant_lookup (record->settings, arguments[i].name, "d",
                          &values.of[i]);
      else if (g_variant_lookup (record->settings, arguments[i].name, "&s",
                                 &choice))
        values.of[i] = gf_choice_by_name (&arguments[i], choice);
    }
  return values;
}

static void
refer_to_photo (GfRecord *record, GimpDrawable *photo, gboolean is_own_layer)
{
  record->photo_tattoo
      = is_own_layer ? 0 : gimp_item_get_tattoo (GIMP_ITEM (photo));
}

GfRecord *
gf_saved_cutout_begin (const GfSavedCutout *saved, GfPoint corner,
                       const GfOperands *operands, const GfValues *values,
                       GError **error)
{
  GfRecord *record = g_new0 (GfRecord, 1);
  GimpDrawable *photo = operands->drawable;
  GimpDrawable *layer = operands->origin.cutout
                            ? GIMP_DRAWABLE (operands->origin.cutout)
                            : photo;

  record->id = g_random_int ();
  record->tool = g_strdup (operands->tool->name);
  record->settings = settings_of (operands->tool->arguments, values);
  record->strokes
      = g_variant_ref_sink (gf_strokes_to_variant (saved->strokes, corner));
  record->photo_name = gimp_item_get_name (GIMP_ITEM (photo));
  record->rough_mask = gf_rough_mask_pack (&operands->guide, error);
  if (!record->rough_mask
      || !gf_signature_of_view (&record->photo, &operands->input, error))
    {
      gf_record_free (record);
      return NULL;
    }

  /* There is no mask yet, and a flat one favors no orientation. */
  record->mask.extent = record->photo.extent;
  refer_to_photo (record, photo, layer == photo);
  gf_record_attach (record, GF_RECORD_OF_LAST_RUN, layer);
  return record;
}

/* Of the pixels that the tool gives the cut-out, and 0 if it gives none. */
static gboolean
sign_colors (GfRecord *record, const GfOutcome *outcome, GError **error)
{
  GimpDrawable *updated = GIMP_DRAWABLE (outcome->updated);
  GimpDrawable *layer = outcome->updates_pixels ? updated : outcome->new_pixels;
  GfSignature colors;

  if (!layer)
    return TRUE;

  g_autoptr (GeglBuffer) buffer = updated
                                      ? gimp_drawable_get_shadow_buffer (layer)
                                      : gimp_drawable_get_buffer (layer);
  const GfBufferView view = gf_drawable_view (layer, buffer, outcome->frame);

  if (!gf_check (buffer != NULL, error)
      || !gf_signature_of_view (&colors, &view, error))
    return FALSE;
  record->colors_checksum = colors.checksum;
  return TRUE;
}

gboolean
gf_saved_cutout_attach (GfRecord *record, GfOutcome *outcome, GError **error)
{
  outcome->replaces_mask = record != NULL;

  GimpDrawable *mask = gf_outcome_future_matte (outcome);

  if (!GIMP_IS_LAYER_MASK (mask))
    return TRUE;

  /* A copy of the photo has its parasites. */
  gf_record_detach (GF_RECORD_OF_RESULT, mask);
  if (outcome->new_pixels)
    gf_record_detach (GF_RECORD_OF_LAST_RUN, outcome->new_pixels);
  if (!record)
    return TRUE;

  gf_outcome_close (outcome);
  if (!gf_signature_of (&record->mask, outcome->new_matte,
                        gf_drawable_bounds (outcome->new_matte), error)
      || !sign_colors (record, outcome, error))
    return FALSE;

  refer_to_photo (record, outcome->operands->drawable,
                  outcome->output == GF_OUTPUT_MASK);
  gf_record_attach (record, GF_RECORD_OF_RESULT, mask);
  return TRUE;
}
