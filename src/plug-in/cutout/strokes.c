/* The brush strokes that correct a matte.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "plug-in/cutout/strokes.h"

#include <math.h>

/* Wherever it is put, a disk of this radius holds the middle of a pixel. */
#define LEAST_RADIUS 0.71

/* Far beyond any image, and far within an int. */
#define FARTHEST 1e8

GfRect
gf_line_bounds (GfPoint a, GfPoint b, double radius)
{
  const int x = (int) floor (fmin (a.x, b.x) - radius);
  const int y = (int) floor (fmin (a.y, b.y) - radius);

  return (GfRect) { x, y, (int) ceil (fmax (a.x, b.x) + radius) - x,
                    (int) ceil (fmax (a.y, b.y) + radius) - y };
}

GfStroke *
gf_stroke_new (GfStroke *earlier, GfNib nib, const GfPoint *points, int count)
{
  g_assert (count > 0 && nib.brush < GF_BRUSH_NONE);

  GfStroke *stroke
      = g_atomic_rc_box_alloc0 (sizeof *stroke + count * sizeof *points);

  stroke->earlier = gf_stroke_ref (earlier);
  stroke->number = gf_strokes_count (earlier) + 1;
  stroke->nib = nib;
  stroke->nib.is_plain = nib.is_plain && gf_brush_is_firm (nib.brush);
  stroke->nib.radius = fmax (nib.radius, LEAST_RADIUS);
  stroke->count = count;
  for (int i = 0; i < count; i++)
    {
      stroke->points[i] = points[i];
      stroke->bounds
          = gf_rect_union (stroke->bounds, gf_line_bounds (points[i], points[i],
                                                           stroke->nib.radius));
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

static GfRect
bounds_since (const GfStroke *stroke, const GfStroke *since,
              gboolean hints_only, GfRect more)
{
  for (; stroke && stroke != since; stroke = stroke->earlier)
    if (!hints_only || !stroke->nib.is_plain)
      more = gf_rect_union (more, stroke->bounds);
  return more;
}

GfRect
gf_strokes_difference (const GfStroke *a, const GfStroke *b,
                       gboolean hints_only, GfRect more)
{
  const GfStroke *common = gf_strokes_in_common (a, b);

  return bounds_since (a, common, hints_only,
                       bounds_since (b, common, hints_only, more));
}

gboolean
gf_strokes_mark_subject (const GfStroke *strokes)
{
  for (; strokes; strokes = strokes->earlier)
    if (strokes->nib.brush == GF_BRUSH_KEEP && !strokes->nib.is_plain)
      return TRUE;
  return FALSE;
}

/* The last stroke comes first. */
GVariant *
gf_strokes_to_variant (const GfStroke *strokes, GfPoint origin)
{
  GVariantBuilder builder;

  g_variant_builder_init (&builder, G_VARIANT_TYPE (GF_STROKES_TYPE));
  for (; strokes; strokes = strokes->earlier)
    {
      GVariantBuilder path;

      g_variant_builder_init (&path, G_VARIANT_TYPE ("a(dd)"));
      for (int i = 0; i < strokes->count; i++)
        g_variant_builder_add (&path, "(dd)", strokes->points[i].x - origin.x,
                               strokes->points[i].y - origin.y);
      g_variant_builder_add (&builder, "(ybda(dd))",
                             (guchar) strokes->nib.brush, strokes->nib.is_plain,
                             strokes->nib.radius, &path);
    }
  return g_variant_builder_end (&builder);
}

/* Returns its points. */
static GArray *
read_stroke (GVariant *variant, gsize index, GfNib *nib)
{
  g_autoptr (GVariant) path = NULL;
  GArray *points = g_array_new (FALSE, FALSE, sizeof (GfPoint));
  guchar brush;
  gsize count;

  g_variant_get_child (variant, index, "(ybd@a(dd))", &brush, &nib->is_plain,
                       &nib->radius, &path);
  nib->brush = brush;

  gconstpointer first
      = g_variant_get_fixed_array (path, &count, sizeof (GfPoint));

  return g_array_append_vals (points, first, (guint) count);
}

gboolean
gf_strokes_are_valid (GVariant *variant)
{
  gboolean is_valid = TRUE;

  for (gsize i = 0; is_valid && i < g_variant_n_children (variant); i++)
    {
      GfNib nib;
      g_autoptr (GArray) points = read_stroke (variant, i, &nib);

      is_valid = points->len > 0 && nib.brush < GF_BRUSH_NONE && nib.radius > 0
                 && nib.radius < FARTHEST;
      for (guint n = 0; n < points->len; n++)
        {
          const GfPoint point = g_array_index (points, GfPoint, n);

          is_valid &= hypot (point.x, point.y) < FARTHEST;
        }
    }
  return is_valid;
}

GfStroke *
gf_strokes_from_variant (GVariant *variant, const cairo_matrix_t *map)
{
  const double scale = sqrt (fabs (map->xx * map->yy - map->xy * map->yx));
  GfStroke *strokes = NULL;

  for (gsize i = g_variant_n_children (variant); i-- > 0;)
    {
      GfNib nib;
      g_autoptr (GArray) path = read_stroke (variant, i, &nib);
      g_autoptr (GfStroke) earlier = strokes;
      GfPoint *points = &g_array_index (path, GfPoint, 0);

      for (guint n = 0; n < path->len; n++)
        {
          cairo_matrix_transform_point (map, &points[n].x, &points[n].y);
          points[n] = (GfPoint) { CLAMP (points[n].x, -FARTHEST, FARTHEST),
                                  CLAMP (points[n].y, -FARTHEST, FARTHEST) };
        }
      nib.radius = fmin (nib.radius * scale, FARTHEST);
      strokes = gf_stroke_new (earlier, nib, points, (int) path->len);
    }
  return strokes;
}
