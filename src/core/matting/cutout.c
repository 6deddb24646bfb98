/* The stages of a cut-out, and which of them a new stroke leaves standing.
 *
 * lay_groundwork() lists those that do not depend on the strokes, and solve()
 * the rest. docs/quality/matting.md says what each is worth.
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

/* A subject that turns out to have less than this share of the side that the
 * overview was made for gets a closer one. */
#define SMALL_SUBJECT 0.55

/* All that does not depend on the strokes. */
typedef struct
{
  GfFraming framing;
  GfOverview overview;
  GfOutlineCosts costs;
  GfSegmentation segmentation;
  GfBelief belief; /* with the outline placed */
  GfImage offsets;
} Groundwork;

struct GfSolver
{
  GfDrawing drawing;
  GfSparse *hints;
  Groundwork *groundwork;

  /* The segmentation and α of the last answer, for a sketch to start from. */
  GfImage last_sides, last_alpha;

  /* The task's memory is a stack: the drawing, then all that is cached, and
   * then the answer. If the cache was left half done, it is made again. */
  GfMark cache, answer;
  bool is_cached;
};

static Groundwork *
lay_groundwork (GfTask *task, const GfSource *photo, const GfDrawing *drawing)
{
  Groundwork *self = gf_alloc (task, 1, sizeof *self);
  const GfOverview *overview = &self->overview;
  GfBelief *belief = &self->belief;

  self->framing = gf_frame_mask (drawing->mask);
  self->overview = gf_overview (
      task, photo, gf_region_of (&self->framing, drawing), self->framing.side);
  self->costs = gf_outline_costs (task, overview);
  self->belief = gf_believe_mask (task, overview, photo, drawing);
  self->segmentation = gf_segment_mask (task, overview, drawing->kind, belief);
  self->offsets = gf_place_outline (task, overview, &self->costs, belief);

  /* From here on the outline moves only where a stroke gives it slack. */
  GF_FOR_PIXELS (x, y, overview->extent)
    {
      if (*gf_pixel (&belief->finished, 0, x, y) < 1 - GF_ROUNDING)
        *gf_pixel (&belief->chance, 0, x, y)
            = *gf_pixel (&self->offsets, 0, x, y) > 0;
      *gf_pixel (&belief->slack, 0, x, y) = 0;
    }
  belief->roughness = 0;
  return self;
}

static bool
has_strokes (const GfDrawing *drawing)
{
  return gf_sparse_range (drawing->hints, drawing->hints->source.extent, 0).high
         > GF_HINT_NONE;
}

static GfBelief *
believe_strokes (GfTask *task, const Groundwork *groundwork,
                 const GfDrawing *drawing)
{
  GfBelief *belief = gf_alloc (task, 1, sizeof *belief);

  *belief = groundwork->belief;
  if (has_strokes (drawing))
    {
      *belief = gf_belief_copy (task, belief);
      gf_believe_hints (task, &groundwork->overview, drawing->hints, belief);
      gf_segment_strokes (task, &groundwork->overview,
                          &groundwork->segmentation, belief);
    }
  return belief;
}

/* If the subject in a box or under strokes is small, its outline as a mask. */
static const GfSparse *
small_subject (GfTask *task, const Groundwork *groundwork,
               const GfImage *offsets, GfRect picture)
{
  const GfOverview *overview = &groundwork->overview;
  const GfRect found = gf_bounds_above (offsets, 0);
  const double side
      = overview->scale * sqrt ((double) found.width * found.height);

  if (groundwork->segmentation.kind != GF_MASK_ENCLOSURE || overview->scale == 1
      || side == 0 || side > SMALL_SUBJECT * groundwork->framing.side)
    return NULL;
  return gf_enlarge_outline (task, overview, offsets, picture);
}

/* Where α was looked for: within the limits if the user has set them, and all
 * under Hair. It takes the place of the estimate's odds. */
static GfImage
band_of (const GfDrawing *drawing, const GfEstimate *estimate)
{
  const GfBelief *belief = estimate->edge.belief;
  const GfImage band = gf_image_channels (&estimate->odds, GF_CHANCE, 1);

  if (belief->is_trimap || drawing->radius > 0)
    return belief->limits;
  GF_FOR_PIXELS (x, y, band.rect)
    if (*gf_pixel (&belief->openness, 0, x, y) > 0)
      *gf_pixel (&band, 0, x, y) = 0.5F;
  return band;
}

static void
solve (GfTask *task, const GfSource *photo, GfDrawing drawing,
       const Groundwork *groundwork, const GfBelief *belief, GfCutout *cutout)
{
  const GfOverview *overview = &groundwork->overview;
  const GfImage offsets
      = has_strokes (&drawing)
            ? gf_place_outline (task, overview, &groundwork->costs, belief)
            : groundwork->offsets;
  const GfSparse *closer
      = small_subject (task, groundwork, &offsets, photo->extent);

  if (closer)
    {
      drawing = (GfDrawing) { closer, GF_MASK_OUTLINE, drawing.hints, 0,
                              drawing.edge };
      groundwork = lay_groundwork (task, photo, &drawing);
      solve (task, photo, drawing, groundwork,
             believe_strokes (task, groundwork, &drawing), cutout);
      return;
    }

  cutout->overview = overview;
  if (!has_strokes (&drawing)
      && gf_image_range (&belief->finished).low > 1 - GF_ROUNDING)
    {
      cutout->matte = drawing.mask;
      cutout->band = belief->revoked;
      cutout->colors = gf_side_colors (task, overview, &belief->chance);
      return;
    }

  const GfEstimate estimate
      = gf_estimate (task, overview, belief, &offsets, drawing.edge);

  drawing.kind = groundwork->segmentation.kind;
  cutout->matte = gf_full_size_matte (task, &estimate, photo, &drawing);
  cutout->band = band_of (&drawing, &estimate);
  cutout->colors = gf_side_colors (task, overview, &estimate.edge.alpha);
}

GfCutout *
gf_cutout_new (GfTask *task, const GfDrawing *drawing)
{
  GfCutout *cutout = gf_alloc_zeros (task, 1, sizeof *cutout);

  cutout->solver = gf_alloc (task, 1, sizeof (GfSolver));
  *cutout->solver = (GfSolver) { *drawing, .cache = gf_mark (task) };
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

const GfDrawing *
gf_cutout_take_strokes (GfTask *task, GfCutout *cutout, const GfSource *strokes,
                        GfRect change)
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
  if (!was_cached
      || !gf_rect_equal (
          gf_region_of (&solver->groundwork->framing, &solver->drawing),
          solver->groundwork->overview.region))
    read_all_strokes (task, solver, strokes);
  solver->answer = gf_mark (task);
  solver->is_cached = true;
  return &solver->drawing;
}

static const Groundwork *
cached_groundwork (GfTask *task, GfSolver *solver, const GfSource *photo)
{
  if (!solver->groundwork)
    {
      Groundwork *groundwork = lay_groundwork (task, photo, &solver->drawing);
      const GfImage last
          = gf_image_new (task, groundwork->overview.extent, 2, false);

      solver->last_sides = gf_image_channels (&last, 0, 1);
      solver->last_alpha = gf_image_channels (&last, 1, 1);
      gf_image_fill (&last, 0);
      solver->answer = gf_mark (task);
      solver->groundwork = groundwork;
    }
  return solver->groundwork;
}

void
gf_cutout_solve (GfTask *task, GfCutout *cutout, const GfSource *photo)
{
  GfSolver *solver = cutout->solver;
  const Groundwork *groundwork = cached_groundwork (task, solver, photo);
  const GfBelief *belief = believe_strokes (task, groundwork, &solver->drawing);

  cutout->kind = groundwork->segmentation.kind;
  solve (task, photo, solver->drawing, groundwork, belief, cutout);

  const GfImage alpha
      = gf_reduce (task, &groundwork->overview, cutout->matte, gf_coverage);

  gf_image_copy (&alpha, &solver->last_alpha);
  gf_image_copy (&belief->chance, &solver->last_sides);
}

GfRect
gf_cutout_sketch (GfTask *task, GfCutout *cutout, const GfSource *photo)
{
  GfSolver *solver = cutout->solver;
  const Groundwork *groundwork = cached_groundwork (task, solver, photo);
  const GfOverview *overview = &groundwork->overview;
  const GfBelief *belief = believe_strokes (task, groundwork, &solver->drawing);
  const GfResizing down
      = { gf_enlargement (overview).to, overview->extent, GF_RESIZE_AREA };
  GfRect change = { 0 };

  GF_FOR_PIXELS (x, y, overview->extent)
    {
      const float side = *gf_pixel (&belief->chance, 0, x, y);
      float *last = gf_pixel (&solver->last_sides, 0, x, y);
      float *alpha = gf_pixel (&solver->last_alpha, 0, x, y);

      if (*alpha != side
          && (side != *last || *gf_pixel (&belief->strokes, 0, x, y) != 0))
        {
          *alpha = side;
          change = gf_rect_union (change, (GfRect) { x, y, 1, 1 });
        }
      *last = side;
    }
  cutout->overview = overview;
  cutout->matte = NULL;
  cutout->sketch = solver->last_alpha;
  cutout->band = belief->revoked;
  cutout->colors = gf_side_colors (task, overview, &cutout->sketch);
  return gf_rect_is_empty (change)
             ? change
             : gf_in_picture (overview,
                              gf_resize_support (
                                  &down, gf_rect_grow (change, 1, down.to)));
}
