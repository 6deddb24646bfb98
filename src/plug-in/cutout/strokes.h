/* The brush strokes that correct a matte.
 *
 * A stroke never changes, and holds on to the one before it. So the last stroke
 * stands for all of them, any thread may keep it, and undoing is going back to
 * an earlier one. NULL is no strokes.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <cairo.h>
#include <glib.h>

#include "core/rect.h"
#include "plug-in/cutout/brush.h"
#include "plug-in/cutout/point.h"

/* How a stroke is drawn. */
typedef struct
{
  GfBrush brush;

  /* A plain stroke is paint on the finished matte. Any other is a hint, which
   * the tool spreads as it sees fit. */
  gboolean is_plain;

  double radius;
} GfNib;

typedef struct GfStroke GfStroke;

/* It covers each pixel whose middle is within the radius of the lines between
 * its points. Both are in the photo's pixels. */
struct GfStroke
{
  GfStroke *earlier;
  int number; /* 1 for the first */

  GfNib nib;
  GfRect bounds;
  int count;
  GfPoint points[];
};

/* `count` is at least 1. */
GfStroke *gf_stroke_new (GfStroke *earlier, GfNib nib, const GfPoint *points,
                         int count);

/* These three take NULL too. */
GfStroke *gf_stroke_ref (GfStroke *stroke);
void gf_stroke_unref (GfStroke *stroke);
void gf_stroke_set (GfStroke **slot, GfStroke *stroke);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (GfStroke, gf_stroke_unref)

static inline int
gf_strokes_count (const GfStroke *strokes)
{
  return strokes ? strokes->number : 0;
}

/* The last stroke that both have. */
const GfStroke *gf_strokes_in_common (const GfStroke *a, const GfStroke *b);

/* Outside this rectangle, and `more`, the two paint the same. With `hints_only`
 * plain strokes do not count. */
GfRect gf_strokes_difference (const GfStroke *a, const GfStroke *b,
                              gboolean hints_only, GfRect more);

/* Whether any tells the tool where the subject is. */
gboolean gf_strokes_mark_subject (const GfStroke *strokes);

/* The pixels within `radius` of a line, and some more. */
GfRect gf_line_bounds (GfPoint a, GfPoint b, double radius);

#define GF_STROKES_TYPE "a(ybda(dd))"

/* With `origin` as their (0, 0). The variant is floating. */
GVariant *gf_strokes_to_variant (const GfStroke *strokes, GfPoint origin);

/* Whether a variant from a file holds only what a user could have painted. */
gboolean gf_strokes_are_valid (GVariant *variant);

/* The strokes of a valid variant, moved by `map`. */
GfStroke *gf_strokes_from_variant (GVariant *variant,
                                   const cairo_matrix_t *map);
