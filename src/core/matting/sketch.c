/* A quick first answer after a stroke.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/sketch.h"

#include "core/matting/alpha/mixture.h"

/* Under Hair: the log odds of the side that a pixel was on, and what it counts
 * as a sample of that. */
#define OLD_SIDE 1.0F
#define OPEN_TRUST 0.003F

GfSketch
gf_sketch_new (GfTask *task, const GfOverview *overview)
{
  const GfImage planes = gf_image_full (task, overview->extent, 3, 0);

  return (GfSketch) { gf_image_channels (&planes, 0, 1),
                      gf_image_channels (&planes, 1, 1),
                      gf_image_channels (&planes, 2, 1) };
}

void
gf_sketch_reset (GfTask *task, const GfSketch *sketch,
                 const GfOverview *overview, const GfBelief *belief,
                 const GfSparse *matte)
{
  const GfImage alpha = gf_reduce (task, overview, matte, gf_coverage);

  gf_image_copy (&alpha, &sketch->alpha);
  gf_image_copy (&belief->chance, &sketch->sides);
  gf_image_copy (&belief->openness, &sketch->openness);
}

static bool
is_new_hair (const GfSketch *sketch, const GfBelief *belief, int x, int y)
{
  return *gf_pixel (&belief->openness, 0, x, y)
         > *gf_pixel (&sketch->openness, 0, x, y);
}

/* By colors alone, from those in `window`. */
static void
guess_hair (GfTask *task, const GfSketch *sketch, const GfOverview *overview,
            const GfBelief *belief, GfRect window)
{
  GfImage photo = gf_image_crop (&overview->photo, window);

  photo.rect.x = photo.rect.y = 0;

  const GfImage weight = gf_image_new (task, photo.rect, 2, false);
  const GfImage odds = gf_image_new (task, photo.rect, GF_ODDS_CHANNELS, false);
  GfImage guess = gf_image_new (task, photo.rect, 2, false);

  GF_FOR_PIXELS (u, v, photo.rect)
    {
      const int x = window.x + u;
      const int y = window.y + v;
      const bool inside = *gf_pixel (&belief->chance, 0, x, y) > 0.5F;

      *gf_pixel (&weight, inside, u, v)
          = *gf_pixel (&belief->openness, 0, x, y) > 0 ? OPEN_TRUST : 1;
      *gf_pixel (&weight, !inside, u, v) = 0;
      if (is_new_hair (sketch, belief, x, y))
        gf_set_odds (&odds, u, v, inside ? OLD_SIDE : -OLD_SIDE, 1);
      else
        gf_set_certain (&odds, u, v, inside);
    }
  gf_guess_by_color (task, &photo, &weight, &odds, &guess);

  guess.rect = window;
  GF_FOR_PIXELS (x, y, window)
    if (is_new_hair (sketch, belief, x, y))
      *gf_pixel (&sketch->alpha, 0, x, y) = *gf_pixel (&guess, 0, x, y);
}

GfRect
gf_sketch_amend (GfTask *task, const GfSketch *sketch,
                 const GfOverview *overview, const GfBelief *belief)
{
  const GfResizing down
      = { gf_enlargement (overview).to, overview->extent, GF_RESIZE_AREA };
  GfRect change = { 0 };

  GF_FOR_PIXELS (x, y, overview->extent)
    if (is_new_hair (sketch, belief, x, y))
      change = gf_rect_union (change, (GfRect) { x, y, 1, 1 });
  if (!gf_rect_is_empty (change))
    guess_hair (task, sketch, overview, belief,
                gf_rect_grow (change, GF_SAMPLE_DEPTH, overview->extent));

  GF_FOR_PIXELS (x, y, overview->extent)
    {
      const float side = *gf_pixel (&belief->chance, 0, x, y);
      float *alpha = gf_pixel (&sketch->alpha, 0, x, y);

      if (*alpha != side
          && (side != *gf_pixel (&sketch->sides, 0, x, y)
              || *gf_pixel (&belief->strokes, 0, x, y) != 0))
        {
          *alpha = side;
          change = gf_rect_union (change, (GfRect) { x, y, 1, 1 });
        }
    }
  gf_image_copy (&belief->chance, &sketch->sides);
  gf_image_copy (&belief->openness, &sketch->openness);
  if (gf_rect_is_empty (change))
    return change;
  return gf_in_picture (
      overview, gf_resize_support (&down, gf_rect_grow (change, 1, down.to)));
}
