/* How the dialog of a matte tool starts.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/dialog/cutout-start.h"

#include "plug-in/cutout/finished.h"
#include "plug-in/dialog/start-values.h"
#include "plug-in/document/stand-ins.h"
#include "plug-in/settings.h"

static void
say (GfCutoutStart *self, const char *notice)
{
  g_free (self->notice);
  self->notice = g_strdup (notice);
}

/* Those of the arguments that the tool has go to their defaults. */
static void
reset (const GfCutoutStart *self, const char *const *names)
{
  const GfArgument *arguments = self->tool->arguments;
  GfValues values = gf_settings_get (self->tool, self->config);

  for (int i = 0; arguments[i].name; i++)
    if (g_strv_contains (names, arguments[i].name))
      values.of[i] = arguments[i].default_value;
  gf_settings_set (self->tool, self->config, &values);
}

/* These were true of the last mask. Keeping the mask would do nothing for a
 * rough one. */
static void
forget_last_mask (const GfCutoutStart *self)
{
  const int i = gf_argument_by_name (self->tool->arguments, "method");

  reset (self, (const char *[]) { "invert", "outline", NULL });
  if (i >= 0
      && gf_settings_get (self->tool, self->config).of[i]
             == gf_choice_by_name (&self->tool->arguments[i], "none"))
    reset (self, (const char *[]) { "method", NULL });
}

/* What has shaped a finished mask must not do so a second time. Returns whether
 * the tool can leave the mask as it is. */
static gboolean
keep_the_mask (const GfCutoutStart *self)
{
  reset (self, (const char *[]) { "smooth", "feather", "shift-edge", "contrast",
                                  "edge", NULL });
  if (gf_argument_by_name (self->tool->arguments, "method") < 0)
    return FALSE;

  gf_start_value_set (self->config, "method", "none");
  return TRUE;
}

static void
start_afresh (GfCutoutStart *self, GimpDrawable *drawable)
{
  const GfValues values = gf_values_default (self->tool->arguments);
  g_autoptr (GfOperands) operands = gf_operands_new (
      self->tool, drawable, gf_settings_get_guide (self->tool, self->config),
      &values, NULL);

  if (!operands)
    return;

  if (GIMP_IS_LAYER_MASK (operands->guide_drawable)
      && gf_drawable_owner (operands->guide_drawable) == operands->drawable)
    gf_start_value_set (self->config, "output", "mask");
  if (gf_is_finished (operands) && keep_the_mask (self) && !self->notice)
    say (self, _ ("This cut-out looks finished, so Method starts at “Keep the "
                  "mask”."));
}

static void
forget_guide (const GfCutoutStart *self)
{
  const GfArgument *arguments = self->tool->arguments;

  g_object_set (
      self->config,
      arguments[gf_argument_by_type (arguments, GF_ARGUMENT_GUIDE)].name, NULL,
      NULL);
}

static void
resume_strokes (GfCutoutStart *self, const GfResumable *resumable)
{
  const GfArgument *arguments = self->tool->arguments;
  const int output = gf_argument_by_type (arguments, GF_ARGUMENT_OUTPUT);
  GfValues values = gf_saved_cutout_values (resumable->record, self->tool);
  const char *saved_output
      = arguments[output].choices[(int) values.of[output]].name;

  gf_resume_strokes (resumable, self->saved);
  values.of[output] = gf_settings_get (self->tool, self->config).of[output];
  gf_settings_set (self->tool, self->config, &values);
  gf_start_value_set (self->config, "output",
                      self->saved->origin.cutout ? "new-layer" : saved_output);
  forget_guide (self);
  say (self, _ ("The saved rough mask, strokes and settings are back."));
}

/* For a cut-out that is a layer of its own. */
static gboolean
resume_photo (GfCutoutStart *self, const GfResumable *resumable, GError **error)
{
  double decontaminates = 0;

  if (!resumable->origin.cutout
      || !gf_resume_photo (resumable, self->saved, error))
    return FALSE;

  g_variant_lookup (resumable->record->settings, "decontaminate", "d",
                    &decontaminates);
  g_object_set (self->config, "decontaminate", decontaminates != 0, NULL);
  gf_start_value_set (self->config, "output", "new-layer");
  keep_the_mask (self);
  forget_guide (self);
  return TRUE;
}

static gboolean
is_own (const GfCutoutStart *self, const GfRecord *record)
{
  return g_str_equal (record->tool, self->tool->name);
}

static const char *
explain (GfFit fit)
{
  switch (fit)
    {
    case GF_FIT_NONE:
      return _ ("This cut-out’s photo is gone, or no longer lines up with it, "
                "so this starts from the layer as it is.");
    case GF_FIT_PHOTO:
      return _ ("The photo was cropped or changed and the saved strokes no "
                "longer fit, so this starts from the mask as it is.");
    case GF_FIT_STROKES:
      return _ ("The mask has changed since it was made, so this starts from "
                "it as it is.");
    default:
      return NULL;
    }
}

/* A selection or another channel means that the user wants to start anew.
 * Returns whether the dialog goes on with anything. */
static gboolean
go_on (GfCutoutStart *self, GfRecord *record, GimpLayer *layer,
       gboolean starts_anew, GError **error)
{
  g_autoptr (GfResumable) resumable = gf_resumable_new (record, layer, error);

  if (!resumable)
    return FALSE;

  const gboolean has_strokes
      = resumable->fit >= GF_FIT_STROKES && is_own (self, record);

  if (has_strokes && resumable->fit == GF_FIT_ALL && !starts_anew)
    {
      resume_strokes (self, resumable);
      return TRUE;
    }

  const gboolean has_photo
      = !starts_anew && resume_photo (self, resumable, error);

  if (!starts_anew)
    say (self, explain (resumable->fit));
  if (has_strokes)
    self->offer = g_steal_pointer (&resumable);
  return has_photo;
}

/* Unless the layer's mask is the result of that run. */
static void
offer_last_run (GfCutoutStart *self, GimpLayer *layer, guint32 result_id)
{
  g_autoptr (GfRecord) record
      = gf_record_find (GF_RECORD_OF_LAST_RUN, GIMP_DRAWABLE (layer), NULL);

  if (!record || record->id == result_id || !is_own (self, record))
    return;

  g_autoptr (GfResumable) resumable
      = gf_resumable_new (g_steal_pointer (&record), layer, NULL);

  if (resumable && resumable->fit >= GF_FIT_STROKES)
    {
      g_clear_pointer (&self->offer, gf_resumable_free);
      self->offer = g_steal_pointer (&resumable);
    }
}

GfCutoutStart
gf_cutout_start (const GfTool *tool, GimpProcedureConfig *config,
                 GimpDrawable *drawable, GfSavedCutout *saved)
{
  GfCutoutStart self = { tool, config, saved };
  GimpLayer *layer = GIMP_LAYER (gf_photo_of (drawable));
  g_autoptr (GError) error = NULL;

  forget_last_mask (&self);
  if (!layer || gimp_drawable_is_indexed (GIMP_DRAWABLE (layer)))
    return self;

  GimpDrawable *mask = GIMP_DRAWABLE (gimp_layer_get_mask (layer));
  GfRecord *record
      = mask ? gf_record_find (GF_RECORD_OF_RESULT, mask, &error) : NULL;
  const guint32 id = record ? record->id : 0;
  const gboolean starts_anew
      = gf_drawable_owner (drawable) != GIMP_DRAWABLE (layer)
        || gf_outline_in (gimp_item_get_image (GIMP_ITEM (layer)));

  if (!record || !go_on (&self, record, layer, starts_anew, &error))
    start_afresh (&self, drawable);
  if (error && !starts_anew)
    say (&self, error->message);
  offer_last_run (&self, layer, id);
  return self;
}

void
gf_cutout_start_clear (GfCutoutStart *start)
{
  g_clear_pointer (&start->notice, g_free);
  g_clear_pointer (&start->offer, gf_resumable_free);
}

void
gf_cutout_start_accept (GfCutoutStart *start)
{
  resume_strokes (start, start->offer);
  g_clear_pointer (&start->offer, gf_resumable_free);
}
