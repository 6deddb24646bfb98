/* Evening out a matte's ragged outline, and not its hair.
 *
 * The new outline is where the blurred matte passes ½. Near it, a pixel's
 * distance from it is (blurred - ½) / slope, which gives a crisp edge again.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/finish/smooth.h"

#include <math.h>

#include "core/erode.h"
#include "core/filter/mean.h"
#include "core/filter/window.h"
#include "core/mask.h"
#include "core/slope.h"

/* A soft pixel of a hard edge has both sides within this many pixels. */
#define EDGE_REACH 3

/* Of the new edge, in pixels. */
#define EDGE_WIDTH 1.5F

/* Hair shows in two ways, both for each pixel's length of the new outline: as
 * soft pixels that are on no hard edge, and as a long way round. The outline is
 * evened out in full below the first figure, and not at all from the second. */
#define FEW_WISPS 0.15F
#define MANY_WISPS 0.6F
#define SHORT_DETOUR 3.0F
#define LONG_DETOUR 4.5F

enum
{
  WISPS,
  OLD_LENGTH,
  NEW_LENGTH,
  MEASURES
};

static double
blur_radius (double sigma)
{
  return sigma * sqrt (3);
}

static int
survey_radius (double sigma)
{
  return (int) ceil (2 * sigma) + EDGE_REACH;
}

int
gf_smoothing_reach (double sigma)
{
  if (sigma == 0)
    return 0;
  return gf_cascade_reach (
             gf_cascade (GF_WINDOW_GAUSSIAN, blur_radius (sigma), 1))
         + survey_radius (sigma) + EDGE_REACH + 1;
}

void
gf_smooth_outline (GfTask *task, double sigma, const GfImage *matte)
{
  const GfRect rect = matte->rect;
  const GfMark mark = gf_mark (task);

  /* An opaque strand is no side of a hard edge. */
  const GfImage blurred = gf_means (task, matte, NULL, GF_WINDOW_BOX, 1);
  const GfImage least = gf_erode (task, &blurred, EDGE_REACH);
  const GfImage most = gf_dilate (task, &blurred, EDGE_REACH);
  const GfImage here = gf_image_new (task, rect, MEASURES, false);
  const GfImage around = gf_image_new (task, rect, MEASURES, false);

  gf_mean (task, matte, GF_WINDOW_GAUSSIAN, blur_radius (sigma), &blurred);
  GF_FOR_PIXELS (x, y, rect)
    {
      const float alpha = *gf_pixel (matte, 0, x, y);
      const float step
          = *gf_pixel (&most, 0, x, y) - *gf_pixel (&least, 0, x, y);

      *gf_pixel (&here, WISPS, x, y)
          = 4 * alpha * (1 - alpha) * (1 - gf_ramp (step, 0.7F, 0.9F));
      *gf_pixel (&here, OLD_LENGTH, x, y) = gf_slope_at (matte, x, y);
      *gf_pixel (&here, NEW_LENGTH, x, y) = gf_slope_at (&blurred, x, y);
    }
  gf_mean (task, &here, GF_WINDOW_BOX, survey_radius (sigma), &around);

  GF_FOR_PIXELS (x, y, rect)
    {
      const float length = *gf_pixel (&around, NEW_LENGTH, x, y) + 1e-5F;
      const float wisps = *gf_pixel (&around, WISPS, x, y) / length;
      const float detour = *gf_pixel (&around, OLD_LENGTH, x, y) / length;
      const float share = (1 - gf_ramp (wisps, FEW_WISPS, MANY_WISPS))
                          * (1 - gf_ramp (detour, SHORT_DETOUR, LONG_DETOUR))
                          * gf_ramp ((float) sigma, 0, 1);
      const float distance = (*gf_pixel (&blurred, 0, x, y) - 0.5F)
                             / (*gf_pixel (&here, NEW_LENGTH, x, y) + 1e-5F);
      float *alpha = gf_pixel (matte, 0, x, y);

      *alpha += share * (gf_coverage (0.5F + distance / EDGE_WIDTH) - *alpha);
    }
  gf_release (task, mark);
}
