/* The stages of a cut-out, and which of them a new stroke leaves standing.
 *
 * solve() lists them. docs/quality/matting.md says what each is worth.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/cutout.h"

#include <math.h>

#include "core/matting/alpha/enlarge.h"
#include "core/matting/prior/hints.h"
#include "core/matting/prior/mask.h"
#include "core/matting/segment/outline.h"
#include "core/matting/segment/segment.h"
#include "core/matting/sketch.h"

/* A subject that turns out to have less than this share of the side that the
 * overview was made for gets a closer one. */
#define SMALL_SUBJECT 0.55

/* All that does not depend on the strokes. */
typedef struct
{
  GfOverview overview;
  GfOutlineCosts costs;
  GfSegmentation segmentation;
  GfBelief belief; /* with the outline placed */
  GfImage offsets;
  GfSketch sketch;
} Groundwork;

/* The task's memory is a stack: the drawing, the strokes, the groundwork, and
 * then the answer. What was left half done is made again. */
struct GfSolver
{
  GfDrawing drawing;
  GfFraming framing;
  GfSparse *hints;
  Groundwork *groundwork;
  GfMark cache, answer;
  bool is_cached;
};

/* From here on the outline moves only where a stroke gives it slack. */
static void
settle (GfBelief *belief, const GfImage *offsets)
{
  GF_FOR_PIXELS (x, y, offsets->rect)
    if (*gf_pixel (&belief->finished, 0, x, y) < 1 - GF_ROUNDING)
      *gf_pixel (&belief->chance, 0, x, y) = *gf_pixel (offsets, 0, x, y) > 0;
  gf_image_fill (&belief->slack, 0);
  belief->roughness = 0;
}

/* For a subject in a box or under strokes that has turned out small, a solver
 * that starts from its outline. */
static GfSolver *
closer_look (GfTask *task, const GfSolver *solver, const GfImage *offsets)
{
  const GfOverview *overview = &solver->groundwork->overview;
  const GfRect found = gf_bounds_above (offsets, 0);
  const double side
      = overview->scale * sqrt ((double) found.width * found.height);

  if (solver->groundwork->segmentation.kind != GF_MASK_ENCLOSURE
      || overview->scale == 1 || side == 0
      || side > SMALL_SUBJECT * solver->framing.side)
    return NULL;

  const GfDrawing drawing
      = { gf_enlarge_outline (task, overview, offsets,
                              solver->drawing.mask->source.extent),
          GF_MASK_OUTLINE, solver->drawing.hints, 0, solver->drawing.edge };

  return gf_cutout_new (task, &drawing)->solver;
}

/* Where α was looked for: within the limits if the user has set them, and all
 * under Hair. It takes the place of the estimate's odds. */
static GfImage
band_of (const GfDrawing *drawing, const GfEstimate *estimate)
{
  const GfBelief *belief = estimate->belief;
  const GfImage band = gf_image_channels (&estimate->odds, GF_CHANCE, 1);

  if (belief->is_trimap || drawing->radius > 0)
    return belief->limits;
  GF_FOR_PIXELS (x, y, band.rect)
    if (*gf_pixel (&belief->openness, 0, x, y) > 0)
      *gf_pixel (&band, 0, x, y) = 0.5F;
  return band;
}

/* Returns a rectangle around what has changed. */
static GfRect
solve (GfTask *task, GfSolver *solver, const GfSource *photo, bool is_quick,
       GfCutout *cutout)
{
  GfDrawing drawing = solver->drawing;
  const bool has_strokes
      = gf_sparse_range (drawing.hints, photo->extent, 0).high > GF_HINT_NONE;
  Groundwork *work = solver->groundwork ? solver->groundwork
                                        : gf_alloc (task, 1, sizeof *work);
  const GfOverview *overview = &work->overview;

  /* What the mask says, which is kept from stroke to stroke. */
  if (!solver->groundwork)
    {
      work->overview
          = gf_overview (task, photo, gf_region_of (&solver->framing, &drawing),
                         solver->framing.side);
      work->costs = gf_outline_costs (task, overview);
      work->belief = gf_believe_mask (task, overview, photo, &drawing);
      work->segmentation
          = gf_segment_mask (task, overview, drawing.kind, &work->belief);
      work->offsets
          = gf_place_outline (task, overview, &work->costs, &work->belief);
      settle (&work->belief, &work->offsets);
      work->sketch = gf_sketch_new (task, overview);
      solver->answer = gf_mark (task);
      solver->groundwork = work;
    }

  /* What the strokes say. */
  GfBelief belief = work->belief;

  if (has_strokes)
    {
      belief = gf_belief_copy (task, &belief);
      gf_believe_hints (task, overview, drawing.hints, &belief);
      gf_segment_strokes (task, overview, &work->segmentation, &belief);
    }
  cutout->overview = overview;
  cutout->band = belief.revoked;
  drawing.kind = work->segmentation.kind;

  if (is_quick)
    {
      const GfRect change
          = gf_sketch_amend (task, &work->sketch, overview, &belief);

      cutout->matte = NULL;
      cutout->sketch = work->sketch.alpha;
      cutout->colors = gf_side_colors (task, overview, &cutout->sketch);
      return change;
    }

  const GfImage offsets
      = has_strokes ? gf_place_outline (task, overview, &work->costs, &belief)
                    : work->offsets;
  GfSolver *closer = closer_look (task, solver, &offsets);

  /* The matte, and the colors on its two sides. */
  if (closer)
    solve (task, closer, photo, false, cutout);
  else if (!has_strokes
           && gf_image_range (&belief.finished).low > 1 - GF_ROUNDING)
    {
      cutout->matte = drawing.mask;
      cutout->colors = gf_side_colors (task, overview, &belief.chance);
    }
  else
    {
      const GfEstimate estimate
          = gf_estimate (task, overview, &belief, &offsets);

      cutout->matte = gf_full_size_matte (task, &estimate, photo, &drawing);
      cutout->band = band_of (&drawing, &estimate);
      cutout->colors = gf_side_colors (task, overview, &estimate.alpha);
    }
  cutout->kind = drawing.kind;
  gf_sketch_reset (task, &work->sketch, overview, &belief, cutout->matte);
  return photo->extent;
}

GfCutout *
gf_cutout_new (GfTask *task, const GfDrawing *drawing)
{
  GfCutout *cutout = gf_alloc_zeros (task, 1, sizeof *cutout);

  cutout->solver = gf_alloc (task, 1, sizeof (GfSolver));
  *cutout->solver = (GfSolver) { *drawing, gf_frame_mask (drawing->mask),
                                 .cache = gf_mark (task) };
  return cutout;
}

static void
read_all_strokes (GfTask *task, GfSolver *solver, const GfSource *strokes)
{
  const GfRect picture = solver->drawing.mask->source.extent;

  gf_release (task, solver->cache);
  solver->groundwork = NULL;
  solver->drawing.hints = solver->hints = gf_sparse_new (task, picture);
  if (strokes)
    gf_hints_update (task, solver->hints, strokes, picture);
}

/* For a quick answer it is enough that the strokes lie in it. */
static bool
overview_serves (const GfSolver *solver, bool is_quick)
{
  const GfRect region = solver->groundwork->overview.region;

  return gf_rect_equal (gf_region_of (&solver->framing, &solver->drawing),
                        region)
         || (is_quick
             && gf_rect_lies_inside (
                 gf_painted_bounds (&solver->framing, &solver->drawing),
                 region));
}

const GfDrawing *
gf_cutout_take_strokes (GfTask *task, GfCutout *cutout, const GfSource *strokes,
                        GfRect change, bool is_quick)
{
  GfSolver *solver = cutout->solver;
  const bool was_cached = solver->is_cached && solver->groundwork;

  solver->is_cached = false;
  if (was_cached)
    {
      gf_release (task, solver->answer);
      if (strokes)
        gf_hints_update (task, solver->hints, strokes, change);
      else
        solver->drawing.hints = solver->hints
            = gf_sparse_new (task, solver->hints->source.extent);
    }
  if (!was_cached || !overview_serves (solver, is_quick))
    read_all_strokes (task, solver, strokes);
  solver->answer = gf_mark (task);
  solver->is_cached = true;
  return &solver->drawing;
}

GfRect
gf_cutout_solve (GfTask *task, GfCutout *cutout, const GfSource *photo,
                 bool is_quick)
{
  return solve (task, cutout->solver, photo, is_quick, cutout);
}
