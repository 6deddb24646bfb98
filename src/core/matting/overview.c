/* The picture around the subject, made small enough to be solved in one piece.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/overview.h"

#include <math.h>

#include "core/erode.h"
#include "core/filter/mean.h"
#include "core/frame.h"

/* The subject's side in the overview, and the most pixels in all. */
#define SUBJECT_SIDE 560.0F
#define MOST_PIXELS 1.1e6

/* A slighter reduction would save less than the return to full size costs. */
#define LEAST_SCALE 1.3

typedef struct
{
  const GfOverview *overview;
  const GfSource *source; /* of the region alone */
  const GfSparse *sparse;
  float (*map) (float value);
  const GfImage *reduced;
  int side;
} Reading;

/* Highlights far above white would swamp sums of floats, and tell no more about
 * the edge than dimmer ones do. */
static inline float
tame (float value)
{
  return value > -1 ? (value < 3 ? value : 3) : -1;
}

GfImage
gf_read_photo (GfTask *task, const GfSource *source, GfRect rect)
{
  const GfImage photo = gf_image_new (task, rect, 3, true);
  GfImage read = gf_image_channels (&photo, 0, source->channels);

  gf_read_into (task, source, &read);
  gf_image_drop_bad_pixels (task, &read);

  for (int y = rect.y; y < rect.y + rect.height; y++)
    for (int c = 2; c >= 0; c--)
      {
        const float *alpha = gf_alpha_row (&photo, y);
        const float *from = gf_row (&photo, c % source->channels, y);
        float *to = gf_row (&photo, c, y);

        for (int x = 0; x < rect.width; x++)
          to[x] = alpha[x] > 0 ? tame (from[x]) : 0.5F;
      }
  return photo;
}

void
gf_bleed (GfTask *task, const GfImage *photo)
{
  const GfMark mark = gf_mark (task);
  const GfImage means = gf_image_new (task, photo->rect, 3, false);
  const GfImage opacity = gf_image_alpha (photo);
  GfImage reached = opacity;

  for (int radius = 1; radius <= 9; radius *= 3)
    {
      GfImage known = *photo;

      known.alpha = reached.data;
      gf_mean (task, &known, GF_WINDOW_BOX, radius, &means);

      const GfImage wider = gf_dilate (task, &reached, radius);

      GF_FOR_PIXELS (x, y, photo->rect)
        if (*gf_pixel (&reached, 0, x, y) == 0
            && *gf_pixel (&wider, 0, x, y) > 0)
          for (int c = 0; c < 3; c++)
            *gf_pixel (photo, c, x, y) = *gf_pixel (&means, c, x, y);
      reached = wider;
    }
  gf_release (task, mark);
}

static GfImage
nth_tile (const Reading *reading, int item)
{
  const GfRect extent = reading->overview->extent;
  const GfRect cell = gf_nth_cell (gf_rect_shrink (extent, reading->side), item,
                                   reading->side);

  return gf_image_crop (reading->reduced, gf_rect_intersect (cell, extent));
}

static void
read_in_tiles (GfTask *task, Reading reading, GfItemFunc func)
{
  const GfOverview *overview = reading.overview;

  reading.side = gf_max (16, (int) (2 * GF_SPARSE_TILE / overview->scale));
  reading.source = gf_cropped_source (task, reading.source, overview->region);

  const GfRect grid = gf_rect_shrink (overview->extent, reading.side);

  gf_parallel (task, grid.width * grid.height, func, &reading);
}

static void
read_photo_tile (GfTask *task, int item, void *data)
{
  const Reading *reading = data;
  const GfOverview *overview = reading->overview;
  const GfImage tile = nth_tile (reading, item);
  const GfImage photo = gf_read_photo (
      task,
      overview->scale > 1 ? gf_resized_source (task, reading->source,
                                               overview->extent, GF_RESIZE_AREA)
                          : reading->source,
      tile.rect);

  gf_image_copy (&photo, &tile);
}

GfOverview
gf_overview (GfTask *task, const GfSource *photo, GfRect region, double side)
{
  const double wanted
      = fmax (side / SUBJECT_SIDE,
              sqrt ((double) region.width * region.height / MOST_PIXELS));
  const double scale = wanted < LEAST_SCALE ? 1 : wanted;
  const GfRect extent = { 0, 0, (int) ceil (region.width / scale),
                          (int) ceil (region.height / scale) };
  const GfOverview overview = { region, extent, (float) scale,
                                (float) fmax (side / scale / SUBJECT_SIDE, 0.4),
                                gf_image_new (task, extent, 3, true) };

  read_in_tiles (task,
                 (Reading) { &overview, photo, .reduced = &overview.photo },
                 read_photo_tile);
  if (photo->has_alpha)
    gf_bleed (task, &overview.photo);
  return overview;
}

static void
reduce_tile (GfTask *task, int item, void *data)
{
  const Reading *reading = data;
  const GfOverview *overview = reading->overview;
  const GfResizing down
      = { reading->source->extent, overview->extent, GF_RESIZE_AREA };
  const GfImage tile = nth_tile (reading, item);
  const GfRect support = gf_resize_support (&down, tile.rect);
  const GfRange range
      = gf_sparse_range (reading->sparse, gf_in_picture (overview, support), 0);

  if (range.low == range.high)
    {
      gf_image_fill (&tile, reading->map (range.low));
      return;
    }

  const GfImage large = gf_read (task, reading->source, support);

  GF_FOR_PIXELS (x, y, support)
    *gf_pixel (&large, 0, x, y) = reading->map (*gf_pixel (&large, 0, x, y));
  gf_resize (task, &down, &large, &tile);
}

GfImage
gf_reduce (GfTask *task, const GfOverview *overview, const GfSparse *sparse,
           float (*map) (float value))
{
  const GfImage reduced = gf_image_new (task, overview->extent, 1, false);

  read_in_tiles (task,
                 (Reading) { overview, &sparse->source, sparse, map, &reduced },
                 reduce_tile);
  return reduced;
}

GfImage
gf_enlarge (GfTask *task, const GfOverview *overview, const GfImage *small,
            GfRect rect)
{
  const GfResizing up = gf_enlargement (overview);
  const GfImage large = gf_image_new (task, rect, small->channels, false);
  const GfRange range = gf_range_under (overview, small, rect);

  if (small->channels == 1 && range.low == range.high)
    gf_image_fill (&large, range.low);
  else
    gf_resize (task, &up, small, &large);
  return large;
}

GfRange
gf_range_under (const GfOverview *overview, const GfImage *small, GfRect rect)
{
  const GfResizing up = gf_enlargement (overview);
  const GfImage part = gf_image_crop (small, gf_resize_support (&up, rect));

  return gf_image_range (&part);
}

typedef struct
{
  const GfOverview *overview;
  const GfImage *offsets;
} Outline;

static GfRange
bound_outline (GfTask *task, GfRect tile, void *data)
{
  const Outline *outline = data;
  const GfRect inner = gf_in_region (outline->overview, tile);

  if (gf_rect_is_empty (inner))
    return (GfRange) { 0, 0 };

  const GfRange range
      = gf_range_under (outline->overview, outline->offsets, inner);

  return (GfRange) {
    range.low > 0 && gf_rect_lies_inside (tile, outline->overview->region),
    range.high > 0
  };
}

static void
fill_outline (GfTask *task, const GfImage *tile, void *data)
{
  const Outline *outline = data;
  const GfOverview *overview = outline->overview;
  GfImage offsets = gf_enlarge (task, overview, outline->offsets,
                                gf_in_region (overview, tile->rect));

  offsets.rect = gf_in_picture (overview, offsets.rect);
  gf_image_fill (tile, 0);
  GF_FOR_PIXELS (x, y, offsets.rect)
    *gf_pixel (tile, 0, x, y) = *gf_pixel (&offsets, 0, x, y) > 0;
}

GfSparse *
gf_enlarge_outline (GfTask *task, const GfOverview *overview,
                    const GfImage *offsets, GfRect picture)
{
  return gf_sparse_build (task, picture, bound_outline, fill_outline,
                          &(Outline) { overview, offsets });
}
