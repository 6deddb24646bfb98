/* Between the colors of a label map and their indices.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/labels/labels.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "core/kernels/pixels.h"

/* Below half a step of 16 bits, and above the rounding of a conversion. */
#define SAME_COLOR 4e-6F

enum
{
  BAND_ROWS = 32,
  LONGEST_RUN = 128,
};

typedef struct
{
  const GfSource *map;
  int rows;        /* of a band */
  GfLabels *bands; /* the labels of each */
  atomic_bool has_too_many;
} Search;

/* Where a run of one value ends, or `end`. */
static int
end_in_plane (const float *row, int start, int end)
{
  int x = start + 1;

  if (GF_PICK_KERNELS (gf_pixel_kernels)
          ->is_within (row + start, row[start], row[start], end - start))
    return end;
  while (x < end && row[x] == row[start])
    x++;
  return x;
}

/* Maps are mostly long runs of one color, so each run is looked up once. Runs
 * are cut short, since one plane may run on far longer than the others. */
static int
end_of_run (const GfImage *map, int start, int y)
{
  const float *alpha = gf_alpha_row (map, y);
  int end = gf_min (map->rect.width, start + LONGEST_RUN);

  for (int c = 0; c < map->channels + (alpha != NULL); c++)
    end = end_in_plane (c < map->channels ? gf_row (map, c, y) : alpha, start,
                        end);
  return end;
}

/* Unused channels are 0, as in a label. */
static void
get_color (const GfImage *map, int x, int y, float color[3])
{
  for (int c = 0; c < 3; c++)
    color[c] = c < map->channels ? gf_row (map, c, y)[x] : 0;
}

static int
nearest_label (const GfLabels *labels, const float color[3], float *distance)
{
  int nearest = 0;

  *distance = INFINITY;
  for (int i = 0; i < labels->count && *distance >= SAME_COLOR; i++)
    {
      float apart = 0;

      for (int c = 0; c < 3; c++)
        apart += fabsf (color[c] - labels->colors[i][c]);
      if (apart < *distance)
        {
          *distance = apart;
          nearest = i;
        }
    }
  return nearest;
}

/* Returns false if the color is new, and one too many. */
static bool
add_label (GfLabels *labels, const float color[3])
{
  float distance;

  nearest_label (labels, color, &distance);
  if (distance < SAME_COLOR)
    return true;
  if (labels->count == GF_MAX_LABELS)
    return false;

  memcpy (labels->colors[labels->count++], color, sizeof *labels->colors);
  return true;
}

static void
search_band (GfTask *task, int index, void *data)
{
  Search *search = data;
  const GfRect extent = search->map->extent;
  const GfRect rect = gf_rect_intersect (
      (GfRect) { 0, index * search->rows, extent.width, search->rows }, extent);

  if (search->has_too_many)
    return;

  GfImage band = gf_read (task, search->map, rect);

  gf_image_drop_bad_pixels (task, &band);
  for (int y = rect.y; y < rect.y + rect.height; y++)
    for (int x = 0; x < rect.width; x = end_of_run (&band, x, y))
      {
        float color[3];

        get_color (&band, x, y, color);
        if ((!band.alpha || gf_alpha_row (&band, y)[x] > 0)
            && !add_label (&search->bands[index], color))
          {
            search->has_too_many = true;
            return;
          }
      }
}

static int
compare_colors (const void *first, const void *second)
{
  const float *a = first, *b = second;

  for (int c = 0; c < 3; c++)
    if (a[c] != b[c])
      return a[c] < b[c] ? -1 : 1;
  return 0;
}

const GfLabels *
gf_labels_find (GfTask *task, const GfSource *map)
{
  GfLabels *labels = gf_alloc_zeros (task, 1, sizeof *labels);
  const int rows = gf_max (BAND_ROWS, map->batch_rows);
  const int count = gf_ceil_div (map->extent.height, rows);
  const GfMark mark = gf_mark (task);
  Search search
      = { map, rows, gf_alloc_zeros (task, count, sizeof (GfLabels)) };
  bool fit = true;

  gf_parallel (task, count, search_band, &search);
  for (int band = 0; band < count; band++)
    for (int i = 0; i < search.bands[band].count; i++)
      fit = fit && add_label (labels, search.bands[band].colors[i]);
  gf_release (task, mark);
  if (!fit || search.has_too_many)
    return NULL;

  /* A tie then goes to the same label, whichever way the map is turned. */
  qsort (labels->colors, labels->count, sizeof *labels->colors, compare_colors);
  return labels;
}

GfImage
gf_labels_encode (GfTask *task, const GfLabels *labels, const GfImage *map)
{
  const GfRect rect = map->rect;
  GfImage indices = gf_image_new (task, rect, 1, map->alpha != NULL);

  gf_image_copy_alpha (map, &indices);
  for (int y = rect.y; y < rect.y + rect.height; y++)
    for (int x = 0; x < rect.width;)
      {
        float color[3], distance;

        get_color (map, x, y, color);

        const int label = nearest_label (labels, color, &distance);
        float *row = gf_row (&indices, 0, y);

        for (const int end = end_of_run (map, x, y); x < end; x++)
          row[x] = label;
      }
  return indices;
}

void
gf_labels_decode (const GfLabels *labels, const GfImage *indices,
                  const GfImage *map)
{
  const GfRect rect = map->rect;

  for (int c = 0; c < map->channels; c++)
    for (int y = rect.y; y < rect.y + rect.height; y++)
      {
        const float *index = gf_pixel (indices, 0, rect.x, y);
        float *row = gf_row (map, c, y);

        for (int x = 0; x < rect.width; x++)
          row[x] = labels->colors[(int) index[x]][c];
      }
}
