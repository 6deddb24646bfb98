/* What skin is told by.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/skin/features.h"

#include "core/coverage.h"
#include "core/erode.h"
#include "core/filter/mean.h"
#include "core/kernels/scalar.h"
#include "core/resize.h"

/* Added before a logarithm is taken, since the ratio of two blacks is noise. */
#define PEDESTAL 0.08F
#define BRIGHTEST 16.0F
#define LN_2 0.693147181F

typedef struct
{
  const GfImage *input, *output;
  double radius;
} Blur;

static float
logarithm (float value)
{
  return LN_2 * gf_log2 (gf_between (value, 0, BRIGHTEST) + PEDESTAL);
}

void
gf_log_color (const float rgb[3], float logs[3])
{
  const float green = logarithm (rgb[1]);

  logs[GF_LOG_GREEN] = green;
  logs[GF_REDNESS] = logarithm (rgb[0]) - green;
  logs[GF_YELLOWNESS] = green - logarithm (rgb[2]);
}

void
gf_unlog_color (const float logs[3], float rgb[3])
{
  const float green = logs[GF_LOG_GREEN];

  rgb[0] = gf_exp2 ((green + logs[GF_REDNESS]) / LN_2) - PEDESTAL;
  rgb[1] = gf_exp2 (green / LN_2) - PEDESTAL;
  rgb[2] = gf_exp2 ((green - logs[GF_YELLOWNESS]) / LN_2) - PEDESTAL;
}

GfImage
gf_log_colors (GfTask *task, const GfImage *picture)
{
  GfImage result = gf_image_new (task, picture->rect, 3, false);

  GF_FOR_PIXELS (x, y, picture->rect)
    {
      float rgb[3], logs[3];

      for (int c = 0; c < 3; c++)
        rgb[c] = *gf_pixel (picture, picture->channels == 3 ? c : 0, x, y);
      gf_log_color (rgb, logs);
      for (int c = 0; c < 3; c++)
        *gf_pixel (&result, c, x, y) = logs[c];
    }
  result.alpha = picture->alpha;
  return result;
}

bool
gf_logs_are_gray (const GfImage *logs)
{
  double sum = 0;

  GF_FOR_PIXELS (x, y, logs->rect)
    sum += fabsf (*gf_pixel (logs, GF_REDNESS, x, y));
  return sum < 0.01 * logs->rect.width * logs->rect.height;
}

GfImage
gf_structure_tensor (GfTask *task, const GfImage *image)
{
  const GfRect rect = image->rect;
  GfImage tensor = gf_image_new (task, rect, 3, false);

  assert (rect.x == 0 && rect.y == 0);

  GF_FOR_PIXELS (x, y, rect)
    {
      const float across
          = (*gf_pixel (image, 0, gf_min (x + 1, rect.width - 1), y)
             - *gf_pixel (image, 0, gf_max (x - 1, 0), y))
            / 2;
      const float down
          = (*gf_pixel (image, 0, x, gf_min (y + 1, rect.height - 1))
             - *gf_pixel (image, 0, x, gf_max (y - 1, 0)))
            / 2;

      *gf_pixel (&tensor, GF_XX, x, y) = across * across;
      *gf_pixel (&tensor, GF_XY, x, y) = across * down;
      *gf_pixel (&tensor, GF_YY, x, y) = down * down;
    }
  tensor.alpha = image->alpha;
  return tensor;
}

GfImage
gf_hollows (GfTask *task, const GfImage *image, int radius)
{
  const GfImage first = gf_image_channels (image, 0, 1);
  const GfImage depth = gf_closing (task, &first, radius);

  gf_image_add (&depth, -1, &first, &depth);
  return depth;
}

static void
blur_tile (GfTask *task, GfRect tile, void *data)
{
  const Blur *blur = data;
  const GfImage output = gf_image_crop (blur->output, tile);

  gf_mean (task, blur->input, GF_WINDOW_GAUSSIAN, blur->radius, &output);
}

GfImage
gf_gaussian_mean (GfTask *task, const GfImage *image, double sigma)
{
  GfImage result = gf_image_new (task, image->rect, image->channels, false);
  Blur blur = { image, &result, sqrt (3) * sigma };

  gf_for_tiles (task, image->rect, (int) (3 * sigma), blur_tile, &blur);
  result.alpha = image->alpha;
  return result;
}

GfImage
gf_reduced (GfTask *task, const GfSource *image, double scale)
{
  const GfRect extent
      = { 0, 0, gf_max (1, (int) lround (scale * image->extent.width)),
          gf_max (1, (int) lround (scale * image->extent.height)) };

  return gf_read_all (task,
                      gf_resized_source (task, image, extent, GF_RESIZE_AREA));
}

/* Blood and melanin both take more green than red, and melanin yet more blue.
 * What is far yellower than it is red is wood, sand or blond hair. */
float
gf_usual_skin (float redness, float yellowness)
{
  return gf_ramp (redness, 0.04F, 0.16F) * gf_ramp (redness, 1, 0.7F)
         * gf_ramp (yellowness, -0.14F, -0.02F)
         * gf_ramp (yellowness - redness, 0.12F, -0.04F);
}
