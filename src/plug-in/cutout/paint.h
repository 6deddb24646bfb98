/* The paint of a job, from the dialog's plain strokes.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/source.h"
#include "plug-in/cutout/strokes.h"

typedef struct
{
  GfSource source;
  const GfStroke *strokes;
  const GfStroke *unpainted; /* the last before any plain one */
  GfPoint origin;
  int shrink;
} GfPaint;

/* Sets up `paint` and returns its source, or NULL if no stroke is plain.
 * `frame` is the job's extent in the strokes' pixels, before it is shrunk. */
const GfSource *gf_paint_init (GfPaint *paint, const GfStroke *strokes,
                               GfRect frame, int shrink);
