/* The brushes that correct a matte.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <glib.h>

/* Saved cut-outs hold these numbers. */
typedef enum
{
  GF_BRUSH_KEEP,
  GF_BRUSH_REMOVE,
  GF_BRUSH_HAIR,
  GF_BRUSH_ERASER,
  GF_BRUSH_NONE,
} GfBrush;

typedef struct
{
  const char *name; /* of its button in brush-bar.ui, and of its style class */
  char key;
  float value, alpha; /* what it paints: see GfJob */
} GfBrushTraits;

static inline const GfBrushTraits *
gf_brush_traits (GfBrush brush)
{
  static const GfBrushTraits traits[] = {
    [GF_BRUSH_KEEP] = { "gf-keep", 'k', 1, 1 },
    [GF_BRUSH_REMOVE] = { "gf-remove", 'r', 0, 1 },
    [GF_BRUSH_HAIR] = { "gf-hair", 'h', 0.5F, 1 },
    [GF_BRUSH_ERASER] = { "gf-eraser", 'e' },
    [GF_BRUSH_NONE] = { "gf-move", 'm' },
  };

  return &traits[brush];
}

/* Keep and Remove, which say what a pixel is. Only they can be plain. */
static inline gboolean
gf_brush_is_firm (GfBrush brush)
{
  return brush == GF_BRUSH_KEEP || brush == GF_BRUSH_REMOVE;
}

/* What does the same to an inverted matte. */
static inline GfBrush
gf_brush_inverse (GfBrush brush)
{
  return brush == GF_BRUSH_KEEP     ? GF_BRUSH_REMOVE
         : brush == GF_BRUSH_REMOVE ? GF_BRUSH_KEEP
                                    : brush;
}
