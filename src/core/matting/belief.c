/* What is believed about the subject.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/belief.h"

static GfImage
zeros (GfTask *task, GfRect rect)
{
  const GfImage image = gf_image_new (task, rect, 1, false);

  gf_image_fill (&image, 0);
  return image;
}

static GfImage
copy (GfTask *task, const GfImage *from)
{
  const GfImage image = gf_image_new (task, from->rect, 1, false);

  gf_image_copy (from, &image);
  return image;
}

GfBelief
gf_belief_new (GfTask *task, const GfOverview *overview)
{
  const GfRect rect = overview->extent;
  const GfBelief belief
      = { zeros (task, rect), zeros (task, rect), zeros (task, rect),
          zeros (task, rect), zeros (task, rect), zeros (task, rect),
          zeros (task, rect) };

  GF_FOR_PIXELS (x, y, rect)
    *gf_pixel (&belief.limits, 0, x, y) = gf_no_limit (overview, x, y);
  return belief;
}

GfBelief
gf_belief_copy (GfTask *task, const GfBelief *belief)
{
  return (GfBelief) {
    copy (task, &belief->chance),
    copy (task, &belief->limits),
    copy (task, &belief->slack),
    copy (task, &belief->openness),
    copy (task, &belief->finished),
    copy (task, &belief->strokes),
    copy (task, &belief->revoked),
    belief->roughness,
    belief->is_trimap,
  };
}
