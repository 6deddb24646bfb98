/* Linear models, applied to a larger guide.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/models.h"

#include "core/kernels/pixels.h"
#include "core/resize.h"

void
gf_apply_models (GfTask *task, const GfImage *coefficients, GfRect small,
                 const GfImage *guide, GfRect large, const GfImage *output)
{
  const GfPixelKernels *kernels = GF_PICK_KERNELS (gf_pixel_kernels);
  const GfMark mark = gf_mark (task);
  const GfResizing enlarging = { small, large, GF_RESIZE_LINEAR };
  const GfRect rect = output->rect;
  const int guides = coefficients->channels / output->channels - 1;
  const GfImage slope = gf_image_new (task, rect, 1, false);

  for (int c = 0; c < output->channels; c++)
    {
      const int first = c * (guides + 1);
      const GfImage b = gf_image_channels (coefficients, first + guides, 1);
      const GfImage q = gf_image_channels (output, c, 1);

      gf_resize (task, &enlarging, &b, &q);
      for (int g = 0; g < guides; g++)
        {
          const GfImage a = gf_image_channels (coefficients, first + g, 1);
          const int channel = guides < guide->channels ? c : g;

          gf_resize (task, &enlarging, &a, &slope);
          for (int y = rect.y; y < rect.y + rect.height; y++)
            kernels->accumulate (gf_row (&q, 0, y), gf_row (&slope, 0, y),
                                 gf_pixel (guide, channel, rect.x, y), 1,
                                 rect.width);
        }
    }
  gf_release (task, mark);
}
