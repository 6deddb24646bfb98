/* Which part of a drawable a window shows, and how large. Places in the window
 * are in the pixels of the screen, so that 100% is exact on any monitor.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <glib.h>

#include "core/rect.h"
#include "plug-in/cutout/point.h"

#define GF_MAX_ZOOM 32.0

typedef struct
{
  int width, height; /* of the window */
  GfRect extent;     /* of the drawable */

  /* 0 to fit the window, whatever its size. */
  double wanted_zoom;

  /* Fitting enlarges a small drawable no more than this. */
  double largest_fit;

  /* The drawable's point that is kept as near the middle as its edges allow. */
  GfPoint center;
} GfViewport;

/* Screen pixels for one of the drawable's. */
double gf_viewport_zoom (const GfViewport *viewport);

/* The size to render at: the smallest that loses no detail. */
int gf_viewport_shrink (const GfViewport *viewport);

/* Where the drawable's top left corner is, in whole pixels of the window. */
GfPoint gf_viewport_origin (const GfViewport *viewport);

/* The drawable's point at a place in the window. */
GfPoint gf_viewport_point_under (const GfViewport *viewport, double x,
                                 double y);

/* The pixels of the drawable that can be seen. */
GfRect gf_viewport_visible (const GfViewport *viewport);

/* Moves the drawable by so many pixels of the window. */
void gf_viewport_pan (GfViewport *viewport, double dx, double dy);

/* Zooms, no further out than to fit or to 100%; 0 fits. What is under `anchor`
 * stays there; with NULL, the center does. */
void gf_viewport_set_zoom (GfViewport *viewport, double zoom,
                           const GfPoint *anchor);
