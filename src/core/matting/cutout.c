/* Cutting a subject out.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/cutout.h"

#include "core/matting/alpha/estimate.h"
#include "core/matting/prior/hints.h"

/* The photo with no hidden colors. */
typedef struct
{
  GfSource source;
  const GfSource *photo;
} Guide;

/* A cut-out's matte or band, at a preview's size. */
typedef struct
{
  GfSource source;
  const GfCutout *cutout;
  const GfSource *matte;
  int shrink;
} View;

/* Half a step of 8 bits is allowed for rounding. */
float
gf_trimap_value (float coverage)
{
  return coverage > 1 - 0.5F / 255 ? 1 : coverage > 0.5F / 255 ? 0.5F : 0;
}

static GfCutout *
finish (GfTask *task, const GfEstimate *estimate, const GfSource *photo,
        const GfSparse *mask, int radius)
{
  GfCutout *cutout = gf_alloc_zeros (task, 1, sizeof *cutout);

  cutout->mask = mask;
  cutout->is_trimap = radius == 0;
  cutout->limits = estimate->outline.limits;
  cutout->reduced = estimate->overview.extent;
  cutout->colors = gf_side_colors (task, &estimate->overview, &estimate->alpha);
  cutout->matte = gf_estimate_enlarge (task, estimate, photo, mask, radius);
  return cutout;
}

GfCutout *
gf_cut_by_trimap (GfTask *task, const GfSource *photo, const GfSparse *trimap)
{
  const GfOverview overview = gf_overview (task, photo, trimap, 0);
  const GfOutline outline = gf_outline_of_trimap (task, &overview);
  const GfEstimate estimate = gf_estimate (task, &overview, &outline);

  return finish (task, &estimate, photo, trimap, 0);
}

GfCutout *
gf_cut_by_rough_mask (GfTask *task, const GfSource *photo, const GfSparse *mask,
                      int radius)
{
  const GfOverview overview = gf_overview (task, photo, mask, radius);
  const GfOutline outline = gf_outline_of_rough_mask (task, &overview, radius);
  const GfEstimate estimate = gf_estimate (task, &overview, &outline);

  return finish (task, &estimate, photo, mask, radius);
}

static void
read_guide (const GfSource *source, GfTask *task, const GfImage *block)
{
  const GfMark mark = gf_mark (task);
  GfImage photo
      = gf_read_photo (task, ((const Guide *) source)->photo, block->rect);

  photo.alpha = NULL;
  gf_image_copy (&photo, block);
  gf_release (task, mark);
}

GfCutout *
gf_cut_by_filter (GfTask *task, const GfSource *photo, const GfSparse *mask,
                  const GfFilter *filter)
{
  const Guide guide = { { .extent = photo->extent,
                          .channels = 3,
                          .batch_rows = photo->batch_rows,
                          .read = read_guide },
                        photo };
  const int reach = filter ? gf_filter_reach (filter) : 0;
  const GfOverview overview = gf_overview (task, photo, mask, reach);
  GfCutout *cutout = gf_alloc_zeros (task, 1, sizeof *cutout);

  cutout->mask = mask;
  cutout->colors = gf_side_colors (task, &overview, &overview.mask);
  cutout->matte
      = filter ? gf_sparse_filter (task, mask, filter, &guide.source) : mask;
  return cutout;
}

GfRect
gf_cutout_correct (GfTask *task, GfCutout *cutout, const GfSource *photo,
                   const GfSource *strokes, GfRect change)
{
  if (!cutout->corrections && !strokes)
    return (GfRect) { 0 };

  if (!cutout->corrections)
    {
      cutout->corrections = gf_corrections_new (
          task, cutout->matte, cutout->is_trimap ? cutout->mask : NULL);
      cutout->matte = gf_corrected_matte (cutout->corrections);
    }
  return gf_correct (task, cutout->corrections, photo, strokes, change);
}

static void
read_matte (const GfSource *source, GfTask *task, const GfImage *block)
{
  const View *view = (const View *) source;
  const int side = gf_max (GF_SPARSE_TILE / view->shrink, 8);
  const GfRect grid = gf_rect_shrink (block->rect, side);

  for (int i = 0; i < grid.width * grid.height; i++)
    {
      const GfImage part = gf_image_crop (
          block, gf_rect_intersect (gf_nth_cell (grid, i, side), block->rect));
      const GfRange range = gf_sparse_range (
          view->cutout->matte, gf_rect_enlarge (part.rect, view->shrink), 0);

      if (range.low == range.high && !part.alpha)
        gf_image_fill (&part, range.low);
      else
        gf_read_into (task, view->matte, &part);
    }
}

static View *
new_view (GfTask *task, const GfCutout *cutout, int shrink)
{
  const GfSource *matte
      = gf_shrunk_source (task, &cutout->matte->source, shrink);
  View *view = gf_alloc (task, 1, sizeof *view);

  *view = (View) { *matte, cutout, matte, shrink };
  return view;
}

const GfSource *
gf_cutout_matte (GfTask *task, const GfCutout *cutout, int shrink)
{
  View *view = new_view (task, cutout, shrink);

  view->source.read = read_matte;
  return &view->source;
}

static bool
is_in_band (const GfCutout *cutout, int x, int y)
{
  const GfRect picture = cutout->mask->source.extent;
  const GfRect reduced
      = { (int) ((x + 0.5) * cutout->reduced.width / picture.width),
          (int) ((y + 0.5) * cutout->reduced.height / picture.height), 1, 1 };
  const float given = gf_sparse_at (cutout->mask, x, y);
  const float hint
      = cutout->corrections
            ? gf_sparse_at (gf_corrections_hints (cutout->corrections), x, y)
            : GF_HINT_NONE;

  if (hint != GF_HINT_NONE)
    return hint == GF_HINT_HAIR;
  if (cutout->is_trimap)
    return gf_is_unknown (given);
  return gf_sparse_at (cutout->matte, x, y) != given
         || (gf_rect_lies_inside (reduced, cutout->limits.rect)
             && gf_is_unknown (
                 *gf_pixel (&cutout->limits, 0, reduced.x, reduced.y)));
}

static void
read_band (const GfSource *source, GfTask *task, const GfImage *block)
{
  const View *view = (const View *) source;
  const GfRect picture = view->cutout->mask->source.extent;
  const int shrink = view->shrink;

  GF_FOR_PIXELS (x, y, block->rect)
    *gf_pixel (block, 0, x, y) = is_in_band (
        view->cutout, gf_min (x * shrink + shrink / 2, picture.width - 1),
        gf_min (y * shrink + shrink / 2, picture.height - 1));

  if (block->alpha)
    {
      const GfImage alpha = gf_image_alpha (block);

      gf_image_fill (&alpha, 1);
    }
}

const GfSource *
gf_cutout_band (GfTask *task, const GfCutout *cutout, int shrink)
{
  View *view = new_view (task, cutout, shrink);

  view->source.read = read_band;
  return &view->source;
}
