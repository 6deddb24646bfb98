/* A source stretched or squeezed to any size.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/source.h"

typedef enum
{
  /* The mean over the area that a new pixel covers. For reducing. */
  GF_RESIZE_AREA,

  /* Bilinear interpolation between pixel centers. For enlarging. */
  GF_RESIZE_LINEAR,
} GfResize;

/* Two grids of pixels over one picture. Both start at (0, 0). */
typedef struct
{
  GfRect from, to;
  GfResize method;
} GfResizing;

/* The old pixels that the new pixels in `rect` are made from. */
GfRect gf_resize_support (const GfResizing *resizing, GfRect rect);

/* Fills `to` from `from`, which holds its support. Values must be finite.
 * Channels are resized as they are, and alpha is left alone. */
void gf_resize (GfTask *task, const GfResizing *resizing, const GfImage *from,
                const GfImage *to);

/* The two old rows that a new row lies between, and the lower one's share. */
typedef struct
{
  int upper, lower;
  float share;
} GfRowPair;

/* gf_resize() by halves, for GF_RESIZE_LINEAR: the old rows that `rect` is made
 * from at their new width, and how to mix them for row y. */
GfImage gf_resize_across (GfTask *task, const GfResizing *resizing,
                          const GfImage *from, GfRect rect);
GfRowPair gf_resize_row_pair (const GfResizing *resizing, int y);

/* `source` with the given extent. Pixels count by their alpha, and bad pixels
 * count as transparent, so the new source always has alpha. */
const GfSource *gf_resized_source (GfTask *task, const GfSource *source,
                                   GfRect extent, GfResize method);
