/* Joint upsampling, tile by tile.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/upsample/upsample.h"

#include <math.h>

#include "core/erode.h"
#include "core/filter/apply-coefficients.h"
#include "core/filter/filter.h"
#include "core/filter/mean.h"
#include "core/kernels/pixels.h"
#include "core/kernels/scalar.h"

enum
{
  PASSES = 4,

  /* How far into a transparent area a map is continued, in its pixels. */
  FILL_RADIUS = 2,
};

/* A value between a step's two takes this many times its share of the slack. */
#define HARDNESS 25
#define STEEPNESS 10

/* The radius is in pixels of the small picture. The early passes add back more
 * than is missing, because the next filter takes some of it away again. */
static const struct
{
  double radius;
  float feedback;
} passes[PASSES]
    = { { 0.75, 1.8F }, { 0.5, 1.8F }, { 0.375, 1.8F }, { 0.25, 1 } };

typedef struct
{
  GfUpsampling upsampling;
  const GfGrade *grade;
  GfResizing enlarging, reducing;
  double scale;
} Work;

/* The range of the small pixels around each large one. Staying inside it leaves
 * no ringing, and keeps flat areas free of the guide's texture. */
typedef struct
{
  GfImage low, high;
} Range;

typedef struct
{
  GfImage small, slack;
  Range range;
} Map;

static GfImage
resized (GfTask *task, const GfResizing *resizing, const GfImage *from,
         GfRect rect)
{
  const GfImage to = gf_image_new (task, rect, from->channels, false);

  gf_resize (task, resizing, from, &to);
  return to;
}

/* sum += scale · term */
static void
add (const GfImage *sum, float scale, const GfImage *term)
{
  const GfRect rect = sum->rect;

  for (int c = 0; c < sum->channels; c++)
    for (int y = rect.y; y < rect.y + rect.height; y++)
      GF_PICK_KERNELS (gf_pixel_kernels)
          ->accumulate (gf_row (sum, c, y), gf_pixel (term, c, rect.x, y), NULL,
                        scale, rect.width);
}

static GfImage
read_finite (GfTask *task, const GfSource *source, GfRect rect)
{
  GfImage image = gf_read (task, source, rect);

  gf_image_drop_bad_pixels (task, &image);
  return image;
}

/* `small` holds one more pixel on each side than `rect` is made from. */
static Range
range_around (GfTask *task, const Work *work, const GfImage *small, GfRect rect)
{
  const GfImage low = gf_erode (task, small, 1);
  const GfImage high = gf_dilate (task, small, 1);

  return (Range) { resized (task, &work->enlarging, &low, rect),
                   resized (task, &work->enlarging, &high, rect) };
}

static void
confine (const GfImage *image, const Range *range)
{
  const GfRect rect = image->rect;

  for (int c = 0; c < image->channels; c++)
    for (int y = rect.y; y < rect.y + rect.height; y++)
      {
        const float *low = gf_pixel (&range->low, c, rect.x, y);
        const float *high = gf_pixel (&range->high, c, rect.x, y);
        float *row = gf_row (image, c, y);

        for (int x = 0; x < rect.width; x++)
          {
            const float above = row[x] > low[x] ? row[x] : low[x];

            row[x] = above < high[x] ? above : high[x];
          }
      }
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
  };
}

/* The whole small pixels that `rect` is interpolated from, in large ones. */
static GfRect
whole_cells (const Work *work, GfRect rect)
{
  return gf_resize_support (&work->reducing,
                            gf_resize_support (&work->enlarging, rect));
}

/* How far the true mean of each cell may lie from its value. A map
 * that was drawn hard, or picked from a larger one, has only two values around
 * a step. A cell there says no more than which side has most of it. */
static GfImage
slack_of (GfTask *task, const GfImage *small)
{
  const GfRect rect = small->rect;
  const GfImage slack = gf_image_new (task, rect, small->channels, false);
  const GfImage low = gf_erode (task, small, 1);
  const GfImage high = gf_dilate (task, small, 1);

  for (int c = 0; c < small->channels; c++)
    GF_FOR_PIXELS (x, y, rect)
      {
        const GfRect around
            = gf_rect_grow ((GfRect) { x, y, 1, 1 }, 1, small->rect);
        const float least = *gf_pixel (&low, c, x, y);
        const float most = *gf_pixel (&high, c, x, y);
        float between = 0;

        GF_FOR_PIXELS (u, v, around)
          between = fmaxf (between, fminf (*gf_pixel (small, c, u, v) - least,
                                           most - *gf_pixel (small, c, u, v)));
        *gf_pixel (&slack, c, x, y)
            = fmaxf ((most - least) / 2 - HARDNESS * between, 0);
      }
  return slack;
}

/* What the means of the cells in `rect` should be. Within its slack, a cell has
 * what `filtered` would give it if that were as hard as the map. */
static GfImage
wanted_means (GfTask *task, const Work *work, const Map *map,
              const GfImage *filtered, GfRect rect)
{
  const GfImage hard
      = gf_image_new (task, filtered->rect, filtered->channels, false);

  for (int c = 0; c < hard.channels; c++)
    for (int y = hard.rect.y; y < hard.rect.y + hard.rect.height; y++)
      {
        const float *low = gf_pixel (&map->range.low, c, hard.rect.x, y);
        const float *high = gf_pixel (&map->range.high, c, hard.rect.x, y);
        const float *soft = gf_row (filtered, c, y);
        float *row = gf_row (&hard, c, y);

        for (int x = 0; x < hard.rect.width; x++)
          {
            const float middle = (low[x] + high[x]) / 2;

            row[x] = gf_between (middle + STEEPNESS * (soft[x] - middle),
                                 low[x], high[x]);
          }
      }

  const GfImage means = resized (task, &work->reducing, &hard, rect);

  for (int c = 0; c < means.channels; c++)
    GF_FOR_PIXELS (x, y, rect)
      {
        const float given = *gf_pixel (&map->small, c, x, y);
        const float slack = *gf_pixel (&map->slack, c, x, y);
        float *mean = gf_pixel (&means, c, x, y);

        *mean = gf_between (*mean, given - slack, given + slack);
      }
  return means;
}

/* Adds back what the means of `filtered` lack, in `rect`. */
static GfImage
feed_back (GfTask *task, const Work *work, const Map *map,
           const GfImage *filtered, float feedback, GfRect rect)
{
  const GfImage result = gf_image_crop (filtered, rect);
  const GfMark mark = gf_mark (task);
  const GfRect cells = gf_resize_support (&work->enlarging, rect);
  const GfImage excess = resized (task, &work->reducing, filtered, cells);
  const GfImage wanted = wanted_means (task, work, map, filtered, cells);

  add (&excess, -1, &wanted);

  const GfImage enlarged = resized (task, &work->enlarging, &excess, rect);

  add (&result, -feedback, &enlarged);
  gf_release (task, mark);
  return result;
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

  const GfImage small = read_map_under (task, work, rects[0]);
  const GfImage guide = read_finite (task, work->upsampling.guide, rects[0]);
  const Map map = { small, slack_of (task, &small),
                    range_around (task, work, &small, rects[0]) };
  GfImage estimate = resized (task, &work->enlarging, &small, rects[0]);

  for (int i = 0; i < PASSES; i++)
    {
      const GfFilter filter = filter_of_pass (work, i);
      const GfImage filtered = gf_image_new (
          task, whole_cells (work, rects[i + 1]), small.channels, false);

      gf_filter_image (task, &filter, &estimate, &guide, &filtered);
      estimate = feed_back (task, work, &map, &filtered, passes[i].feedback,
                            rects[i + 1]);
      confine (&estimate, &map.range);
    }
  return estimate;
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
      const Range range = range_around (task, work, &map, tile);

      confine (&result, &range);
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
