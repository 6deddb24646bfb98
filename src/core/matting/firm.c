/* A clean edge where the photo shows none.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/firm.h"

#include "core/filter/mean.h"
#include "core/matting/alpha/hair.h"
#include "core/matting/distance.h"
#include "core/matting/whiten.h"

/* The sides are compared over this radius of the overview. Their difference in
 * color is nothing up to the first value, and an edge from the second on. */
#define RADIUS 3.0
#define UNSEEN 0.06F
#define SEEN 0.2F

/* The breadth from which the edge is left soft. */
#define SOFT 0.5F

/* Half the width of a clean edge, in pixels at full size. */
#define ANTIALIASING 0.8F

enum
{
  OFFSET,
  SHARE,
  CHANNELS
};

static GfImage
side_means (GfTask *task, const GfEstimate *estimate, bool inside)
{
  GfImage photo = estimate->overview.photo;
  const GfImage weight = gf_image_new (task, photo.rect, 1, false);
  const GfImage means = gf_image_new (task, photo.rect, 3, false);

  GF_FOR_PIXELS (x, y, photo.rect)
    *gf_pixel (&weight, 0, x, y)
        = (*gf_pixel (&estimate->outline.offsets, 0, x, y) > 0) == inside
              ? 1
              : 1e-4F;
  photo.alpha = weight.data;
  gf_mean (task, &photo, GF_WINDOW_BOX, RADIUS, &means);
  return means;
}

GfImage
gf_firm_outline (GfTask *task, const GfEstimate *estimate)
{
  const GfRect rect = estimate->alpha.rect;
  const GfImage outline = gf_image_new (task, rect, CHANNELS, false);
  const GfMark mark = gf_mark (task);
  const GfImage smooth = gf_image_channels (&outline, OFFSET, 1);
  const GfImage offsets
      = gf_depth_in_parts (task, &estimate->outline.offsets, 2);
  const GfImage back = side_means (task, estimate, false);
  const GfImage front = side_means (task, estimate, true);

  GF_FOR_PIXELS (x, y, rect)
    {
      const float f[3] = GF_COLOR_AT (&front, x, y);
      const float b[3] = GF_COLOR_AT (&back, x, y);
      const float apart[3] = GF_MINUS (f, b);
      const float distance
          = fabsf (*gf_pixel (&estimate->outline.offsets, 0, x, y));

      /* Beyond the radius one side is out of sight, and nothing is known. */
      *gf_pixel (&outline, SHARE, x, y)
          = gf_ramp (sqrtf (GF_DOT (apart, apart)), SEEN, UNSEEN)
            * gf_ramp (
                *gf_pixel (&estimate->outline.hairiness, GF_BREADTH, x, y),
                SOFT, 0.3F * SOFT)
            * (distance < RADIUS + 1);
    }
  gf_mean (task, &offsets, GF_WINDOW_BOX, 1, &smooth);
  gf_release (task, mark);
  return outline;
}

void
gf_firm_up (GfTask *task, const GfOverview *overview, const GfImage *outline,
            const GfImage *alpha)
{
  const GfResizing up = gf_enlargement (overview);
  const GfImage large = gf_image_new (task, alpha->rect, CHANNELS, false);
  const float half = ANTIALIASING / overview->scale;

  gf_resize (task, &up, outline, &large);
  GF_FOR_PIXELS (x, y, alpha->rect)
    {
      float *value = gf_pixel (alpha, 0, x, y);

      *value += *gf_pixel (&large, SHARE, x, y)
                * (gf_ramp (*gf_pixel (&large, OFFSET, x, y), -half, half)
                   - *value);
    }
}
