/* A matte from a trimap: see core/matting/cutout.c for the method.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/prior/hints.h"
#include "core/matting/prior/mask.h"
#include "tools/cutout.h"

enum
{
  TRIMAP,
  DECONTAMINATE,
  OUTPUT,
  FEATHER,
  CONTRAST,
  SHIFT_EDGE,
  SMOOTH,
  HINTS,
  EDGE,
  INVERT,
};

static const GfArgument arguments[] = {
  [TRIMAP] = { .name = "trimap",
               .type = GF_ARGUMENT_GUIDE,
               .label = N_ ("Tri_map"),
               .help = N_ ("White over the subject, black over the background, "
                           "and gray wherever the two mix"),
               .none_label = N_ ("The Quick Mask or the selection") },
  [DECONTAMINATE] = GF_DECONTAMINATE_ARGUMENT,
  [OUTPUT] = GF_OUTPUT_ARGUMENT (gf_matte_outputs),
  [FEATHER] = GF_FEATHER_ARGUMENT,
  [CONTRAST] = GF_CONTRAST_ARGUMENT,
  [SHIFT_EDGE] = GF_SHIFT_EDGE_ARGUMENT,
  [SMOOTH] = GF_SMOOTH_ARGUMENT,
  [HINTS] = GF_HINTS_ARGUMENT,
  [EDGE] = GF_EDGE_ARGUMENT,
  [INVERT] = GF_INVERT_ARGUMENT,
  { NULL },
};

/* Strokes may supply a side that the trimap lacks. */
static GfRect
revise (GfTask *task, const GfJob *job, GfRect change, bool is_quick)
{
  const GfDrawing *drawing = gf_cutout_take_strokes (
      task, (GfCutout *) job->measurement, job->hints, change, is_quick);
  const GfRange range = gf_sparse_range (drawing->mask, job->input->extent, 0);

  if (range.high < 1 && !gf_has_hint (drawing->hints, GF_HINT_KEEP))
    gf_refuse (task, "%s",
               _ ("The trimap has no subject on this layer. First select the "
                  "inside of the subject, or paint it pure white. Then paint "
                  "gray over its edge in Quick Mask."));
  if (range.low > 0 && !gf_has_hint (drawing->hints, GF_HINT_REMOVE))
    gf_refuse (task, "%s",
               _ ("The trimap has no background on this layer. Take the "
                  "background out of the selection, or paint it pure black, "
                  "and keep gray for the subject's edge."));
  return gf_cutout_solve (task, (GfCutout *) job->measurement, job->input,
                          is_quick);
}

static const void *
measure (GfTask *task, const GfJob *job)
{
  GfSparse *trimap = gf_sparse_new (task, job->guide->extent);
  const GfDrawing drawing = { trimap, GF_MASK_TRIMAP,
                              .edge = (GfEdgeKind) gf_job_value (job, EDGE) };
  GfJob measured = *job;

  gf_sparse_capture (task, trimap, job->guide, job->guide->extent,
                     gf_trimap_value);
  measured.measurement = gf_cutout_new (task, &drawing);
  revise (task, &measured, job->input->extent, false);
  return measured.measurement;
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

const GfTool gf_matte_tool = {
  .name = "matte",
  .title = N_ ("Matte from Trimap"),
  .menu_label = N_ ("_Matte from Trimap..."),
  .menu_path = "<Image>/Select",
  .blurb = N_ ("Find how much of each gray pixel of a trimap is the subject"),
  .help
  = N_ ("The drawable is the photo. White in the trimap is the subject "
        "and black is the background, and both stay as they are. Every "
        "other pixel gets its coverage from the photo's colors. Smooth, "
        "feather, shift-edge and contrast then apply, in that order. With no "
        "trimap, the Quick Mask or the selection is used."),
  .manual = "cut-out-hair",
  .guide_role = GF_GUIDE_TRIMAP,
  .result = GF_RESULT_MATTE,
  .arguments = arguments,
  .measure = measure,
  .revise = revise,
  .band = gf_cutout_job_band,
  .render = render,
  .reach = gf_cutout_reach,
};
