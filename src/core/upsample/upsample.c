/* Joint upsampling, tile by tile.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/upsample/upsample.h"

#include <math.h>
#include <string.h>

#include "core/filter/apply-coefficients.h"
#include "core/filter/filter.h"
#include "core/filter/mean.h"
#include "core/kernels/scalar.h"
#include "core/upsample/range.h"

enum
{
  PASSES = 3,

  /* How far into a transparent area a map is continued, in its pixels. */
  FILL_RADIUS = 2,

  /* The rows of cells whose large pixels stay in the cache together. */
  BAND_CELLS = 16,
};

/* The radius is in pixels of the small picture. The early passes add back more
 * than is missing, because the next filter takes some of it away again. */
static const struct
{
  double radius;
  float feedback;
} passes[PASSES] = { { 1, 2.2F }, { 0.5, 2.2F }, { 0.25, 1 } };

typedef struct
{
  GfUpsampling upsampling;
  const GfGrade *grade;
  GfResizing enlarging, reducing;
  double scale;
} Work;

typedef struct
{
  GfImage small;
  GfMapRange range;
} Map;

static GfImage
resized (GfTask *task, const GfResizing *resizing, const GfImage *from,
         GfRect rect)
{
  const GfImage to = gf_image_new (task, rect, from->channels, false);

  gf_resize (task, resizing, from, &to);
  return to;
}

static GfImage
read_finite (GfTask *task, const GfSource *source, GfRect rect)
{
  GfImage image = gf_read (task, source, rect);

  gf_image_drop_bad_pixels (task, &image);
  return image;
}

/* An opaque piece of the small map, in which a transparent pixel has the mean
 * of the visible ones near it. */
static GfImage
read_filled (GfTask *task, const GfSource *small, GfRect rect)
{
  const GfImage map = read_finite (
      task, small, gf_rect_grow (rect, FILL_RADIUS, small->extent));

  if (!map.alpha)
    return gf_image_crop (&map, rect);

  const GfImage filled = gf_image_new (task, rect, map.channels, false);

  gf_mean (task, &map, GF_WINDOW_BOX, FILL_RADIUS, &filled);
  for (int c = 0; c < map.channels; c++)
    for (int y = rect.y; y < rect.y + rect.height; y++)
      for (int x = rect.x; x < rect.x + rect.width; x++)
        if (gf_alpha_row (&map, y)[x - map.rect.x] > 0)
          *gf_pixel (&filled, c, x, y) = *gf_pixel (&map, c, x, y);
  return filled;
}

/* The small pixels that a range over `rect` is made from. */
static GfImage
read_map_under (GfTask *task, const Work *work, GfRect rect)
{
  const GfSource *small = work->upsampling.small;

  return read_filled (task, small,
                      gf_rect_grow (gf_resize_support (&work->enlarging, rect),
                                    1, small->extent));
}

static void
write_tile (GfTask *task, const Work *work, const GfImage *colors)
{
  const GfSource *small = work->upsampling.small;
  GfImage result = *colors;

  if (small->has_alpha)
    {
      const GfImage source = gf_read (
          task, small, gf_resize_support (&work->enlarging, colors->rect));
      GfImage alpha = gf_image_alpha (&source);

      gf_image_drop_bad_pixels (task, &alpha);
      result = gf_image_new (task, colors->rect, colors->channels, true);
      gf_image_copy (colors, &result);

      const GfImage enlarged = gf_image_alpha (&result);

      gf_resize (task, &work->enlarging, &alpha, &enlarged);
    }
  gf_write (task, work->upsampling.sink, &result);
}

static GfFilter
filter_of_pass (const Work *work, int pass)
{
  return (GfFilter) {
    .radius = gf_max (1, lround (passes[pass].radius * work->scale)),
    .epsilon = 3e-4,
    .tolerance = 1.0 / 255,
  };
}

/* The whole small pixels that `rect` is interpolated from, in large ones. */
static GfRect
whole_cells (const Work *work, GfRect rect)
{
  return gf_resize_support (&work->reducing,
                            gf_resize_support (&work->enlarging, rect));
}

/* Fills `excess` with how far the cells' means in `filtered` are above what
 * they should be. Within its slack, a cell should have what `filtered` would
 * give it if that were as hard as the map. */
static void
find_excess (GfTask *task, const Work *work, const Map *map,
             const GfImage *filtered, const GfImage *excess)
{
  const GfMark mark = gf_mark (task);
  const GfRect cells = excess->rect;
  const GfImage soft
      = gf_image_crop (filtered, gf_resize_support (&work->reducing, cells));
  const GfImage hard = gf_map_range_harden (task, &map->range, &soft);
  const GfImage wanted = resized (task, &work->reducing, &hard, cells);

  gf_resize (task, &work->reducing, &soft, excess);
  for (int c = 0; c < excess->channels; c++)
    for (int y = cells.y; y < cells.y + cells.height; y++)
      {
        const float *given = gf_pixel (&map->small, c, cells.x, y);
        const float *slack = gf_pixel (&map->range.slack, c, cells.x, y);
        const float *means = gf_row (&wanted, c, y);
        float *row = gf_row (excess, c, y);

        for (int x = 0; x < cells.width; x++)
          row[x] -= gf_between (means[x], given[x] - slack[x],
                                given[x] + slack[x]);
      }
  gf_release (task, mark);
}

/* Adds back what the means of `filtered` lack, in `rect`. */
static GfImage
feed_back (GfTask *task, const Work *work, const Map *map,
           const GfImage *filtered, float feedback, GfRect rect)
{
  const GfImage result = gf_image_crop (filtered, rect);
  const GfMark mark = gf_mark (task);
  const GfRect cells = gf_resize_support (&work->enlarging, rect);
  const GfImage excess = gf_image_new (task, cells, filtered->channels, false);

  for (int y = cells.y; y < cells.y + cells.height; y += BAND_CELLS)
    {
      const GfImage band = gf_image_crop (
          &excess,
          gf_rect_intersect ((GfRect) { cells.x, y, cells.width, BAND_CELLS },
                             cells));

      find_excess (task, work, map, filtered, &band);
    }
  gf_map_range_confine (task, &map->range, &result, -feedback, &excess);
  gf_release (task, mark);
  return result;
}

/* A depth map or a mask in a color image is, and one channel then does for all.
 */
static bool
is_gray (const GfImage *image)
{
  const GfRect rect = image->rect;

  for (int c = 1; c < image->channels; c++)
    for (int y = rect.y; y < rect.y + rect.height; y++)
      if (memcmp (gf_row (image, 0, y), gf_row (image, c, y),
                  rect.width * sizeof (float))
          != 0)
        return false;
  return true;
}

static GfImage
refine (GfTask *task, const Work *work, GfRect tile)
{
  /* Pass i turns an estimate in rects[i] into one in rects[i + 1]. */
  GfRect rects[PASSES + 1] = { [PASSES] = tile };

  for (int i = PASSES - 1; i >= 0; i--)
    rects[i] = gf_rect_grow (whole_cells (work, rects[i + 1]),
                             2 * filter_of_pass (work, i).radius,
                             work->enlarging.to);

  const GfImage colors = read_map_under (task, work, rects[0]);
  const GfImage small
      = gf_image_channels (&colors, 0, is_gray (&colors) ? 1 : colors.channels);
  const GfImage guide = read_finite (task, work->upsampling.guide, rects[0]);
  const Map map
      = { small, gf_map_range (task, &work->enlarging, &small, rects[0]) };
  GfImage estimate = resized (task, &work->enlarging, &small, rects[0]);

  for (int i = 0; i < PASSES; i++)
    {
      const GfFilter filter = filter_of_pass (work, i);
      const GfImage filtered = gf_image_new (
          task, whole_cells (work, rects[i + 1]), small.channels, false);

      gf_filter_image (task, &filter, &estimate, &guide, &filtered);
      estimate = feed_back (task, work, &map, &filtered, passes[i].feedback,
                            rects[i + 1]);
    }

  if (estimate.channels == colors.channels)
    return estimate;

  const GfImage result = gf_image_new (task, tile, colors.channels, false);

  for (int c = 0; c < result.channels; c++)
    {
      const GfImage to = gf_image_channels (&result, c, 1);

      gf_image_copy (&estimate, &to);
    }
  return result;
}

static bool
is_flat (const GfImage *image)
{
  const GfRect rect = image->rect;

  for (int c = 0; c < image->channels; c++)
    for (int y = rect.y; y < rect.y + rect.height; y++)
      for (int x = 0; x < rect.width; x++)
        if (gf_row (image, c, y)[x] != *gf_row (image, c, rect.y))
          return false;
  return true;
}

/* Most tiles of a mask are flat, and their range leaves the guide no say. */
static void
refine_tile (GfTask *task, GfRect tile, void *data)
{
  const Work *work = data;
  const GfImage small = read_map_under (task, work, tile);
  const GfImage result = is_flat (&small)
                             ? resized (task, &work->enlarging, &small, tile)
                             : refine (task, work, tile);

  write_tile (task, work, &result);
}

static void
transfer_tile (GfTask *task, GfRect tile, void *data)
{
  const Work *work = data;
  const GfFilter filter = { .radius = 1, .epsilon = 2e-4 };
  const GfRect cells = gf_resize_support (&work->enlarging, tile);
  const GfRect fitted
      = gf_rect_grow (cells, gf_filter_reach (&filter), work->enlarging.from);
  const GfImage small = read_finite (task, work->upsampling.small, fitted);
  const GfImage guide
      = read_finite (task, work->upsampling.guide,
                     gf_resize_support (&work->reducing, fitted));
  const GfImage small_guide = resized (task, &work->reducing, &guide, fitted);
  const GfImage result = gf_image_new (task, tile, small.channels, false);

  if (work->grade)
    gf_grade_add (work->grade, &small_guide, -1, &small);

  const GfImage coefficients
      = gf_filter_coefficients (task, &filter, &small, &small_guide, cells);

  gf_apply_coefficients (task, &coefficients, work->enlarging.from, &guide,
                         work->enlarging.to, &result);
  if (work->grade)
    gf_grade_add (work->grade, &guide, 1, &result);
  else
    {
      const GfImage map = read_map_under (task, work, tile);
      const GfMapRange range
          = gf_map_range (task, &work->enlarging, &map, tile);

      gf_map_range_confine (task, &range, &result, 0, &map);
    }
  write_tile (task, work, &result);
}

static Work
work_of (const GfUpsampling *upsampling, const GfGrade *grade)
{
  const GfRect small = upsampling->small->extent;
  const GfRect large = upsampling->guide->extent;

  return (Work) { *upsampling,
                  grade,
                  { small, large, GF_RESIZE_LINEAR },
                  { large, small, GF_RESIZE_AREA },
                  gf_upsample_scale (small, large) };
}

void
gf_upsample_map (GfTask *task, const GfUpsampling *upsampling, GfRect area)
{
  Work work = work_of (upsampling, NULL);

  gf_for_tiles (task, area, GF_UPSAMPLE_MAP_REACH * work.scale, refine_tile,
                &work);
}

void
gf_upsample_edit (GfTask *task, const GfUpsampling *upsampling,
                  const GfGrade *grade, GfRect area)
{
  Work work = work_of (upsampling, grade);

  gf_for_tiles (task, area, GF_UPSAMPLE_EDIT_REACH * work.scale, transfer_tile,
                &work);
}
