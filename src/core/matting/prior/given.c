/* The part of the matte that the drawing gives by itself.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/prior/given.h"

#include <float.h>
#include <math.h>

#include "core/distance.h"
#include "core/erode.h"
#include "core/filter/mean.h"
#include "core/matting/prior/hints.h"
#include "core/matting/prior/mask.h"
#include "core/parts.h"
#include "core/slope.h"

enum
{
  THIN_LENGTH = 6,  /* of the shortest thin part, in the overview's pixels */
  MOST_RADIUS = 10, /* a wider part shows in any overview */
};

/* The least difference in color that shows a thin part. */
#define FAINT 0.08F

/* How far a pixel's color lies from both of those at that distance on either
 * side, in the direction where that is most. */
static float
prominence (const GfImage *photo, int x, int y, int distance)
{
  const GfSteps to = gf_steps_at (photo, x, y, distance);
  const ptrdiff_t ends[][2] = GF_LINES_THROUGH (to);
  float most = 0;

  for (int way = 0; way < 4; way++)
    for (int c = 0; c < 3; c++)
      {
        const float *p = gf_pixel (photo, c, x, y);
        const float a = fabsf (*p - p[ends[way][0]]);
        const float b = fabsf (*p - p[ends[way][1]]);
        const float less = a < b ? a : b;

        most = less > most ? less : most;
      }
  return most;
}

/* How much of the thin parts around each pixel stands out in the photo. */
static GfImage
shown_share (GfTask *task, const GfSource *source, const GfImage *thin,
             int radius, GfRect rect)
{
  const GfRect around = gf_rect_grow (rect, 2 * radius, thin->rect);
  const GfImage photo = gf_read_photo (
      task, source, gf_rect_grow (around, radius + 1, thin->rect));
  const GfImage shown = gf_image_new (task, around, 1, true);
  const GfImage weight = gf_image_alpha (&shown);
  const GfImage shares = gf_image_new (task, rect, 1, false);

  gf_image_copy (thin, &weight);
  GF_FOR_PIXELS (x, y, around)
    *gf_pixel (&shown, 0, x, y)
        = *gf_pixel (thin, 0, x, y) > 0
              ? gf_ramp (prominence (&photo, x, y, radius + 1), FAINT,
                         2 * FAINT)
              : 0;
  gf_mean (task, &shown, GF_WINDOW_BOX, 2 * radius, &shares);
  return shares;
}

/* How often a row or a column crosses the mask in no more than `width` pixels.
 */
static int
count_crossings (GfTask *task, const GfImage *mask, int width)
{
  const GfRect rect = mask->rect;
  int *down = gf_alloc_zeros (task, rect.width, sizeof *down);
  int count = 0;

  for (int y = rect.y; y < rect.y + rect.height; y++)
    {
      const float *row = gf_row (mask, 0, y);

      for (int x = 0, across = 0; x < rect.width; x++)
        {
          const bool inside = row[x] > 0.5F;

          count += !inside
                   * ((across > 0 && across <= width)
                      + (down[x] > 0 && down[x] <= width));
          across = inside * (across + 1);
          down[x] = inside * (down[x] + 1);
        }
    }
  return count;
}

/* Those that the photo shows. The spike of a careless lasso is none. */
static void
give_thin_parts (GfTask *task, const GfSource *source, const GfSparse *mask,
                 int radius, const GfImage *share)
{
  const GfRect rect = gf_rect_grow (share->rect, (THIN_LENGTH + 2) * radius + 1,
                                    mask->source.extent);
  const GfImage drawn = gf_read (task, &mask->source, rect);

  /* Looking for them is slow, and most tiles have none. */
  if (count_crossings (task, &drawn, 3 * radius) < THIN_LENGTH * radius * 2 / 3)
    return;

  const GfImage thin = gf_opening (task, &drawn, radius);

  GF_FOR_PIXELS (x, y, rect)
    *gf_pixel (&thin, 0, x, y)
        = *gf_pixel (&drawn, 0, x, y) - *gf_pixel (&thin, 0, x, y) > 0.5F;

  /* A part is long if its rim is. */
  const GfImage track = gf_dilate (task, &thin, 1);
  const GfImage shown = shown_share (task, source, &thin, radius, share->rect);

  gf_image_add (&track, -1, &thin, &drawn);

  const GfImage rims = gf_sum_parts (task, &track, &drawn);

  GF_FOR_PIXELS (x, y, share->rect)
    if (*gf_pixel (&thin, 0, x, y) * *gf_pixel (&rims, 0, x, y)
            > (float) (3 * THIN_LENGTH * radius)
        && *gf_pixel (&shown, 0, x, y) > 0.6F)
      *gf_pixel (share, 0, x, y) = 1;
}

static void
give_beyond_radius (GfTask *task, const GfSparse *mask, int radius,
                    const GfImage *share)
{
  const GfImage drawn
      = gf_read (task, &mask->source,
                 gf_rect_grow (share->rect, radius + 1, mask->source.extent));
  const GfImage to_back = gf_distance_to (task, &drawn, -1, nextafterf (1, 0));
  const GfImage to_front = gf_distance_to (task, &drawn, FLT_MIN, 2);

  GF_FOR_PIXELS (x, y, share->rect)
    if (*gf_pixel (&to_back, 0, x, y) + *gf_pixel (&to_front, 0, x, y)
        > (float) radius)
      *gf_pixel (share, 0, x, y) = 1;
}

static bool
may_be_thin (const GfOverview *overview, const GfDrawing *drawing, GfRange mask)
{
  return overview->scale > 1 && drawing->kind == GF_MASK_OUTLINE
         && mask.high - mask.low > 0.5F;
}

static bool
has_small_radius (const GfOverview *overview, const GfDrawing *drawing)
{
  return drawing->radius > 0 && gf_is_small_radius (overview, drawing->radius);
}

GfImage
gf_given (GfTask *task, const GfOverview *overview, const GfSource *photo,
          const GfDrawing *drawing, const GfBelief *belief, GfRect rect)
{
  const GfRect place = gf_in_picture (overview, rect);
  GfImage given = gf_image_new (task, place, GF_GIVEN_CHANNELS, false);
  const GfImage alpha = gf_image_channels (&given, GF_GIVEN_ALPHA, 1);
  const GfImage share = gf_image_channels (&given, GF_GIVEN_SHARE, 1);
  const GfMark mark = gf_mark (task);
  const GfImage hints = gf_read (task, &drawing->hints->source, place);
  GfImage finished = gf_enlarge (task, overview, &belief->finished, rect);
  GfImage revoked = gf_enlarge (task, overview, &belief->revoked, rect);

  finished.rect = revoked.rect = place;
  gf_read_into (task, &drawing->mask->source, &alpha);
  gf_image_copy (&finished, &share);
  if (may_be_thin (overview, drawing,
                   gf_sparse_range (drawing->mask, place, 0)))
    give_thin_parts (task, photo, drawing->mask,
                     gf_min ((int) ceilf (overview->scale), MOST_RADIUS),
                     &share);
  if (has_small_radius (overview, drawing))
    give_beyond_radius (task, drawing->mask, drawing->radius, &share);

  GF_FOR_PIXELS (x, y, place)
    {
      const float hint = *gf_pixel (&hints, 0, x, y);
      float *value = gf_pixel (&alpha, 0, x, y);
      float *part = gf_pixel (&share, 0, x, y);

      if (hint == GF_HINT_KEEP || hint == GF_HINT_REMOVE)
        {
          *value = hint == GF_HINT_KEEP;
          *part = 1;
        }
      else if (belief->is_trimap)
        *part = !gf_is_unknown (*value) && hint != GF_HINT_HAIR;
      else
        *part = gf_ramp (*part * (1 - *gf_pixel (&revoked, 0, x, y)), 0,
                         1 - GF_ROUNDING);
    }
  gf_release (task, mark);
  given.rect = rect;
  return given;
}

GfRange
gf_given_range (const GfOverview *overview, const GfDrawing *drawing,
                const GfBelief *belief, GfRect rect)
{
  const GfRect place = gf_in_picture (overview, rect);
  const GfRange mask = gf_sparse_range (drawing->mask, place, 0);
  const GfRange hints = gf_sparse_range (drawing->hints, place, 0);
  const bool has_mask
      = belief->is_trimap
            ? mask.low == 0 || mask.high == 1
            : may_be_thin (overview, drawing, mask)
                  || has_small_radius (overview, drawing)
                  || gf_range_under (overview, &belief->finished, rect).high
                         > 0;
  const GfRange strokes
      = { hints.low > GF_HINT_REMOVE || hints.high < GF_HINT_REMOVE,
          hints.high == GF_HINT_KEEP };

  return has_mask ? gf_range_join (mask, strokes) : strokes;
}
