/* Bounding the veil on skin and on pale ground.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/haze/foreground.h"

#include "core/histogram.h"

/* The bound comes from the deepest shadows, and even dark ground lies this far
 * above those. */
#define SLACK_OF_GROUND 0.15F

/* The patch that ends at a pixel has its middle a radius above it. */
static GfImage
least_above (GfTask *task, const GfImage *veil, int radius)
{
  const GfImage above = gf_image_new (task, veil->rect, 1, false);

  GF_FOR_PIXELS (x, y, veil->rect)
    {
      const int middle = gf_max (y - radius, 0);
      const bool shows = gf_alpha_row (veil, middle)[x] > 0;

      *gf_pixel (&above, 0, x, y)
          = fminf (y > 0 ? *gf_pixel (&above, 0, x, y - 1) : 1,
                   shows ? *gf_pixel (veil, 0, x, middle) : 1);
    }
  return above;
}

/* The photo's lower edge is its nearest ground. Haze cannot make that paler
 * than what lies behind it, in a photo that has true black. But a sea of fog
 * can, which has no texture. */
static float
paleness_of_ground (GfTask *task, const GfThumbnail *thumbnail,
                    const GfImage *veil, const GfImage *above)
{
  const int width = veil->rect.width, y = veil->rect.height - 1;
  const GfImage paler
      = gf_image_new (task, (GfRect) { 0, y, width, 1 }, 1, false);
  float land = 0;

  for (int x = 0; x < width; x++)
    {
      *gf_pixel (&paler, 0, x, y)
          = *gf_pixel (veil, 0, x, y) - *gf_pixel (above, 0, x, y);
      land += *gf_pixel (&thumbnail->land, 0, x, y) / (float) width;
    }
  return gf_ramp (gf_quantile (task, &paler, 0.5), 0.1F, 0.25F)
         * gf_ramp (land, 0.05F, 0.2F);
}

GfForeground
gf_find_foreground (GfTask *task, const GfThumbnail *thumbnail,
                    const GfImage *veil, int radius, float nearest)
{
  const GfRect rect = veil->rect;
  GfForeground self = { least_above (task, veil, radius),
                        gf_alloc (task, rect.height, sizeof (float)) };

  for (int y = 0; y < rect.height; y++)
    {
      const GfImage row
          = gf_image_crop (&self.above, (GfRect) { 0, y, rect.width, 1 });

      self.above_row[y] = gf_quantile (task, &row, 0.5);
    }
  self.pale_ground = gf_ramp (nearest, 0.12F, 0.07F)
                     * paleness_of_ground (task, thumbnail, veil, &self.above);
  return self;
}

/* By rows, or whatever stands on the ground would leave a streak below it. */
void
gf_bound_ground (const GfForeground *foreground, const GfImage *veil)
{
  GF_FOR_PIXELS (x, y, veil->rect)
    {
      float *value = gf_pixel (veil, 0, x, y);

      *value
          -= foreground->pale_ground
             * fmaxf (*value - foreground->above_row[y] - SLACK_OF_GROUND, 0);
    }
}

/* Skin is plainly warmer than the airlight. So is a brick wall in the haze, but
 * that has nothing dark above it. */
void
gf_bound_skin (const GfForeground *foreground, const GfImage *colors,
               const float airlight[3], float share, const GfImage *veil)
{
  GF_FOR_PIXELS (x, y, veil->rect)
    {
      const float red = *gf_pixel (colors, 0, x, y) / airlight[0];
      const float green = *gf_pixel (colors, 1, x, y) / airlight[1];
      const float blue = *gf_pixel (colors, 2, x, y) / airlight[2];
      const float unit = fmaxf (red, 0) + 0.05F;
      const float bound = *gf_pixel (&foreground->above, 0, x, y);
      float *value = gf_pixel (veil, 0, x, y);

      *value -= share * gf_ramp ((red - green) / unit, 0.06F, 0.13F)
                * gf_ramp ((red - blue) / unit, 0.1F, 0.2F)
                * gf_ramp (bound, 0.27F, 0.17F) * *value;
    }
}
