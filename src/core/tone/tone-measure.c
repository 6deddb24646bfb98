/* Finding a scene's key, its range and its base, on a thumbnail in stops.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/tone/tone.h"

#include "core/erode.h"
#include "core/filter/mean.h"
#include "core/frame.h"
#include "core/histogram.h"
#include "core/kernels/scalar.h"
#include "core/map.h"
#include "core/resize.h"
#include "core/tone/base.h"
#include "core/tone/blank.h"
#include "core/tone/kernels/tone.h"

/* The side of a square with the thumbnail's area. */
#define THUMBNAIL_SIDE 384.0

/* This share of the scene lies beyond either end of its range. */
#define TAIL 0.01

/* Below the range lies mostly noise, which must not be lifted. Above it, one
 * hot pixel should not sway its surroundings. */
#define STOPS_BELOW_RANGE 1
#define STOPS_ABOVE_RANGE 4

/* On the thumbnail. */
#define WIDE_RADIUS 14

/* Where all is blank, the blank must count. */
#define LEAST_WEIGHT 1e-4F

static void
find_stops (GfTask *task, const GfImage *input, const GfImage *stops,
            const void *weights)
{
  const GfToneKernels *kernels = GF_PICK_KERNELS (gf_tone_kernels);
  const GfRect rect = input->rect;

  for (int y = rect.y; y < rect.y + rect.height; y++)
    kernels->find_stops (gf_light_row (input, y, weights),
                         gf_row (stops, 0, y));
}

/* Pixels with no light have no logarithm, and come out transparent. */
static GfImage
read_thumbnail (GfTask *task, const GfSource *picture, const float *weights)
{
  const GfRect full = picture->extent;
  const double scale
      = fmin (1, THUMBNAIL_SIDE / sqrt ((double) full.width * full.height));
  const GfRect extent = { 0, 0, gf_max (1, (int) lround (scale * full.width)),
                          gf_max (1, (int) lround (scale * full.height)) };
  const GfSource *stops
      = gf_mapped_source (task, picture, 1, find_stops, weights);

  return gf_read_all (task,
                      gf_resized_source (task, stops, extent, GF_RESIZE_AREA));
}

/* A histogram of the light, in which what is `blank`, if not NULL, is left out.
 */
static GfHistogram
count_light (GfTask *task, const GfImage *stops, const GfImage *blank)
{
  const GfImage light = gf_image_new (task, stops->rect, 1, true);

  GF_FOR_PIXELS (x, y, stops->rect)
    {
      const float weight = blank ? 1 - *gf_pixel (blank, 0, x, y) : 1;

      *gf_pixel (&light, 0, x, y) = gf_exp2 (*gf_pixel (stops, 0, x, y));
      gf_alpha_row (&light, y)[x]
          = gf_alpha_row (stops, y)[x] * gf_at_least (weight, LEAST_WEIGHT);
    }
  return gf_histogram (task, gf_image_source (task, &light));
}

static float
stops_at (const GfHistogram *histogram, double fraction)
{
  return histogram->total ? log2 (gf_histogram_quantile (histogram, fraction))
                          : 0;
}

static float
widest_gap (const GfHistogram *histogram)
{
  float widest = 0;

  for (int percent = 50; percent <= 85; percent += 5)
    widest = fmaxf (widest, stops_at (histogram, (percent + 10) / 100.0)
                                - stops_at (histogram, percent / 100.0));
  return widest;
}

/* From 0 to 1 where an area is featureless, and darker than `level` stops. */
static GfImage
find_dark (GfTask *task, const GfImage *stops, const GfImage *featureless,
           float level)
{
  const GfImage dark = gf_image_new (task, stops->rect, 1, false);

  gf_mean (task, stops, GF_WINDOW_BOX, 1, &dark);
  GF_FOR_PIXELS (x, y, stops->rect)
    {
      float *value = gf_pixel (&dark, 0, x, y);
      const float least = fminf (*value, *gf_pixel (stops, 0, x, y));

      *value
          = gf_between (level - least, 0, 1) * *gf_pixel (featureless, 0, x, y);
    }
  return dark;
}

/* A featureless area may be a wall or a sky, which belong to the scene. It is
 * empty if it is also darker than nearly all that has features: by a stop if it
 * is wide, and by far more if it is as small as the scene's own shadows. */
static GfImage
find_empty (GfTask *task, const GfImage *stops)
{
  const GfImage empty
      = gf_find_flat (task, stops, (GfFlatness) { 2, 3, INFINITY });
  const GfImage featureless = gf_find_featureless (task, stops);
  const GfHistogram features = count_light (task, stops, &featureless);
  const float dim = stops_at (&features, 0.02);
  const GfImage black = find_dark (task, stops, &featureless, dim - 4);
  const GfImage share = gf_image_new (task, stops->rect, 1, false);
  GfImage dark = find_dark (task, stops, &featureless, dim - 1);

  dark.alpha = stops->alpha;
  gf_mean (task, &dark, GF_WINDOW_BOX, WIDE_RADIUS, &share);

  const GfImage wide = gf_dilate (task, &share, WIDE_RADIUS + 2);

  GF_FOR_PIXELS (x, y, stops->rect)
    {
      const float is_wide
          = gf_between (5 * *gf_pixel (&wide, 0, x, y) - 3.5F, 0, 1);
      float *value = gf_pixel (&empty, 0, x, y);

      *value = fmaxf (*value, *gf_pixel (&black, 0, x, y));
      *value = fmaxf (*value, is_wide * *gf_pixel (&dark, 0, x, y));
    }
  return empty;
}

/* Of a square with the area that is not empty, or else with a part of all. */
static double
side_of_scene (const GfImage *stops, const GfImage *empty)
{
  double area = 0;

  GF_FOR_PIXELS (x, y, stops->rect)
    area += gf_alpha_row (stops, y)[x] * (1 - *gf_pixel (empty, 0, x, y));
  return sqrt (fmax (area, stops->rect.width * stops->rect.height / 16.0));
}

/* Counts the stops from `key` on, and bounds them. */
static void
shift (const GfImage *stops, float key, float low, float high)
{
  GF_FOR_PIXELS (x, y, stops->rect)
    *gf_pixel (stops, 0, x, y)
        = gf_between (*gf_pixel (stops, 0, x, y) - key, low, high);
}

const GfSceneLight *
gf_scene_measure (GfTask *task, const GfSource *picture, const float *weights)
{
  GfSceneLight *scene = gf_alloc_zeros (task, 1, sizeof *scene);
  const GfImage stops = read_thumbnail (task, picture, weights);
  const GfMark mark = gf_mark (task);

  /* Variances of floats are precise only near 0. */
  const GfHistogram all = count_light (task, &stops, NULL);
  const float middle = stops_at (&all, 0.5);

  shift (&stops, middle, -FLT_MAX, FLT_MAX);

  const GfImage empty = find_empty (task, &stops);
  const GfHistogram subject = count_light (task, &stops, &empty);
  const float key = stops_at (&subject, 0.5);
  const double side = side_of_scene (&stops, &empty);

  memcpy (scene->weights, weights, picture->channels * sizeof (float));
  scene->key = middle + key;
  scene->shadows = key - stops_at (&subject, TAIL);
  scene->highlights = stops_at (&subject, 1 - TAIL) - key;
  scene->bright = stops_at (&subject, 0.9) - key;
  scene->gap = widest_gap (&subject);
  scene->darkest = -scene->shadows - STOPS_BELOW_RANGE;
  scene->brightest = scene->highlights + STOPS_ABOVE_RANGE;
  gf_release (task, mark);

  shift (&stops, key, scene->darkest, scene->brightest);
  scene->base = gf_find_base (task, &stops, side);
  return scene;
}
