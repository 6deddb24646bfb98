/* A matte from a rough mask: see core/matting/prior/rough.c for the method.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "tools/cutout.h"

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
  INVERT,
};

enum
{
  MATTING,
  GUIDED_FILTER,
  NONE,
};

/* That of the paper's guided feathering. */
#define FEATHERING_EPSILON 1e-6

static const GfChoice methods[] = {
  [MATTING] = { "matting", N_ ("Matting") },
  [GUIDED_FILTER] = { "guided-filter", N_ ("Plain guided filter") },
  [NONE] = { "none", N_ ("Keep the mask") },
  { NULL },
};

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
               .automatic = chosen_radius },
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
      .choices = methods },
  [HINTS] = GF_HINTS_ARGUMENT,
  [SMOOTH] = GF_SMOOTH_ARGUMENT,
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

static const void *
measure (GfTask *task, const GfJob *job)
{
  const GfSparse *mask = gf_sparse_capture (task, job->guide, gf_coverage);
  const GfRange range = gf_sparse_range (mask, job->guide->extent, 0);
  const int given = (int) gf_job_value (job, RADIUS);

  if (range.high == 0)
    gf_refuse (task, "%s",
               _ ("Nothing is selected on this layer. Select the subject "
                  "roughly, for example with Free Select, and try again."));
  if (range.low == range.high)
    gf_refuse (task, "%s",
               _ ("The whole layer is selected, so there is no edge to refine. "
                  "Select only the subject, and try again."));

  const int radius = given ? given : gf_automatic_radius (mask);
  const GfFilter filter
      = { .radius = radius, .epsilon = FEATHERING_EPSILON, .subsample = 1 };

  GfCutout *cutout
      = gf_job_value (job, METHOD) != MATTING
            ? gf_cut_by_filter (task, job->input, mask,
                                gf_job_value (job, METHOD) == NONE ? NULL
                                                                   : &filter)
            : gf_cut_by_rough_mask (task, job->input, mask, radius);

  cutout->radius = radius;
  gf_cutout_correct (task, cutout, job->input, job->hints, job->input->extent);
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
  .help = N_ ("The drawable is the photo. Within the radius of the mask's "
              "edge, each pixel gets its coverage from the photo's colors. "
              "The mask may follow the edge tightly or go loosely around the "
              "subject. The hints correct the result near them. Smooth, "
              "feather, shift-edge and contrast then apply, in that order. "
              "With no mask, the Quick Mask is used, or the selection, or the "
              "layer's mask, or else the layer's own transparency."),
  .manual = "cut-out-hair",
  .guide_role = GF_GUIDE_ROUGH_MASK,
  .result = GF_RESULT_MATTE,
  .arguments = arguments,
  .presets = presets,
  .measure = measure,
  .revise = gf_cutout_revise,
  .band = gf_cutout_job_band,
  .render = render,
  .reach = gf_cutout_reach,
};
