/* What strokes are judged by: the photo, the matte before any strokes, and the
 * strokes, at full size and reduced to about a megapixel.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/belief.h"
#include "core/matting/overview.h"
#include "core/matting/prior/hints.h"

/* Keep and Remove are indexed by the α that they stand for. */
enum
{
  GF_REMOVE,
  GF_KEEP,
  GF_HAIR,
  GF_BRUSHES
};

/* A matte this close to a brush's α agrees with it. */
#define GF_AGREEMENT 0.06F

typedef struct
{
  const GfSparse *matte;
  const GfSparse *trimap; /* NULL, or outside Hair only its gray may change */
  GfSparse *hints;

  /* It covers the whole picture, and its mask is the matte. Only what has been
   * asked for is filled in, here and in `small_trimap`. */
  GfOverview overview;
  GfImage small_trimap, small_hints;

  GfRect pieces;
  unsigned char *progress; /* of each piece */
} GfScene;

GfScene gf_scene_new (GfTask *task, const GfSparse *matte,
                      const GfSparse *trimap);

/* Takes the strokes within `change`, and grows each brush's rectangle in
 * `changed` around the reduced pixels that it has gained or lost. */
void gf_scene_take_strokes (GfTask *task, GfScene *scene,
                            const GfSource *strokes, GfRect change,
                            GfRect changed[GF_BRUSHES]);

/* Asks for reduced pixels, and reads all that have been asked for. */
void gf_scene_want (GfScene *scene, GfRect rect);
void gf_scene_read (GfTask *task, GfScene *scene, const GfSource *photo);

/* The brush that is painted on a reduced pixel, or GF_BRUSHES. */
static inline int
gf_scene_brush (const GfScene *scene, int x, int y)
{
  const float hint = *gf_pixel (&scene->small_hints, 0, x, y);

  return hint == GF_HINT_NONE   ? GF_BRUSHES
         : hint == GF_HINT_HAIR ? GF_HAIR
                                : hint == GF_HINT_KEEP;
}

/* Whether a trimap has settled a reduced pixel. */
static inline bool
gf_scene_is_settled (const GfScene *scene, int x, int y)
{
  return scene->trimap && gf_scene_brush (scene, x, y) != GF_HAIR
         && fabsf (*gf_pixel (&scene->small_trimap, 0, x, y) - 0.5F)
                > 0.5F - GF_ROUNDING;
}

/* How far the matte is from the α of Keep or Remove. */
static inline float
gf_scene_dissent (const GfScene *scene, int brush, int x, int y)
{
  return fabsf (*gf_pixel (&scene->overview.mask, 0, x, y) - (float) brush);
}
