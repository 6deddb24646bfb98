/* The bilateral filter on a sparse grid, strip by strip.
 *
 * On the way down a strip, a bin has a layer for as long as it occurs nearby.
 * Each row of cells is blurred across as it enters the layers, and down for
 * each row of pixels.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/bilateral/grid.h"

#include <string.h>

#include "core/bilateral/bins.h"
#include "core/opponent.h"

/* The sides of cells and bins, in sigmas. A bin's variance is made up for in
 * brightness only, so it may be longer there. */
#define SIGMAS_A_CELL 1.1
#define SIGMAS_OF_BRIGHTNESS 1.5
#define SIGMAS_OF_HUE 1.3

/* Nodes farther than this have no weight. */
#define LAST_NODE (GF_TAPS / 2.0)

typedef struct
{
  GfBilateralGrid grid;
  double variance; /* of the blur, in nodes² */
  GfBinned binned;
  GfImage colors, shifts;
  float (*across)[GF_STRIP_WIDTH]; /* for each column of nodes */
  float (*down)[GF_TAPS];          /* for each row of pixels */

  GfLayer **of_bins; /* NULL for a bin that has none */
  GfLayer **layers;  /* those in use, and then the spare ones */
  int used;
} Slicing;

/* At a smaller σr, clusters are quicker. At a smaller σs they are closer, the
 * more so where unlike colors mix. */
bool
gf_grid_suits (const GfBilateral *filter)
{
  return filter->sigma_range >= 0.05
         && filter->sigma_space >= (filter->sigma_range > 0.25 ? 2.5 : 1.6);
}

/* A multiple of ¼ pixel, so that a pixel's cell is never left to rounding. */
static double
spacing_of (const GfBilateral *filter)
{
  return round (4 * SIGMAS_A_CELL * filter->sigma_space) / 4;
}

int
gf_grid_reach (const GfBilateral *filter)
{
  return (int) ceil ((LAST_NODE + 1) * spacing_of (filter));
}

/* Nodes start in the middle, so that a mirrored picture has mirrored ones. */
static GfBilateralGrid
grid_of (const GfBilateral *filter, GfRect extent, int channels)
{
  const double sigma = filter->sigma_range;
  const double spacing = spacing_of (filter);

  /* Errors grow with a bin itself, however large σr is. */
  const double widest = 0.15 + sigma / 10;
  const float of_brightness = fmin (SIGMAS_OF_BRIGHTNESS * sigma, widest);
  const float of_hue = fmin (SIGMAS_OF_HUE * sigma, widest);

  return (GfBilateralGrid) {
    { extent.x + (extent.width - 1) / 2.0, spacing },
    { extent.y + (extent.height - 1) / 2.0, spacing },
    { channels, sigma, { of_brightness, of_hue, of_hue } }
  };
}

/* A Gaussian that is lowered to end at 0. */
static float
weight_of (const Slicing *self, double distance)
{
  const double rate = -0.5 / self->variance;

  return fabs (distance) < LAST_NODE ? exp (rate * distance * distance)
                                           - exp (rate * LAST_NODE * LAST_NODE)
                                     : 0;
}

static int
nearest_node (GfNodes nodes, int pixel)
{
  return (int) floor (gf_node_place (nodes, pixel) + 0.5);
}

/* Where layers keep a row of nodes. */
static int
place_of (int row)
{
  return gf_floor_mod (row, GF_KEPT_ROWS);
}

static void
clear_row (const Slicing *self, GfLayer *layer, int place)
{
  memset (layer->rows[place], 0,
          (GF_COLOR + self->colors.channels) * sizeof layer->rows[0][0]);
}

/* Adds some `cells` of one row to the layers. */
static void
enter_cells (Slicing *self, GfRect cells)
{
  const GfBinned *binned = &self->binned;
  const int *starts = binned->starts
                      + (cells.y - binned->cells.y) * binned->cells.width
                      + (cells.x - binned->cells.x);
  const GfShare *shares = binned->shares + starts[0];
  const int count = starts[cells.width] - starts[0];

  for (int i = 0; i < count; i++)
    {
      const int bin = shares[i].bin;

      if (!self->of_bins[bin])
        {
          GfLayer *layer = self->of_bins[bin] = self->layers[self->used++];

          for (int row = 0; row < GF_KEPT_ROWS; row++)
            clear_row (self, layer, row);
          layer->bin = bin;
          memcpy (layer->center, binned->bins[bin].center,
                  sizeof layer->center);
        }
      self->of_bins[bin]->last_row = cells.y + 1;
    }

  GF_PICK_KERNELS (gf_slice_kernels)
      ->spread (shares, count, self->of_bins, self->across, place_of (cells.y),
                place_of (cells.y + 1), self->colors.channels);
}

/* Forgets the rows of nodes up to `row`. */
static void
leave_row (Slicing *self, int row)
{
  const int place = place_of (row);

  for (int i = self->used - 1; i >= 0; i--)
    {
      GfLayer *layer = self->layers[i];

      if (layer->last_row > row)
        {
          clear_row (self, layer, place);
          continue;
        }
      self->of_bins[layer->bin] = NULL;
      self->layers[i] = self->layers[--self->used];
      self->layers[self->used] = layer;
    }
}

/* Does the strip's pixels that are nearest to a row of nodes. */
static void
slice_row (const Slicing *self, GfRect strip, int row)
{
  const GfNodes down = self->grid.down;
  const int end = gf_pixel_from (down, row + 0.5, strip.y, strip.height);
  GfSlice slice;

  for (int t = 0; t < GF_TAPS; t++)
    slice.rows[t] = place_of (row - GF_TAPS / 2 + t);

  for (int y = gf_pixel_from (down, row - 0.5, strip.y, strip.height); y < end;
       y += GF_SLICE_ROWS)
    {
      const GfRect rect
          = { strip.x, y, strip.width, gf_min (GF_SLICE_ROWS, end - y) };

      slice.colors = gf_image_crop (&self->colors, rect);
      slice.shifts = gf_image_crop (&self->shifts, rect);
      slice.taps = self->down + (y - strip.y);
      GF_PICK_KERNELS (gf_slice_kernels)
          ->slice (&self->grid.range, self->layers, self->used, &slice);
    }
}

/* The cells that have a node within reach of `rect`. */
static GfRect
cells_around (const GfBilateralGrid *grid, GfRect rect)
{
  const int left = nearest_node (grid->across, rect.x);
  const int top = nearest_node (grid->down, rect.y);

  return (GfRect) {
    left - GF_TAPS / 2 - 1, top - GF_TAPS / 2 - 1,
    nearest_node (grid->across, rect.x + rect.width - 1) - left + GF_TAPS + 1,
    nearest_node (grid->down, rect.y + rect.height - 1) - top + GF_TAPS + 1
  };
}

static void
filter_strip (Slicing *self, GfRect strip)
{
  const GfRect around = cells_around (&self->grid, strip);
  const GfRect cells = gf_rect_intersect (around, self->binned.cells);

  for (int x = 0; x < GF_STRIP_WIDTH; x++)
    for (int node = cells.x; node <= cells.x + cells.width; node++)
      self->across[node - self->binned.cells.x][x] = weight_of (
          self, gf_node_place (self->grid.across, strip.x + x) - node);

  for (int row = around.y; row < around.y + around.height; row++)
    {
      if (row >= cells.y && row < cells.y + cells.height)
        enter_cells (self, (GfRect) { cells.x, row, cells.width, 1 });
      slice_row (self, strip, row - GF_TAPS / 2);
      leave_row (self, row - (GF_TAPS - 1));
    }
  leave_row (self, around.y + around.height);
}

static void
make_room (GfTask *task, Slicing *self)
{
  const GfRect rect = self->shifts.rect;
  const int bins = self->binned.bin_count;
  GfLayer *layers = gf_alloc (task, bins, sizeof *layers);

  self->of_bins = gf_alloc_zeros (task, bins, sizeof (GfLayer *));
  self->layers = gf_alloc (task, bins, sizeof (GfLayer *));
  for (int i = 0; i < bins; i++)
    self->layers[i] = &layers[i];

  self->across
      = gf_alloc (task, self->binned.cells.width + 1, sizeof *self->across);
  self->down = gf_alloc (task, rect.height, sizeof *self->down);
  for (int y = 0; y < rect.height; y++)
    {
      const GfNodes down = self->grid.down;
      const int first = nearest_node (down, rect.y + y) - GF_TAPS / 2;

      for (int t = 0; t < GF_TAPS; t++)
        self->down[y][t]
            = weight_of (self, gf_node_place (down, rect.y + y) - (first + t));
    }
}

void
gf_grid_filter (GfTask *task, const GfBilateral *filter, GfRect extent,
                const GfImage *input, const GfImage *result)
{
  const GfRect rect = result->rect;
  const double sigma = filter->sigma_space / spacing_of (filter);

  /* Sharing a pixel out to its cell's corners has blurred it by 1/6. */
  Slicing self = {
    .grid = grid_of (filter, extent, input->channels),
    .variance = sigma * sigma - 1 / 6.0,
    .colors = gf_opponent_colors (task, input),
    .shifts = gf_image_new (task, rect, input->channels, false),
  };

  self.binned = gf_bin_colors (task, &self.grid, &self.colors);
  make_room (task, &self);
  for (int x = rect.x; x < rect.x + rect.width; x += GF_STRIP_WIDTH)
    {
      filter_strip (
          &self,
          gf_rect_intersect (
              (GfRect) { x, rect.y, GF_STRIP_WIDTH, rect.height }, rect));
      gf_checkpoint (task);
    }
  gf_subtract_opponent (result, &self.shifts);
}
