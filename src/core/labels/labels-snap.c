/* Snapping a label map to a guide's edges.
 *
 * The map is worked on in small blocks, each with only the labels that are near
 * it. The first pass has work only within reach of a border, and each later one
 * only within reach of what the pass before has changed.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/labels/labels.h"

#include <math.h>
#include <string.h>

#include "core/kernels/pixels.h"

enum
{
  /* A pass leaves a border part of the way to an edge. More than these change
   * little, and wear small regions away. */
  PASSES = 3,

  /* A block's side, in the filter's reaches. */
  REACHES_A_BLOCK = 4,
  SMALLEST_BLOCK = 64,

  /* The filter takes this many channels for one set of guide statistics. */
  MASKS_AT_ONCE = 3,
};

typedef struct
{
  const GfLabels *labels;
  const GfFilter *filter;
  const GfSource *map, *guide;
  const GfSink *sink;
} Snapping;

typedef struct
{
  int count;
  int labels[GF_MAX_LABELS];
} Candidates;

/* The best label of each pixel so far. */
typedef struct
{
  GfImage winners, scores;
  GfImage unclaimed; /* 1 minus the scores of all labels so far */
} Contest;

static Candidates
labels_in (const GfImage *indices)
{
  const GfPixelKernels *kernels = GF_PICK_KERNELS (gf_pixel_kernels);
  const GfRect rect = indices->rect;
  bool present[GF_MAX_LABELS] = { false };
  Candidates found = { 0 };

  for (int y = rect.y; y < rect.y + rect.height; y++)
    {
      const float *alpha = gf_alpha_row (indices, y);
      const float *row = gf_row (indices, 0, y);

      /* Most rows hold just one label, which the row above has shown. */
      if (present[(int) row[0]]
          && kernels->is_within (row, row[0], row[0], rect.width))
        continue;
      for (int x = 0; x < rect.width; x++)
        if (!alpha || alpha[x] > 0)
          present[(int) row[x]] = true;
    }

  for (int label = 0; label < GF_MAX_LABELS; label++)
    if (present[label])
      found.labels[found.count++] = label;
  return found;
}

static GfImage
masks_of (GfTask *task, const GfImage *indices, const int *labels, int count)
{
  const GfRect rect = indices->rect;
  const GfImage masks
      = gf_image_new (task, rect, count, indices->alpha != NULL);
  const GfImage only_alpha = gf_image_channels (&masks, 0, 0);

  gf_image_copy (indices, &only_alpha);
  for (int c = 0; c < count; c++)
    for (int y = rect.y; y < rect.y + rect.height; y++)
      {
        const float *row = gf_row (indices, 0, y);
        const float label = labels[c];
        float *mask = gf_row (&masks, c, y);

        for (int x = 0; x < rect.width; x++)
          mask[x] = row[x] == label ? 1 : 0;
      }
  return masks;
}

static void
enter (const Contest *contest, int label, const GfImage *scores)
{
  const GfRect rect = scores->rect;

  for (int y = rect.y; y < rect.y + rect.height; y++)
    {
      const float *row = gf_row (scores, 0, y);
      float *restrict winner = gf_row (&contest->winners, 0, y);
      float *restrict best = gf_row (&contest->scores, 0, y);
      float *restrict unclaimed = gf_row (&contest->unclaimed, 0, y);

      for (int x = 0; x < rect.width; x++)
        {
          const float score = row[x], leader = winner[x], lead = best[x];

          winner[x] = score > lead ? (float) label : leader;
          best[x] = score > lead ? score : lead;
          unclaimed[x] -= score;
        }
    }
}

/* `winners` holds the old labels. The filter is linear and keeps a constant, so
 * the scores add up to 1 and the last label needs no filtering. */
static void
snap_block (GfTask *task, const GfFilter *filter, const GfImage *indices,
            const GfImage *guide, const GfImage *winners)
{
  const GfRect rect = winners->rect;
  const GfImage near = gf_image_crop (
      indices, gf_rect_grow (rect, gf_filter_reach (filter), indices->rect));
  const Candidates candidates = labels_in (&near);
  const int last = candidates.count - 1;

  if (last < 1)
    return;

  const Contest contest = { *winners, gf_image_new (task, rect, 1, false),
                            gf_image_new (task, rect, 1, false) };

  gf_image_fill (&contest.scores, -INFINITY);
  gf_image_fill (&contest.unclaimed, 1);
  for (int first = 0; first < last; first += MASKS_AT_ONCE)
    {
      const GfMark mark = gf_mark (task);
      const int count = gf_min (MASKS_AT_ONCE, last - first);
      const int *labels = candidates.labels + first;
      const GfImage masks = masks_of (task, &near, labels, count);
      const GfImage scores = gf_image_new (task, rect, count, false);

      gf_filter_image (task, filter, &masks, guide, &scores);
      for (int c = 0; c < count; c++)
        {
          const GfImage score = gf_image_channels (&scores, c, 1);

          enter (&contest, labels[c], &score);
        }
      gf_release (task, mark);
    }
  enter (&contest, candidates.labels[last], &contest.unclaimed);
}

/* The box around the pixels of `rect` in which two maps differ. */
static GfRect
differences (const GfImage *one, const GfImage *other, GfRect rect)
{
  const GfRect both = gf_rect_intersect (rect, other->rect);
  GfRect box = { 0 };

  for (int y = both.y; both.width > 0 && y < both.y + both.height; y++)
    {
      const float *a = gf_pixel (one, 0, both.x, y);
      const float *b = gf_pixel (other, 0, both.x, y);
      int first = 0, last = both.width - 1;

      if (memcmp (a, b, both.width * sizeof *a) == 0)
        continue;
      while (a[first] == b[first])
        first++;
      while (a[last] == b[last])
        last--;
      box = gf_rect_union (box,
                           (GfRect) { both.x + first, y, last + 1 - first, 1 });
    }
  return box;
}

/* The box around the pixels of `rect` that differ from the one to their left or
 * above. */
static GfRect
borders (const GfImage *indices, GfRect rect)
{
  GfImage right = *indices, down = *indices;

  right.rect.x++;
  down.rect.y++;
  return gf_rect_union (differences (indices, &right, rect),
                        differences (indices, &down, rect));
}

/* `earlier` is what the pass before made `indices` from, if there was one. */
static GfImage
snap_once (GfTask *task, const GfFilter *filter, const GfImage *indices,
           const GfImage *earlier, const GfImage *guide, GfRect rect)
{
  const GfImage snapped = gf_image_new (task, rect, 1, indices->alpha != NULL);
  const int reach = gf_filter_reach (filter);
  const int side = gf_max (SMALLEST_BLOCK, REACHES_A_BLOCK * reach);

  gf_image_copy (indices, &snapped);
  for (int y = rect.y; y < rect.y + rect.height; y += side)
    for (int x = rect.x; x < rect.x + rect.width; x += side)
      {
        const GfRect block
            = gf_rect_intersect ((GfRect) { x, y, side, side }, rect);
        const GfRect near = gf_rect_grow (block, reach, indices->rect);
        const GfRect causes = earlier->data
                                  ? differences (indices, earlier, near)
                                  : borders (indices, near);

        if (gf_rect_is_empty (causes))
          continue;

        const GfMark mark = gf_mark (task);
        const GfImage winners
            = gf_image_crop (&snapped, gf_rect_grow (causes, reach, block));

        snap_block (task, filter, indices, guide, &winners);
        gf_release (task, mark);
      }
  return snapped;
}

static void
snap_tile (GfTask *task, GfRect tile, void *data)
{
  const Snapping *snapping = data;
  const GfRect extent = snapping->map->extent;
  const int reach = gf_filter_reach (snapping->filter);
  GfImage map = gf_read (task, snapping->map,
                         gf_rect_grow (tile, PASSES * reach, extent));
  const GfImage result
      = gf_image_new (task, tile, map.channels, map.alpha != NULL);

  gf_image_copy_alpha (&map, &result);
  gf_image_drop_bad_pixels (task, &map);

  GfImage indices = gf_labels_encode (task, snapping->labels, &map);

  if (labels_in (&indices).count > 1)
    {
      const GfImage guide = gf_read (task, snapping->guide, map.rect);
      GfImage earlier = { 0 };

      for (int left = PASSES - 1; left >= 0; left--)
        {
          const GfImage snapped
              = snap_once (task, snapping->filter, &indices, &earlier, &guide,
                           gf_rect_grow (tile, left * reach, extent));

          earlier = indices;
          indices = snapped;
        }
    }
  gf_labels_decode (snapping->labels, &indices, &result);
  gf_write (task, snapping->sink, &result);
}

void
gf_labels_snap (GfTask *task, const GfLabels *labels, const GfFilter *filter,
                const GfSource *map, const GfSource *guide, GfRect area,
                const GfSink *sink)
{
  Snapping snapping = { labels, filter, map, guide, sink };

  gf_for_tiles (task, area, gf_labels_snap_reach (filter), snap_tile,
                &snapping);
}

int
gf_labels_snap_reach (const GfFilter *filter)
{
  return PASSES * gf_filter_reach (filter);
}
