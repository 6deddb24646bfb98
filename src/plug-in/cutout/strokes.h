/* The brush strokes that correct a matte.
 *
 * A stroke never changes, and holds on to the one before it. So the last stroke
 * stands for all of them, any thread may keep it, and undoing is going back to
 * an earlier one. NULL is no strokes.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <glib.h>

#include "core/image.h"
#include "plug-in/cutout/point.h"

typedef enum
{
  GF_BRUSH_KEEP,
  GF_BRUSH_REMOVE,
  GF_BRUSH_HAIR,
  GF_BRUSH_ERASER,
  GF_N_BRUSHES,
} GfBrush;

typedef struct GfStroke GfStroke;

/* It covers each pixel whose middle is within `radius` of the lines between its
 * points. Both are in the photo's pixels. */
struct GfStroke
{
  GfStroke *earlier;
  int number; /* 1 for the first */

  GfBrush brush;
  double radius;
  GfRect bounds;
  int count;
  GfPoint points[];
};

/* `count` is at least 1. */
GfStroke *gf_stroke_new (GfStroke *earlier, GfBrush brush, double radius,
                         const GfPoint *points, int count);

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

/* Outside this rectangle, and `more`, the two paint the same. */
GfRect gf_strokes_difference (const GfStroke *a, const GfStroke *b,
                              GfRect more);

/* Paints over a block of hints: see GfJob. */
void gf_strokes_paint (const GfStroke *strokes, GfTask *task,
                       const GfImage *hints);

#define GF_STROKES_TYPE "a(yda(dd))"

/* The variant is floating. */
GVariant *gf_strokes_to_variant (const GfStroke *strokes);
GfStroke *gf_strokes_from_variant (GVariant *variant);
