/* Limiting a result to the selection.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "buffer/selection.h"

#include "buffer/convert.h"
#include "core/kernels/pixels.h"

typedef struct
{
  GfSink sink;
  GfSelection selection;
  const Babl *linear;
  const GfSink *next;
} SelectionSink;

static bool
is_all (const GfImage *coverage, float value)
{
  const GfPixelKernels *kernels = GF_PICK_KERNELS (gf_pixel_kernels);
  const GfRect rect = coverage->rect;

  for (int y = rect.y; y < rect.y + rect.height; y++)
    if (!kernels->is_within (gf_row (coverage, 0, y), value, value, rect.width))
      return false;
  return true;
}

static GfImage
read_original (GfTask *task, const GfSelection *selection, const GfImage *like)
{
  const GfImage original
      = gf_image_new (task, like->rect, like->channels, false);

  if (selection->original)
    gf_read_into (task, selection->original, &original);
  else
    gf_image_fill (&original, 0.5F);
  return original;
}

static GfImage
in_linear_light (GfTask *task, const SelectionSink *self, GfImage image)
{
  const GfImage linear = gf_image_new (task, image.rect, image.channels, false);

  image.alpha = NULL;
  gf_convert (task, &image, self->selection.format, &linear, self->linear);
  return linear;
}

/* Puts `from` + coverage · (`to` - `from`) into `to`. */
static void
blend (const GfImage *coverage, const GfImage *from, const GfImage *to)
{
  const GfRect rect = to->rect;

  for (int c = 0; c < to->channels; c++)
    for (int y = rect.y; y < rect.y + rect.height; y++)
      {
        const float *share = gf_row (coverage, 0, y);
        const float *old = gf_row (from, c, y);
        float *row = gf_row (to, c, y);

        for (int x = 0; x < rect.width; x++)
          row[x] = old[x] + share[x] * (row[x] - old[x]);
      }
}

/* Pixels that are wholly in or out are spared the trip through linear light,
 * and so stay exact. */
static void
pick (const GfImage *coverage, const GfImage *original, const GfImage *mixed,
      const GfImage *block)
{
  const GfRect rect = block->rect;

  for (int c = 0; c < block->channels; c++)
    for (int y = rect.y; y < rect.y + rect.height; y++)
      {
        const float *share = gf_row (coverage, 0, y);
        const float *old = gf_row (original, c, y);
        const float *mix = gf_row (mixed, c, y);
        float *row = gf_row (block, c, y);

        for (int x = 0; x < rect.width; x++)
          row[x] = share[x] >= 1 ? row[x] : share[x] > 0 ? mix[x] : old[x];
      }
}

static void
write_selected (const GfSink *sink, GfTask *task, const GfImage *block)
{
  const SelectionSink *self = (const SelectionSink *) sink;
  const GfMark mark = gf_mark (task);
  const GfImage coverage
      = gf_read (task, self->selection.coverage, block->rect);

  if (!is_all (&coverage, 1))
    {
      const GfImage original = read_original (task, &self->selection, block);
      GfImage mixed = original;

      if (!is_all (&coverage, 0))
        {
          const GfImage old = in_linear_light (task, self, original);

          mixed = in_linear_light (task, self, *block);
          blend (&coverage, &old, &mixed);
          gf_convert (task, &mixed, self->linear, &mixed,
                      self->selection.format);
        }
      pick (&coverage, &original, &mixed, block);
    }

  gf_release (task, mark);
  gf_write (task, self->next, block);
}

const GfSink *
gf_selection_sink (GfTask *task, const GfSelection *selection,
                   const GfSink *next)
{
  SelectionSink *self = gf_alloc (task, 1, sizeof *self);

  *self = (SelectionSink) {
    .sink = { next->batch_rows, write_selected },
    .selection = *selection,
    .linear = gf_float_format (selection->format, GF_ENCODING_LINEAR,
                               gf_format_channels (selection->format), FALSE),
    .next = next,
  };
  return &self->sink;
}
