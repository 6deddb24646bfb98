/* What is believed about the subject.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/belief.h"

enum
{
  PLANES = 9
};

static GfBelief
with_planes (GfBelief self, GfImage planes)
{
  GfImage *const names[PLANES]
      = { &self.chance,   &self.log_odds, &self.limits,
          &self.slack,    &self.openness, &self.hairiness,
          &self.finished, &self.strokes,  &self.revoked };

  self.planes = planes;
  for (int i = 0; i < PLANES; i++)
    *names[i] = gf_image_channels (&planes, i, 1);
  return self;
}

GfBelief
gf_belief_new (GfTask *task, const GfOverview *overview,
               const GfDrawing *drawing)
{
  const GfBelief self
      = with_planes ((GfBelief) { .is_trimap = drawing->kind == GF_MASK_TRIMAP,
                                  .edge = drawing->edge },
                     gf_image_full (task, overview->extent, PLANES, 0));

  GF_FOR_PIXELS (x, y, overview->extent)
    *gf_pixel (&self.limits, 0, x, y) = gf_no_limit (overview, x, y);
  return self;
}

GfBelief
gf_belief_copy (GfTask *task, const GfBelief *belief)
{
  return with_planes (*belief, gf_image_clone (task, &belief->planes));
}
