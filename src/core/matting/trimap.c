/* α from a trimap: the nearer side is the likelier, and the known pixels next
 * to the unknown ones are the samples.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/distance.h"
#include "core/matting/estimate.h"

#define SOFTNESS 0.4F

static void
read_trimap (GfTask *task, const GfImage *trimap, const GfImage *belief,
             const GfImage *weight)
{
  const GfMark mark = gf_mark (task);

  /* In a reduced trimap, a thin stroke is only a little off gray. */
  const GfImage to_back = gf_distance_to (task, trimap, -1, 0.49F);
  const GfImage to_front = gf_distance_to (task, trimap, 0.51F, 2);
  const GfImage to_unknown
      = gf_distance_to (task, trimap, GF_ROUNDING, 1 - GF_ROUNDING);

  GF_FOR_PIXELS (x, y, trimap->rect)
    {
      const float value = *gf_pixel (trimap, 0, x, y);
      const float depth = *gf_pixel (&to_unknown, 0, x, y);
      const float purity = (2 * value - 1) * (2 * value - 1);
      const bool is_subject = value > 0.5F;

      *gf_pixel (weight, is_subject, x, y)
          = depth < GF_SAMPLE_DEPTH && purity > GF_ROUNDING ? purity : 0;
      *gf_pixel (weight, !is_subject, x, y) = 0;

      if (depth > 0)
        gf_know (belief, x, y, is_subject);
      else
        gf_believe (belief, x, y,
                    logf ((*gf_pixel (&to_back, 0, x, y) + 1)
                          / (*gf_pixel (&to_front, 0, x, y) + 1)),
                    SOFTNESS);
    }
  gf_release (task, mark);
}

GfEstimate
gf_estimate_from_trimap (GfTask *task, const GfOverview *overview)
{
  GfEstimate estimate = gf_estimate_new (task, overview);
  const GfImage weight = gf_image_new (task, overview->mask.rect, 2, false);

  read_trimap (task, &overview->mask, &estimate.belief, &weight);
  gf_estimate_solve (task, &estimate, &weight);
  return estimate;
}
