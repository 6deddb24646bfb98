/* Square cells laid out from the center of the picture, so that a mirrored
 * picture has mirrored cells.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <math.h>

#include "core/rect.h"

/* Cell 0 has its middle at `center`. Pixel i has its own at i + ½. */
typedef struct
{
  double center, side;
} GfAxis;

typedef struct
{
  GfAxis x, y;
} GfGrid;

static inline GfGrid
gf_grid (GfRect extent, double side)
{
  return (GfGrid) { { extent.width / 2.0, side },
                    { extent.height / 2.0, side } };
}

/* Where a cell starts. */
static inline double
gf_axis_border (GfAxis axis, int cell)
{
  return axis.center + (cell - 0.5) * axis.side;
}

/* A pixel on a border belongs to the cell that is further out. */
static inline int
gf_axis_first_pixel (GfAxis axis, int cell)
{
  const double border = gf_axis_border (axis, cell) - 0.5;

  return (int) (cell > 0 ? ceil (border) : floor (border) + 1);
}

static inline int
gf_axis_cell (GfAxis axis, int pixel)
{
  const int guess = (int) lround ((pixel + 0.5 - axis.center) / axis.side);

  /* Rounding must not make this disagree with the function above. */
  return guess - (pixel < gf_axis_first_pixel (axis, guess))
         + (pixel >= gf_axis_first_pixel (axis, guess + 1));
}

/* The cells that `rect` touches. */
static inline GfRect
gf_grid_cells (GfGrid grid, GfRect rect)
{
  const int x = gf_axis_cell (grid.x, rect.x);
  const int y = gf_axis_cell (grid.y, rect.y);

  return (GfRect) { x, y,
                    gf_axis_cell (grid.x, rect.x + rect.width - 1) + 1 - x,
                    gf_axis_cell (grid.y, rect.y + rect.height - 1) + 1 - y };
}

/* The pixels of a cell that lie within `bounds`. */
static inline GfRect
gf_grid_pixels (GfGrid grid, int column, int row, GfRect bounds)
{
  const int x = gf_axis_first_pixel (grid.x, column);
  const int y = gf_axis_first_pixel (grid.y, row);

  return gf_rect_intersect (
      (GfRect) { x, y, gf_axis_first_pixel (grid.x, column + 1) - x,
                 gf_axis_first_pixel (grid.y, row + 1) - y },
      bounds);
}
