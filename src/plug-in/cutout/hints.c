/* The hints of a job, from a drawable and from the dialog's strokes.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/cutout/hints.h"

#define HALF_A_STEP (0.5F / G_MAXUINT8)

typedef struct
{
  GfSource source;
  GfSource *drawable; /* may be NULL */
  GfStroke *strokes;
  GfRect frame;
} HintsSource;

static void
read_drawable (const GfSource *drawable, GfTask *task, const GfImage *block)
{
  gf_read_into (task, drawable, block);

  GF_FOR_PIXELS (x, y, block->rect)
    {
      float *value = gf_pixel (block, 0, x, y);

      if (*value > 1 - HALF_A_STEP)
        *value = 1;
      else if (*value < HALF_A_STEP)
        *value = 0;
    }
}

static void
clear (const GfImage *block)
{
  gf_image_fill (block, 0);
  if (block->alpha)
    {
      const GfImage alpha = gf_image_alpha (block);

      gf_image_fill (&alpha, 0);
    }
}

static void
read_hints (const GfSource *source, GfTask *task, const GfImage *block)
{
  const HintsSource *self = (const HintsSource *) source;
  GfImage moved = *block;

  if (self->drawable)
    read_drawable (self->drawable, task, block);
  else
    clear (block);

  moved.rect.x += self->frame.x;
  moved.rect.y += self->frame.y;
  gf_strokes_paint (self->strokes, task, &moved);
}

GfSource *
gf_hints_source_new (const GfBufferView *view, GfStroke *strokes, GfRect frame)
{
  if (!view->buffer && !strokes)
    return NULL;

  HintsSource *self = g_new (HintsSource, 1);

  self->drawable = view->buffer ? gf_buffer_source_new (view) : NULL;
  self->strokes = gf_stroke_ref (strokes);
  self->frame = frame;
  self->source = (GfSource) {
    .extent = { 0, 0, frame.width, frame.height },
    .channels = 1,
    .has_alpha = true,
    .batch_rows = self->drawable ? self->drawable->batch_rows : 1,
    .read = read_hints,
  };
  g_assert (!self->drawable
            || (self->drawable->channels == 1 && self->drawable->has_alpha));
  return &self->source;
}

void
gf_hints_source_free (GfSource *source)
{
  HintsSource *self = (HintsSource *) source;

  if (!self)
    return;

  gf_buffer_source_free (self->drawable);
  gf_stroke_unref (self->strokes);
  g_free (self);
}
