/* The picture around the subject, made small enough to be solved in one piece.
 *
 * Its size follows the subject's, and its grids are laid out from its middle.
 * So neither spare canvas nor mirroring changes a cut-out.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include "core/matting/sparse.h"
#include "core/resize.h"

enum
{
  /* How far beyond the unknown pixels colors are sampled, in the overview. */
  GF_SAMPLE_DEPTH = 24,

  /* How far a hand's outline usually lies from the true one, with its hair, in
   * the overview's units. */
  GF_USUAL_RADIUS = 40,
};

typedef struct
{
  GfRect region; /* the part of the picture that it shows */
  GfRect extent; /* its own pixels, from (0, 0) */
  float scale;   /* how many times smaller: 1 or more */

  /* The size of the subject's details, such as locks of hair, against those of
   * a subject that is 560 of these pixels a side. */
  float unit;

  GfImage photo; /* as gf_read_photo() gives it */
} GfOverview;

/* A reduced mask is 0 or 1 to within this. */
#define GF_ROUNDING 1e-4F

/* For a subject that is about `side` pixels wide and high. */
GfOverview gf_overview (GfTask *task, const GfSource *photo, GfRect region,
                        double side);

/* The mean of `map` of the values under each of the overview's pixels. */
GfImage gf_reduce (GfTask *task, const GfOverview *overview,
                   const GfSparse *sparse, float (*map) (float value));

/* To the region at full size, counted from its own corner. Rectangles at full
 * size are counted that way wherever an overview comes with them. */
static inline GfResizing
gf_enlargement (const GfOverview *overview)
{
  return (
      GfResizing) { overview->extent,
                    { 0, 0, overview->region.width, overview->region.height },
                    GF_RESIZE_LINEAR };
}

static inline GfRect
gf_in_picture (const GfOverview *overview, GfRect rect)
{
  return (GfRect) { rect.x + overview->region.x, rect.y + overview->region.y,
                    rect.width, rect.height };
}

/* The part of a rectangle of the picture that lies in the region. */
static inline GfRect
gf_in_region (const GfOverview *overview, GfRect rect)
{
  const GfRect part = gf_rect_intersect (rect, overview->region);

  return (GfRect) { part.x - overview->region.x, part.y - overview->region.y,
                    part.width, part.height };
}

/* `rect` at full size of an image with the overview's extent, and bounds on it.
 * One channel may come out clamped to 0..1. */
GfImage gf_enlarge (GfTask *task, const GfOverview *overview,
                    const GfImage *small, GfRect rect);
GfRange gf_range_under (const GfOverview *overview, const GfImage *small,
                        GfRect rect);

/* A mask of the whole picture that is 1 where `offsets` are positive. */
GfSparse *gf_enlarge_outline (GfTask *task, const GfOverview *overview,
                              const GfImage *offsets, GfRect picture);

/* `rect` of any source as three channels and alpha. Bad pixels are transparent,
 * and what is transparent is gray. */
GfImage gf_read_photo (GfTask *task, const GfSource *source, GfRect rect);

/* Carries the outermost visible colors 13 pixels into what is transparent. If a
 * rough cut-out has a rim of its old background, that is then the background.
 */
void gf_bleed (GfTask *task, const GfImage *photo);
