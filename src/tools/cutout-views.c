/* A cut-out as sources.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "tools/cutout-views.h"

typedef struct
{
  GfSource source;
  const GfCutout *cutout;
  const GfSource *matte;
  int shrink;
} View;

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

/* Beyond the region, its rim goes on. */
static int
nearest (int pixel, int shrink, int first, int count, int small_count)
{
  return gf_clamp (
      (int) (((pixel + 0.5) * shrink - first) * small_count / count), 0,
      small_count - 1);
}

static void
read_nearest (const View *view, const GfImage *small, const GfImage *block)
{
  const GfRect region = view->cutout->overview->region;

  GF_FOR_PIXELS (x, y, block->rect)
    *gf_pixel (block, 0, x, y) = *gf_pixel (
        small, 0,
        nearest (x, view->shrink, region.x, region.width, small->rect.width),
        nearest (y, view->shrink, region.y, region.height, small->rect.height));

  gf_image_fill_alpha (block, 1);
}

static void
read_sketch (const GfSource *source, GfTask *task, const GfImage *block)
{
  const View *view = (const View *) source;

  read_nearest (view, &view->cutout->sketch, block);
}

static void
read_band (const GfSource *source, GfTask *task, const GfImage *block)
{
  const View *view = (const View *) source;
  const GfRect inner
      = gf_rect_shrink (view->cutout->overview->region, view->shrink);

  read_nearest (view, &view->cutout->band, block);
  GF_FOR_PIXELS (x, y, block->rect)
    *gf_pixel (block, 0, x, y)
        = gf_is_unknown (*gf_pixel (block, 0, x, y))
          && gf_rect_lies_inside ((GfRect) { x, y, 1, 1 }, inner);
}

static View *
new_view (GfTask *task, const GfCutout *cutout, GfRect extent, int shrink)
{
  View *view = gf_alloc (task, 1, sizeof *view);

  *view = (View) { { .extent = extent, .channels = 1, .batch_rows = 1 },
                   cutout,
                   .shrink = shrink };
  return view;
}

const GfSource *
gf_cutout_matte (GfTask *task, const GfCutout *cutout, GfRect extent,
                 int shrink)
{
  View *view = new_view (task, cutout, extent, shrink);

  view->source.read = cutout->matte ? read_matte : read_sketch;
  if (cutout->matte)
    view->matte = gf_shrunk_source (task, &cutout->matte->source, shrink);
  return &view->source;
}

const GfSource *
gf_cutout_band (GfTask *task, const GfCutout *cutout, GfRect extent, int shrink)
{
  View *view = new_view (task, cutout, extent, shrink);

  view->source.read = read_band;
  return &view->source;
}
