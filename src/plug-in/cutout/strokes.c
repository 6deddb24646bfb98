/* The brush strokes that correct a matte.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/cutout/strokes.h"

#include <math.h>
#include <string.h>

/* Wherever it is put, a disk of this radius holds the middle of a pixel. */
#define LEAST_RADIUS 0.71

/* A stretch of a row, which is empty while left > right. */
typedef struct
{
  double left, right;
} Span;

/* The brush that came last on each pixel, or UNTOUCHED. */
typedef struct
{
  GfRect rect;
  guint8 *brushes;
} Marks;

enum
{
  UNTOUCHED = GF_N_BRUSHES,
};

static GfRect
around (GfPoint a, GfPoint b, double radius)
{
  const int x = (int) floor (fmin (a.x, b.x) - radius);
  const int y = (int) floor (fmin (a.y, b.y) - radius);

  return (GfRect) { x, y, (int) ceil (fmax (a.x, b.x) + radius) - x,
                    (int) ceil (fmax (a.y, b.y) + radius) - y };
}

GfStroke *
gf_stroke_new (GfStroke *earlier, GfBrush brush, double radius,
               const GfPoint *points, int count)
{
  g_assert (count > 0 && brush < GF_N_BRUSHES);

  GfStroke *stroke
      = g_atomic_rc_box_alloc0 (sizeof *stroke + count * sizeof *points);

  stroke->earlier = gf_stroke_ref (earlier);
  stroke->number = gf_strokes_count (earlier) + 1;
  stroke->brush = brush;
  stroke->radius = fmax (radius, LEAST_RADIUS);
  stroke->count = count;
  for (int i = 0; i < count; i++)
    {
      stroke->points[i] = points[i];
      stroke->bounds = gf_rect_union (
          stroke->bounds, around (points[i], points[i], stroke->radius));
    }
  return stroke;
}

GfStroke *
gf_stroke_ref (GfStroke *stroke)
{
  return stroke ? g_atomic_rc_box_acquire (stroke) : NULL;
}

static void
release_earlier (gpointer stroke)
{
  gf_stroke_unref (((GfStroke *) stroke)->earlier);
}

void
gf_stroke_unref (GfStroke *stroke)
{
  if (stroke)
    g_atomic_rc_box_release_full (stroke, release_earlier);
}

void
gf_stroke_set (GfStroke **slot, GfStroke *stroke)
{
  GfStroke *old = *slot;

  *slot = gf_stroke_ref (stroke);
  gf_stroke_unref (old);
}

const GfStroke *
gf_strokes_in_common (const GfStroke *a, const GfStroke *b)
{
  while (a && b && a != b)
    if (a->number > b->number)
      a = a->earlier;
    else
      b = b->earlier;
  return a == b ? a : NULL;
}

GfRect
gf_strokes_difference (const GfStroke *a, const GfStroke *b, GfRect more)
{
  const GfStroke *common = gf_strokes_in_common (a, b);

  for (; a && a != common; a = a->earlier)
    more = gf_rect_union (more, a->bounds);
  for (; b && b != common; b = b->earlier)
    more = gf_rect_union (more, b->bounds);
  return more;
}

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
  const GfRect rect = gf_rect_intersect (around (a, b, stroke->radius), all);

  for (int y = rect.y; rect.width > 0 && y < rect.y + rect.height; y++)
    {
      const Span span = span_at (y + 0.5, a, b, stroke->radius);
      const double first = fmax (ceil (span.left - 0.5), all.x) - all.x;
      const double end
          = fmin (floor (span.right + 0.5), all.x + all.width) - all.x;

      if (first < end)
        memset (marks->brushes + (size_t) (y - all.y) * all.width
                    + (size_t) first,
                (int) stroke->brush, (size_t) (end - first));
    }
}

void
gf_strokes_paint (const GfStroke *strokes, GfTask *task, const GfImage *hints)
{
  static const float values[GF_N_BRUSHES]
      = { [GF_BRUSH_KEEP] = 1, [GF_BRUSH_HAIR] = 0.5F };
  const GfMark mark = gf_mark (task);
  const GfStroke **touching
      = gf_alloc (task, gf_strokes_count (strokes) + 1, sizeof (gpointer));
  Marks marks = { { 0 } };
  int count = 0;

  for (; strokes; strokes = strokes->earlier)
    {
      const GfRect part = gf_rect_intersect (strokes->bounds, hints->rect);

      if (!gf_rect_is_empty (part))
        touching[count++] = strokes;
      marks.rect = gf_rect_union (marks.rect, part);
    }

  const size_t size = (size_t) marks.rect.width * marks.rect.height;

  marks.brushes = memset (gf_alloc (task, size + 1, 1), UNTOUCHED, size);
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
      if (*brush != UNTOUCHED)
        {
          *gf_pixel (hints, 0, x, y) = values[*brush];
          if (hints->alpha)
            gf_alpha_row (hints, y)[x - hints->rect.x]
                = *brush == GF_BRUSH_ERASER ? 0 : 1;
        }
      brush++;
    }
  gf_release (task, mark);
}

/* The last stroke comes first. */
GVariant *
gf_strokes_to_variant (const GfStroke *strokes)
{
  GVariantBuilder builder;

  g_variant_builder_init (&builder, G_VARIANT_TYPE (GF_STROKES_TYPE));
  for (; strokes; strokes = strokes->earlier)
    g_variant_builder_add (
        &builder, "(yd@a(dd))", (guchar) strokes->brush, strokes->radius,
        g_variant_new_fixed_array (G_VARIANT_TYPE ("(dd)"), strokes->points,
                                   strokes->count, sizeof (GfPoint)));
  return g_variant_builder_end (&builder);
}

GfStroke *
gf_strokes_from_variant (GVariant *variant)
{
  GfStroke *strokes = NULL;

  for (gsize i = g_variant_n_children (variant); i-- > 0;)
    {
      g_autoptr (GVariant) path = NULL;
      guchar brush;
      double radius;
      gsize count;

      g_variant_get_child (variant, i, "(yd@a(dd))", &brush, &radius, &path);

      const GfPoint *points
          = g_variant_get_fixed_array (path, &count, sizeof *points);

      if (count > 0 && brush < GF_N_BRUSHES)
        {
          g_autoptr (GfStroke) earlier = strokes;

          strokes = gf_stroke_new (earlier, brush, radius, points, (int) count);
        }
    }
  return strokes;
}
