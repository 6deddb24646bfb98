/* The hints of a job, from a drawable and from the dialog's strokes.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/cutout/hints.h"

#include <math.h>
#include <string.h>

#define HALF_A_STEP (0.5F / G_MAXUINT8)

typedef struct
{
  GfSource source;
  GfSource *drawable; /* may be NULL */
  GfStroke *strokes;
  GfRect frame;
} HintsSource;

/* A stretch of a row, which is empty while left > right. */
typedef struct
{
  double left, right;
} Span;

/* The brush that came last on each pixel, or none. */
typedef struct
{
  GfRect rect;
  guint8 *brushes;
} Marks;

static void
widen (Span *span, double middle, double reach)
{
  span->left = fmin (span->left, middle - reach);
  span->right = fmax (span->right, middle + reach);
}

/* What a disk sweeps from a to b is convex. So a row meets it in one span,
 * whose ends lie on the two disks or on the two straight sides. */
static Span
span_at (double y, GfPoint a, GfPoint b, double radius)
{
  const GfPoint step = { b.x - a.x, b.y - a.y };
  Span span = { INFINITY, -INFINITY };

  if (fabs (y - a.y) <= radius)
    widen (&span, a.x, sqrt (radius * radius - (y - a.y) * (y - a.y)));
  if (fabs (y - b.y) <= radius)
    widen (&span, b.x, sqrt (radius * radius - (y - b.y) * (y - b.y)));

  for (int side = -1; side <= 1 && step.y != 0; side += 2)
    {
      const double aside
          = side * radius / sqrt (step.x * step.x + step.y * step.y);
      const double along = (y - a.y - aside * step.x) / step.y;

      if (along >= 0 && along <= 1)
        widen (&span, a.x - aside * step.y + along * step.x, 0);
    }
  return span;
}

static void
mark_line (const Marks *marks, const GfStroke *stroke, GfPoint a, GfPoint b)
{
  const GfRect all = marks->rect;
  const GfRect rect
      = gf_rect_intersect (gf_line_bounds (a, b, stroke->nib.radius), all);

  for (int y = rect.y; rect.width > 0 && y < rect.y + rect.height; y++)
    {
      const Span span = span_at (y + 0.5, a, b, stroke->nib.radius);
      const double first = fmax (ceil (span.left - 0.5), all.x) - all.x;
      const double end
          = fmin (floor (span.right + 0.5), all.x + all.width) - all.x;

      if (first < end)
        memset (marks->brushes + (size_t) (y - all.y) * all.width
                    + (size_t) first,
                (int) stroke->nib.brush, (size_t) (end - first));
    }
}

static void
paint_strokes (const GfStroke *strokes, GfTask *task, const GfImage *hints)
{
  const GfMark mark = gf_mark (task);
  const GfStroke **touching
      = gf_alloc (task, gf_strokes_count (strokes) + 1, sizeof (gpointer));
  Marks marks = { { 0 } };
  int count = 0;

  for (; strokes; strokes = strokes->earlier)
    {
      const GfRect part = gf_rect_intersect (strokes->bounds, hints->rect);

      if (strokes->nib.is_plain || gf_rect_is_empty (part))
        continue;
      touching[count++] = strokes;
      marks.rect = gf_rect_union (marks.rect, part);
    }

  const size_t size = (size_t) marks.rect.width * marks.rect.height;

  marks.brushes = memset (gf_alloc (task, size + 1, 1), GF_BRUSH_NONE, size);
  while (count-- > 0)
    {
      const GfStroke *stroke = touching[count];

      for (int i = 0; i < stroke->count; i++)
        mark_line (&marks, stroke, stroke->points[gf_max (i - 1, 0)],
                   stroke->points[i]);
    }

  const guint8 *brush = marks.brushes;

  GF_FOR_PIXELS (x, y, marks.rect)
    {
      if (*brush != GF_BRUSH_NONE)
        {
          *gf_pixel (hints, 0, x, y) = gf_brush_traits (*brush)->value;
          if (hints->alpha)
            gf_alpha_row (hints, y)[x - hints->rect.x]
                = gf_brush_traits (*brush)->alpha;
        }
      brush++;
    }
  gf_release (task, mark);
}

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
  gf_image_fill_alpha (block, 0);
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
  paint_strokes (self->strokes, task, &moved);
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
