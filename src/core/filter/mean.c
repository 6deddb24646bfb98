/* Window means of whole images.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/filter/mean.h"

#include <assert.h>

#include "core/filter/window.h"

enum
{
  ROWS_A_CHECKPOINT = 64
};

static void
weigh_row (const GfImage *input, const GfMeanStream *stream)
{
  const GfPlanes planes = stream->input;
  const float *alpha = gf_alpha_row (input, stream->next);
  double *weights = planes.data + input->channels * planes.pitch;

  for (int x = 0; x < input->rect.width; x++)
    weights[x] = alpha ? alpha[x] : 1;

  for (int c = 0; c < input->channels; c++)
    {
      const float *row = gf_row (input, c, stream->next);
      double *weighted = planes.data + c * planes.pitch;

      for (int x = 0; x < input->rect.width; x++)
        weighted[x] = weights[x] * row[x];
    }
}

static void
divide_row (GfPlanes means, const GfImage *output, int y)
{
  double *scale = means.data + output->channels * means.pitch;

  for (int x = 0; x < output->rect.width; x++)
    scale[x] = scale[x] > GF_LEAST_MEAN_WEIGHT ? 1 / scale[x] : 0;

  for (int c = 0; c < output->channels; c++)
    {
      const double *weighted = means.data + c * means.pitch;
      float *row = gf_row (output, c, y);

      for (int x = 0; x < output->rect.width; x++)
        row[x] = (float) (weighted[x] * scale[x]);
    }
}

void
gf_mean (GfTask *task, const GfImage *input, GfWindow window, double radius,
         const GfImage *output)
{
  assert (gf_rect_lies_inside (output->rect, input->rect));
  assert (output->channels == input->channels);

  const GfMark mark = gf_mark (task);
  const GfCascade cascade = gf_cascade (window, radius, 1);
  const GfRect to = output->rect;
  const GfImage needed = gf_image_crop (
      input, gf_rect_grow (to, gf_cascade_reach (cascade), input->rect));
  GfMeanStream stream
      = gf_mean_stream (task, cascade, input->channels + 1, needed.rect, to);

  for (int y = to.y; y < to.y + to.height; y++)
    {
      while (gf_mean_stream_is_before (&stream, y))
        {
          if (gf_mean_stream_needs_input (&stream))
            weigh_row (&needed, &stream);
          gf_mean_stream_push (&stream);
          if (stream.next % ROWS_A_CHECKPOINT == 0)
            gf_checkpoint (task);
        }
      divide_row (stream.means, output, y);
    }

  gf_release (task, mark);
  gf_checkpoint (task);
}

GfImage
gf_means (GfTask *task, const GfImage *input, const GfImage *weight,
          GfWindow window, double radius)
{
  assert (!weight
          || (gf_rect_equal (weight->rect, input->rect)
              && weight->stride == input->stride));

  const GfImage means
      = gf_image_new (task, input->rect, input->channels, false);
  GfImage weighted = *input;

  weighted.alpha = weight ? weight->data : input->alpha;
  gf_mean (task, &weighted, window, radius, &means);
  return means;
}
