/* Finding out what of a saved cut-out still fits the document.
 *
 * GIMP keeps no note of how a layer was flipped, turned or scaled, so that is
 * found by comparing signatures.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/cutout/resume.h"

#include "plug-in/cutout/rough-mask.h"
#include "plug-in/document/flattened.h"

/* Likenesses. The first leaves room for grading and retouching. At another size
 * only the second tells a scaled photo from a cropped one. */
#define ALIKE 0.8
#define SAME 0.99

static gboolean
sign_photo (GfSignature *signature, GimpDrawable *photo, GError **error)
{
  g_auto (GfFlattened) flattened = { NULL };

  return gf_flattened_init (&flattened, photo, GF_SHOW_FILTERS, error)
         && gf_signature_of (signature, flattened.drawable, flattened.bounds,
                             error);
}

/* Tattoos outlast a file's saving, and names an image's duplication. Leaves the
 * origin empty if neither is of a layer that lines up with the cut-out. */
static gboolean
find_photo (GfResumable *self, GimpLayer *cutout, GfSignature *photo,
            GError **error)
{
  const GfRecord *record = self->record;
  GimpImage *image = gimp_item_get_image (GIMP_ITEM (cutout));
  GimpLayer *const candidates[]
      = { gimp_image_get_layer_by_tattoo (image, record->photo_tattoo),
          gimp_image_get_layer_by_name (image, record->photo_name) };
  GfSignature colors;

  if (!gf_signature_of (&colors, GIMP_DRAWABLE (cutout),
                        gf_drawable_bounds (GIMP_DRAWABLE (cutout)), error))
    return FALSE;

  for (gsize i = 0; i < G_N_ELEMENTS (candidates) && !self->origin.photo; i++)
    {
      GimpDrawable *candidate = GIMP_DRAWABLE (candidates[i]);

      if (!candidate || candidates[i] == cutout)
        continue;
      if (!sign_photo (photo, candidate, error))
        return FALSE;
      if (gf_signature_has_size (photo, 0, &colors)
          && gf_signature_likeness (photo, 0, &colors) > ALIKE)
        self->origin
            = (GfOrigin) { cutout, candidate,
                           colors.checksum != record->colors_checksum };
    }
  return TRUE;
}

/* -1 if there is none. The mask decides for a photo that is symmetric. */
static int
find_orientation (const GfRecord *record, const GfSignature *photo,
                  const GfSignature *mask)
{
  double best = 0;
  int found = -1;

  for (int orientation = 0; orientation < GF_N_ORIENTATIONS; orientation++)
    {
      const double likeness
          = gf_signature_likeness (&record->photo, orientation, photo);
      const double score
          = likeness
            + (1 - SAME)
                  * gf_signature_likeness (&record->mask, orientation, mask);

      if (likeness > (gf_signature_has_size (&record->photo, orientation, photo)
                          ? ALIKE
                          : SAME)
          && score > best + 1e-6)
        {
          best = score;
          found = orientation;
        }
    }
  return found;
}

/* Leaves the signature as it is if the layer has no mask. */
static gboolean
sign_mask (GfSignature *signature, GimpLayer *layer, GError **error)
{
  GimpDrawable *mask = GIMP_DRAWABLE (gimp_layer_get_mask (layer));

  return !mask
         || gf_signature_of (signature, mask, gf_drawable_bounds (mask), error);
}

static gboolean
examine (GfResumable *self, GimpLayer *layer, GError **error)
{
  const GfRecord *record = self->record;
  GfSignature photo, mask = { .checksum = 0 };

  if (record->photo_tattoo ? !find_photo (self, layer, &photo, error)
                           : !sign_photo (&photo, GIMP_DRAWABLE (layer), error))
    return FALSE;
  if (record->photo_tattoo && !self->origin.photo)
    return TRUE;
  if (!sign_mask (&mask, layer, error))
    return FALSE;

  const int orientation = find_orientation (record, &photo, &mask);

  self->fit = GF_FIT_PHOTO;
  if (orientation < 0)
    return TRUE;

  self->map = gf_signature_map (&record->photo, orientation, &photo);
  self->origin.rough_mask = gf_rough_mask_unpack (
      record->rough_mask, record->photo.extent, &self->map, photo.extent);
  if (!self->origin.rough_mask)
    return gf_record_damaged (error);

  self->fit
      = gf_signature_has_size (&record->mask, orientation, &mask)
                && mask.checksum == record->mask.checksum
                && gf_signature_likeness (&record->mask, orientation, &mask)
                       > SAME
            ? GF_FIT_ALL
            : GF_FIT_STROKES;
  return TRUE;
}

static gboolean
check_settings (const GfRecord *record, GError **error)
{
  const GfTool *tool = gf_tool_find (record->tool);
  const GfValues values
      = tool ? gf_saved_cutout_values (record, tool) : (GfValues) { 0 };

  return (tool && gf_values_check (tool->arguments, &values, NULL))
         || gf_record_damaged (error);
}

GfResumable *
gf_resumable_new (GfRecord *record, GimpLayer *layer, GError **error)
{
  GfResumable *self = g_new0 (GfResumable, 1);

  self->record = record;
  if (check_settings (record, error) && examine (self, layer, error))
    return self;

  gf_resumable_free (self);
  return NULL;
}

void
gf_resumable_free (GfResumable *self)
{
  gf_record_free (self->record);
  g_clear_object (&self->origin.rough_mask);
  g_free (self);
}

/* A record of the last run knows nothing of the cut-out's colors. */
void
gf_resume_strokes (const GfResumable *self, GfSavedCutout *saved)
{
  g_assert (self->fit >= GF_FIT_STROKES);

  const GfOrigin known = saved->origin.cutout ? saved->origin : self->origin;

  gf_saved_cutout_clear (saved);
  saved->origin = known;
  saved->origin.rough_mask = g_object_ref (self->origin.rough_mask);
  saved->strokes = gf_strokes_from_variant (self->record->strokes, &self->map);
  saved->resumed = gf_stroke_ref (saved->strokes);
}

gboolean
gf_resume_photo (const GfResumable *self, GfSavedCutout *saved, GError **error)
{
  g_assert (self->origin.cutout);

  GimpDrawable *mask
      = GIMP_DRAWABLE (gimp_layer_get_mask (self->origin.cutout));
  const cairo_matrix_t in_place = { .xx = 1, .yy = 1 };
  GfBufferView view;

  if (!gf_drawable_open (mask, gf_drawable_bounds (mask), &view, error))
    return FALSE;

  g_autoptr (GBytes) packed = gf_rough_mask_pack (&view, error);

  g_object_unref (view.buffer);
  if (!packed)
    return FALSE;

  gf_saved_cutout_clear (saved);
  saved->origin = self->origin;
  saved->origin.rough_mask
      = gf_rough_mask_unpack (packed, view.extent, &in_place, view.extent);
  return TRUE;
}
