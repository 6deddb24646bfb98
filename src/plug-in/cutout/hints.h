/* The hints of a job, from a drawable and from the dialog's strokes.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "buffer/buffer.h"
#include "plug-in/cutout/strokes.h"

/* The strokes that are not plain lie over the view, and `frame` is the job's
 * extent in their pixels. NULL if there are no strokes and the view has no
 * buffer.
 *
 * The view's format has one channel and alpha. What would be white or black at
 * 8 bits is read as exactly 1 or 0, since a change of profile or precision
 * leaves it a little off. */
GfSource *gf_hints_source_new (const GfBufferView *view, GfStroke *strokes,
                               GfRect frame);
void gf_hints_source_free (GfSource *source);
