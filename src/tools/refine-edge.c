/* A matte from a rough mask: see core/matting/cutout.c for the method.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/prior/hints.h"
#include "tools/cutout.h"
#include "tools/feather.h"

enum
{
  MASK,
  RADIUS,
  FEATHER,
  CONTRAST,
  SHIFT_EDGE,
  DECONTAMINATE,
  OUTPUT,
  METHOD,
  HINTS,
  SMOOTH,
  MASK_TYPE,
  EDGE,
  INVERT,
};

enum
{
  MATTING,
  GUIDED_FILTER,
  NONE,
};

static const GfChoice methods[] = {
  [MATTING] = { "matting", N_ ("Matting") },
  [GUIDED_FILTER] = { "guided-filter", N_ ("Plain guided filter") },
  [NONE] = { "none", N_ ("Keep the mask") },
  { NULL },
};

static const GfChoice mask_types[] = {
  [GF_MASK_ROUGH] = { "auto", N_ ("Automatic") },
  [GF_MASK_OUTLINE] = { "near", N_ ("Along the edge") },
  [GF_MASK_ENCLOSURE] = { "around", N_ ("Around the subject") },
  { NULL },
};

static gboolean
mattes (const GfValues *values)
{
  return values->of[METHOD] == MATTING;
}

static gboolean
searches (const GfValues *values)
{
  return values->of[METHOD] != NONE;
}

static double
chosen_radius (const void *measurement)
{
  return ((const GfCutout *) measurement)->radius;
}

static const GfArgument arguments[] = {
  [MASK] = { .name = "mask",
             .type = GF_ARGUMENT_GUIDE,
             .label = N_ ("Mas_k"),
             .help = N_ ("The rough outline of the subject, tight or loose"),
             .none_label = N_ ("The selection, or the layer's mask or alpha") },
  [RADIUS] = { .name = "radius",
               .type = GF_ARGUMENT_INT,
               .label = N_ ("R_adius"),
               .help = N_ ("How far from the rough outline the true edge and "
                           "its hair may lie. 0 suits it to the picture"),
               .maximum = 1500,
               .slider_maximum = 400,
               .in_pixels = TRUE,
               .measured = TRUE,
               .has_effect = searches,
               .automatic = chosen_radius,
               .advanced = TRUE },
  [FEATHER] = GF_FEATHER_ARGUMENT,
  [CONTRAST] = GF_CONTRAST_ARGUMENT,
  [SHIFT_EDGE] = GF_SHIFT_EDGE_ARGUMENT,
  [DECONTAMINATE] = GF_DECONTAMINATE_ARGUMENT,
  [OUTPUT] = GF_OUTPUT_ARGUMENT (gf_matte_outputs),
  [METHOD]
  = { .name = "method",
      .type = GF_ARGUMENT_CHOICE,
      .label = N_ ("_Method"),
      .help
      = N_ ("Matting finds the subject's outline and its hair. The plain "
            "filter is softer, and lets the photo's texture in. A mask that is "
            "kept can still be feathered, shifted or decontaminated"),
      .measured = TRUE,
      .choices = methods,
      .advanced = TRUE },
  [HINTS] = GF_HINTS_ARGUMENT,
  [SMOOTH] = GF_SMOOTH_ARGUMENT,
  [MASK_TYPE]
  = { .name = "outline",
      .type = GF_ARGUMENT_CHOICE,
      .label = N_ ("Mask t_ype"),
      .help = N_ ("Whether the mask follows the subject's edge, or is a box or "
                  "a loop with the subject somewhere inside"),
      .measured = TRUE,
      .has_effect = mattes,
      .choices = mask_types,
      .advanced = TRUE },
  [EDGE] = GF_EDGE_ARGUMENT,
  [INVERT] = GF_INVERT_ARGUMENT,
  { NULL },
};

static const GfPreset presets[] = {
  { "new-background", N_ ("Hair on a new background"), "decontaminate=true" },
  { "crisp-outline", N_ ("Crisp outline"), "feather=0.8 contrast=50" },
  { "trim-fringe", N_ ("Trim the fringe"), "feather=0.5 shift-edge=-20" },
  { "guided-feathering", N_ ("Guided feathering"),
    "method=guided-filter radius=60", GF_PRESET_SCALED },
  { NULL },
};

static GfRect
revise (GfTask *task, const GfJob *job, GfRect change, bool is_quick)
{
  const GfDrawing *drawing = gf_cutout_take_strokes (
      task, (GfCutout *) job->measurement, job->hints, change, is_quick);

  if (gf_sparse_range (drawing->mask, job->input->extent, 0).high == 0
      && !gf_has_hint (drawing->hints, GF_HINT_KEEP))
    gf_refuse (task, "%s",
               _ ("Nothing is selected on this layer. Draw a box or a loop "
                  "around the subject, or paint on it with Keep."));
  return gf_cutout_solve (task, (GfCutout *) job->measurement, job->input,
                          is_quick);
}

static const void *
measure (GfTask *task, const GfJob *job)
{
  GfSparse *mask = gf_sparse_new (task, job->guide->extent);
  GfDrawing drawing = { mask, GF_MASK_FINISHED,
                        .edge = (GfEdgeKind) gf_job_value (job, EDGE) };
  GfJob measured = *job;

  gf_sparse_capture (task, mask, job->guide, job->guide->extent, gf_coverage);

  const int given = (int) gf_job_value (job, RADIUS);
  const int radius = given ? given : gf_automatic_radius (mask);

  if (mattes (&job->values))
    {
      drawing.kind = (GfMaskKind) gf_job_value (job, MASK_TYPE);
      drawing.radius = given;
    }
  else if (gf_job_value (job, METHOD) == GUIDED_FILTER)
    drawing.mask = gf_feather_mask (task, job->input, mask, radius);

  GfCutout *cutout = gf_cutout_new (task, &drawing);

  cutout->radius = radius;
  measured.measurement = cutout;
  revise (task, &measured, job->input->extent, false);
  if (cutout->kind == GF_MASK_ENCLOSURE && !job->hints
      && gf_sparse_range (cutout->matte, job->input->extent, 0).high == 0)
    gf_refuse (task, "%s",
               _ ("No subject was found in the selection. Draw closer around "
                  "the subject, or paint on it with Keep."));
  return cutout;
}

static void
render (GfTask *task, const GfJob *job, GfRect area, const GfResults *results)
{
  const GfEdgeValues values
      = { gf_job_value (job, FEATHER), gf_job_value (job, CONTRAST),
          gf_job_value (job, SHIFT_EDGE), gf_job_value (job, SMOOTH),
          gf_job_value (job, INVERT) != 0 };

  gf_cutout_render (task, job, values, area, results);
}

const GfTool gf_refine_edge_tool = {
  .name = "refine-edge",
  .title = N_ ("Refine Edge"),
  .menu_label = N_ ("Refine _Edge..."),
  .menu_path = "<Image>/Select",
  .blurb = N_ ("Select a subject or remove the background, down to the hair"),
  .help
  = N_ ("The drawable is the photo. The mask may follow the subject's edge, "
        "or be a box or a loop around it. Select All counts as a box, and "
        "with nothing selected, Keep in the hints is enough. Along the edge, "
        "each pixel gets its coverage from the photo's colors. Smooth, "
        "feather, shift-edge, contrast and invert then apply, in that order. "
        "With no mask, the Quick Mask is used, or the selection, or the "
        "layer's mask, or else the layer's own transparency."),
  .manual = "cut-out-hair",
  .guide_role = GF_GUIDE_ROUGH_MASK,
  .result = GF_RESULT_MATTE,
  .arguments = arguments,
  .presets = presets,
  .measure = measure,
  .revise = revise,
  .band = gf_cutout_job_band,
  .render = render,
  .reach = gf_cutout_reach,
};
