/* Cutting a subject out: its matte, and its true colors.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/finish/foreground.h"
#include "core/matting/prior/drawing.h"

/* The solver's state. It lives in the task's memory. */
typedef struct GfSolver GfSolver;

typedef struct
{
  /* It takes little memory where it is flat. After a quick answer it is
   * NULL, and `sketch` stands for it. */
  const GfSparse *matte;
  GfSideColors colors;
  GfMaskKind kind; /* what the mask was taken for */
  int radius;      /* for the caller to note the one that it has chosen */

  /* The images have its extent. The band is unknown where α was looked for. */
  const GfOverview *overview;
  GfImage sketch, band;

  GfSolver *solver;
} GfCutout;

/* Keeps the drawing, but for its hints. Nothing is solved yet, and nothing else
 * may be allocated on the task afterwards. */
GfCutout *gf_cutout_new (GfTask *task, const GfDrawing *drawing);

/* Takes `strokes`, as prior/hints.h describes them, which may be NULL and have
 * changed only inside `change`. If a later call is cancelled, the next must
 * cover the same change again. Returns the drawing with them. Each solve must
 * follow one of these, with the same `is_quick`. */
const GfDrawing *gf_cutout_take_strokes (GfTask *task, GfCutout *cutout,
                                         const GfSource *strokes, GfRect change,
                                         bool is_quick);

/* The result depends on the drawing and the strokes alone, and not on what was
 * solved before, unless it is a quick first answer after a stroke. Returns a
 * rectangle around what differs from the last one. */
GfRect gf_cutout_solve (GfTask *task, GfCutout *cutout, const GfSource *photo,
                        bool is_quick);
