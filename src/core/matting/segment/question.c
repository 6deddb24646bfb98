/* From a belief to a question about superpixels, and from the answer back.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/segment/question.h"

#include <math.h>

#include "core/distance.h"
#include "core/erode.h"

/* In sides of a superpixel: the slack of their outline, and how far around a
 * change the outline is placed again. */
#define SLACK 0.3F
#define SURROUNDINGS 1.6F

GfQuestion
gf_question_new (GfTask *task, GfRect lattice)
{
  return (GfQuestion) { gf_image_full (task, lattice, 1, 0.5F),
                        gf_image_full (task, lattice, 1, 0),
                        gf_image_full (task, lattice, 1, 0) };
}

void
gf_obey_limits (GfTask *task, const GfSuperpixels *superpixels,
                const GfBelief *belief, const GfImage *sides)
{
  const GfImage limits
      = gf_superpixel_means (task, superpixels, &belief->limits);

  GF_FOR_PIXELS (x, y, sides->rect)
    if (fabsf (*gf_pixel (&limits, 0, x, y) - 0.5F) > 0.2F)
      *gf_pixel (sides, 0, x, y) = *gf_pixel (&limits, 0, x, y) > 0.5F;
}

/* The neighbors of a changed superpixel follow it whole if they are on its
 * side, or what they held of the old outline would stay behind as a rim. */
static void
adopt (GfTask *task, const GfSuperpixels *superpixels, const GfImage *labels,
       const GfImage *changes, const GfBelief *belief, const GfImage *changed)
{
  const GfMark mark = gf_mark (task);
  const GfImage added = gf_dilate (task, changes, 1);
  const GfImage removed = gf_erode (task, changes, 1);

  GF_FOR_PIXELS (x, y, labels->rect)
    *gf_pixel (&added, 0, x, y)
        = *gf_pixel (labels, 0, x, y) > 0
              ? fmaxf (*gf_pixel (&added, 0, x, y), 0)
              : fminf (*gf_pixel (&removed, 0, x, y), 0);

  const GfImage moves = gf_superpixel_paint (task, superpixels, &added);

  GF_FOR_PIXELS (x, y, moves.rect)
    {
      const float limit = *gf_pixel (&belief->limits, 0, x, y);
      const float stroke = *gf_pixel (&belief->strokes, 0, x, y);
      const float move = stroke != 0 ? stroke : *gf_pixel (&moves, 0, x, y);
      const bool is_bound = belief->is_trimap && !gf_is_unknown (limit);
      float *chance = gf_pixel (&belief->chance, 0, x, y);
      const float now = is_bound               ? limit
                        : fabsf (move) > 0.25F ? move > 0
                                               : *chance;

      *gf_pixel (changed, 0, x, y) = fabsf (now - *chance) > GF_DISSENT;
      *chance = now;
    }
  gf_release (task, mark);
}

GfImage
gf_adopt_changes (GfTask *task, const GfSuperpixels *superpixels,
                  const GfImage *labels, const GfImage *changes,
                  const GfBelief *belief)
{
  const GfImage changed = gf_image_new (task, belief->chance.rect, 1, false);

  adopt (task, superpixels, labels, changes, belief, &changed);

  const GfImage nearness = gf_distance_to (task, &changed, 1, 1);
  const float reach = SURROUNDINGS * superpixels->side;

  GF_FOR_PIXELS (x, y, changed.rect)
    {
      float *near = gf_pixel (&nearness, 0, x, y);
      float *slack = gf_pixel (&belief->slack, 0, x, y);

      *near = gf_ramp (*near, reach, reach / 2);
      if (*slack < *near * SLACK * superpixels->side)
        *slack = *near * SLACK * superpixels->side;
    }
  return nearness;
}

void
gf_adopt_labels (GfTask *task, const GfSuperpixels *superpixels,
                 const GfImage *labels, GfBelief *belief)
{
  const GfImage sides = gf_superpixel_paint (task, superpixels, labels);

  gf_image_copy (&sides, &belief->chance);
  gf_image_fill (&belief->slack, SLACK * superpixels->side);
  gf_image_fill (&belief->finished, 0);
  belief->roughness = 0;
}
