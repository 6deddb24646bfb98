/* The user's brush strokes.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/prior/hints.h"

#include <math.h>

#include "core/erode.h"
#include "core/map.h"

/* Half a step of 8 bits is allowed for rounding. */
#define ROUNDING (0.5F / 255)

/* Under Hair. It is low, since the brush also strays over hard edges, where a
 * wide band gives only haze. */
#define LEAST_HAIRINESS 0.3F

static void
classify (GfTask *task, const GfImage *strokes, const GfImage *hints,
          const void *data)
{
  for (int y = hints->rect.y; y < hints->rect.y + hints->rect.height; y++)
    {
      const float *opacity = gf_alpha_row (strokes, y);
      const float *gray = gf_row (strokes, 0, y);
      float *row = gf_row (hints, 0, y);

      for (int x = 0; x < hints->rect.width; x++)
        row[x] = gray[x] > 1 - ROUNDING ? GF_HINT_KEEP
                 : gray[x] < ROUNDING   ? GF_HINT_REMOVE
                                        : GF_HINT_HAIR;
      for (int x = 0; opacity && x < hints->rect.width; x++)
        row[x] = opacity[x] >= 0.5F ? row[x] : GF_HINT_NONE;
    }
}

void
gf_hints_update (GfTask *task, GfSparse *hints, const GfSource *strokes,
                 GfRect rect)
{
  gf_sparse_capture (task, hints,
                     gf_mapped_source (task, strokes, 1, classify, NULL), rect,
                     gf_coverage);
}

bool
gf_has_hint (const GfSparse *hints, float hint)
{
  return !gf_rect_is_empty (gf_sparse_bounds (hints, (GfRange) { hint, hint }));
}

void
gf_round_stroke (GfTask *task, const GfImage *shares)
{
  const GfMark mark = gf_mark (task);
  const GfImage most = gf_dilate (task, shares, 1);

  GF_FOR_PIXELS (x, y, shares->rect)
    *gf_pixel (shares, 0, x, y) = *gf_pixel (shares, 0, x, y)
                                  > 0.499F * *gf_pixel (&most, 0, x, y) + 1e-6F;
  gf_release (task, mark);
}

static float
is_keep (float hint)
{
  return hint == GF_HINT_KEEP;
}

static float
is_remove (float hint)
{
  return hint == GF_HINT_REMOVE;
}

static float
is_hair (float hint)
{
  return hint == GF_HINT_HAIR;
}

void
gf_believe_hints (GfTask *task, const GfOverview *overview,
                  const GfSparse *hints, const GfBelief *belief)
{
  const GfMark mark = gf_mark (task);
  const GfImage keep = gf_reduce (task, overview, hints, is_keep);
  const GfImage remove = gf_reduce (task, overview, hints, is_remove);
  const GfImage hair = gf_reduce (task, overview, hints, is_hair);

  if (overview->scale > 1)
    {
      gf_round_stroke (task, &keep);
      gf_round_stroke (task, &remove);
    }
  GF_FOR_PIXELS (x, y, overview->extent)
    {
      const float stroke
          = *gf_pixel (&keep, 0, x, y) - *gf_pixel (&remove, 0, x, y);

      if (stroke != 0)
        {
          *gf_pixel (&belief->strokes, 0, x, y) = stroke;
          *gf_pixel (&belief->limits, 0, x, y) = stroke > 0;
          *gf_pixel (&belief->openness, 0, x, y) = 0;
        }
      else if (*gf_pixel (&hair, 0, x, y) > 0)
        {
          float *hairiness = gf_pixel (&belief->hairiness, 0, x, y);

          *gf_pixel (&belief->limits, 0, x, y) = gf_no_limit (overview, x, y);
          *gf_pixel (&belief->slack, 0, x, y) = INFINITY;
          *gf_pixel (&belief->openness, 0, x, y) = 1;
          *hairiness
              = fmaxf (*hairiness, belief->is_trimap ? 1 : LEAST_HAIRINESS);
          *gf_pixel (&belief->revoked, 0, x, y) = 1;
        }
    }
  gf_release (task, mark);
}
