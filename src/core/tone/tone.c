/* Choosing the curve for a measured scene, and applying it.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/tone/tone.h"

#include <math.h>

#include "core/filter/apply-coefficients.h"
#include "core/tone/kernels/tone.h"

/* Where the range and the key go. The display curve bends the top below 1. */
#define DARKEST_SHOWN 0.007
#define MIDDLE_GRAY 0.18
#define BRIGHTEST_SHOWN 1.4

/* A large bright area, such as a view from a window, would be pale up there.
 * The brightest tenth begins no higher than this. */
#define BRIGHT_SHOWN 0.45

typedef struct
{
  const GfSceneLight *scene;
  GfToneCurve curve;
  const GfSource *picture;
  const GfSink *sink;
} Mapping;

static double
between (double value, double low, double high)
{
  return fmin (fmax (value, low), high);
}

/* At a compression of ½, the slope that fits `stops` into `room`. A scene that
 * fits already is compressed a little, so that the control is never dead. */
static double
slope_for (double stops, double room, double compression)
{
  return pow (fmin (room / fmax (stops, room), 0.9), 2 * compression);
}

/* A scene whose median lies near its shadows is a dark one, and stays so
 * (Reinhard, 2002). `lean` runs from -1 for such a scene to 1 for snow.
 *
 * It is night if it leans far, if little is darker than its median, and if no
 * gap shows it to be a room by day. */
static double
displayed_key_of (const GfSceneLight *scene)
{
  const double lean = (scene->shadows - scene->highlights)
                      / fmax (scene->shadows + scene->highlights, 6);
  const double night = between ((-0.22 - lean) / 0.18, 0, 1)
                       * between ((4.6 - scene->shadows) / 1.5, 0, 1)
                       * between (3.3 - scene->gap, 0, 1);

  return MIDDLE_GRAY * exp2 (between (1.5 * lean, -0.6, 0.9) - 2 * night);
}

static GfToneCurve
curve_of (const GfSceneLight *scene, const GfToning *toning)
{
  const double compression = toning->compression;
  const double key = displayed_key_of (scene);

  return (GfToneCurve) {
    .key = scene->key,
    .darkest = scene->darkest,
    .brightest = scene->brightest,
    .shadow_slope = slope_for (
        scene->shadows, fmax (log2 (key / DARKEST_SHOWN), 4), compression),
    .highlight_slope = fmin (
        slope_for (scene->highlights, log2 (BRIGHTEST_SHOWN / key),
                   compression),
        slope_for (scene->bright, between (log2 (BRIGHT_SHOWN / key), 1.7, 2.6),
                   compression)),
    .displayed_key = key * exp2 (toning->exposure),
    .detail = toning->detail,
    .saturation = toning->saturation,
  };
}

static void
map_tile (GfTask *task, GfRect tile, void *data)
{
  const GfToneKernels *kernels = GF_PICK_KERNELS (gf_tone_kernels);
  const Mapping *mapping = data;
  const GfSceneLight *scene = mapping->scene;
  const GfImage pixels = gf_read (task, mapping->picture, tile);
  const GfImage stops = gf_image_new (task, tile, 1, false);
  const GfImage base = gf_image_new (task, tile, 1, false);

  for (int y = tile.y; y < tile.y + tile.height; y++)
    {
      float *row = gf_row (&stops, 0, y);

      kernels->find_stops (gf_light_row (&pixels, y, scene->weights), row);
      kernels->bound (&mapping->curve, row, tile.width);
    }

  gf_apply_coefficients (task, &scene->base, scene->base.rect, &stops,
                         mapping->picture->extent, &base);

  for (int y = tile.y; y < tile.y + tile.height; y++)
    {
      float *gain = gf_row (&base, 0, y);

      kernels->find_gain (&mapping->curve, gf_row (&stops, 0, y), gain,
                          tile.width);
      kernels->display (&mapping->curve, gain,
                        gf_light_row (&pixels, y, scene->weights));
    }
  gf_write (task, mapping->sink, &pixels);
}

void
gf_tone_map (GfTask *task, const GfSceneLight *scene, const GfToning *toning,
             const GfSource *picture, GfRect area, const GfSink *sink)
{
  Mapping mapping = { scene, curve_of (scene, toning), picture, sink };

  gf_for_tiles (task, area, 0, map_tile, &mapping);
}
