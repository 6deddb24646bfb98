/* What is believed about the subject.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/belief.h"

enum
{
  PLANES = 9
};

static void
allocate (GfTask *task, GfRect rect, GfBelief *self)
{
  GfImage *const names[PLANES]
      = { &self->chance,   &self->log_odds, &self->limits,
          &self->slack,    &self->openness, &self->hairiness,
          &self->finished, &self->strokes,  &self->revoked };

  self->planes = gf_image_new (task, rect, PLANES, false);
  for (int i = 0; i < PLANES; i++)
    *names[i] = gf_image_channels (&self->planes, i, 1);
}

GfBelief
gf_belief_new (GfTask *task, const GfOverview *overview,
               const GfDrawing *drawing)
{
  GfBelief self = { .is_trimap = drawing->kind == GF_MASK_TRIMAP,
                    .is_hard = drawing->edge == GF_EDGE_HARD };

  allocate (task, overview->extent, &self);
  gf_image_fill (&self.planes, 0);
  GF_FOR_PIXELS (x, y, overview->extent)
    *gf_pixel (&self.limits, 0, x, y) = gf_no_limit (overview, x, y);
  return self;
}

GfBelief
gf_belief_copy (GfTask *task, const GfBelief *belief)
{
  GfBelief self = *belief;

  allocate (task, belief->planes.rect, &self);
  gf_image_copy (&belief->planes, &self.planes);
  return self;
}
