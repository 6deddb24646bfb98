/* Sorting pixels into the bins and cells of a bilateral grid.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/bilateral/bins.h"

#include <string.h>

enum
{
  CHAIN_BITS = 12,

  /* There is room for so many at first. */
  USUAL_BINS = 256,
  USUAL_SHARES_A_CELL = 4,
};

typedef struct
{
  GfTask *task;
  const GfBilateralGrid *grid;
  GfBinned binned;
  int share_count, share_room, bin_room;
  int *chains; /* the first bin of each, or -1 */

  /* The pixels of one row of cells. */
  GfImage offsets;
  uint64_t *keys;

  /* For each column and row of pixels, its part in each corner's weight. */
  float (*across)[4], (*down)[4];
} Binning;

/* Makes room for one item more. */
static void *
with_room (GfTask *task, void *items, int count, int *room, size_t size)
{
  if (count < *room)
    return items;

  *room *= 2;
  return memcpy (gf_alloc (task, *room, size), items, count * size);
}

static __attribute__ ((noinline)) int
add_bin (Binning *self, uint64_t key, int *chain)
{
  const GfColorRange *range = &self->grid->range;
  GfBinned *binned = &self->binned;
  GfBin bin = { .key = key, .next = *chain, .share = -1 };

  for (int c = range->channels - 1; c >= 0; c--, key >>= GF_KEY_BITS)
    bin.center[c]
        = range->sides[c]
          * (float) ((int) (key % (1 << GF_KEY_BITS)) - GF_MIDDLE_BIN);

  binned->bins = with_room (self->task, binned->bins, binned->bin_count,
                            &self->bin_room, sizeof bin);
  binned->bins[binned->bin_count] = bin;
  return *chain = binned->bin_count++;
}

static __attribute__ ((noinline)) void
add_share (Binning *self, int bin, int column)
{
  GfBinned *binned = &self->binned;

  binned->shares = with_room (self->task, binned->shares, self->share_count,
                              &self->share_room, sizeof (GfShare));

  GfShare *share = &binned->shares[self->share_count];

  memset (share->corners, 0, sizeof share->corners);
  share->bin = bin;
  share->column = column;
  binned->bins[bin].share = self->share_count++;
}

/* The share of a bin in the cell whose shares start at `first`. */
static inline GfShare *
share_of (Binning *self, uint64_t key, int first, int column)
{
  int *chain
      = &self->chains[key * UINT64_C (0x9E3779B97F4A7C15) >> (64 - CHAIN_BITS)];
  int bin = *chain;

  while (bin >= 0 && self->binned.bins[bin].key != key)
    bin = self->binned.bins[bin].next;
  if (bin < 0)
    bin = add_bin (self, key, chain);
  if (self->binned.bins[bin].share < first)
    add_share (self, bin, column);
  return &self->binned.shares[self->binned.bins[bin].share];
}

/* The cell's x counts from the left of the colors. */
static inline __attribute__ ((always_inline)) void
bin_cell_as (const int channels, Binning *self, const GfImage *colors,
             GfRect cell, int column)
{
  const GfImage offsets = self->offsets;
  const int first = self->share_count;

  for (int y = cell.y; y < cell.y + cell.height; y++)
    {
      const float *alpha = gf_alpha_row (colors, y);
      const float *offset = gf_row (&offsets, 0, y);
      const uint64_t *keys = self->keys + (offset - offsets.data);
      float down[4];

      memcpy (down, self->down[y - colors->rect.y], sizeof down);
      for (int x = cell.x; x < cell.x + cell.width; x++)
        {
          GfShare *share = share_of (self, keys[x], first, column);
          const float opacity = alpha ? alpha[x] : 1;
          float weights[4], color[3];

          for (int c = 0; c < channels; c++)
            color[c] = offset[c * offsets.plane_stride + x];
          for (int i = 0; i < 4; i++)
            weights[i] = opacity * down[i] * self->across[x][i];
          for (int i = 0; i < 4; i++)
            {
              share->corners[GF_MASS][i] += weights[i];
              share->corners[GF_SQUARES][i] += weights[i] * color[0] * color[0];
              for (int c = 0; c < channels; c++)
                share->corners[GF_COLOR + c][i] += weights[i] * color[c];
            }
        }
    }
}

static void
bin_row_of_cells (Binning *self, const GfImage *colors, int row)
{
  const GfSliceKernels *kernels = GF_PICK_KERNELS (gf_slice_kernels);
  const GfBilateralGrid *grid = self->grid;
  const GfRect rect = colors->rect;
  const GfRect cells = self->binned.cells;
  const int top = gf_pixel_from (grid->down, row, rect.y, rect.height);
  const int bottom = gf_pixel_from (grid->down, row + 1, rect.y, rect.height);
  int *start = self->binned.starts + (row - cells.y) * cells.width;
  GfRect cell = { 0, top, 0, bottom - top };

  self->offsets.rect.y = top;
  for (int y = top; y < bottom; y++)
    kernels->locate (&grid->range, colors, y,
                     self->keys + (y - top) * self->offsets.stride,
                     &self->offsets);

  for (int i = 0; i < cells.width; i++)
    {
      cell.x += cell.width;
      cell.width
          = gf_pixel_from (grid->across, cells.x + i + 1, rect.x, rect.width)
            - rect.x - cell.x;
      if (colors->channels == 3)
        bin_cell_as (3, self, colors, cell, i);
      else
        bin_cell_as (1, self, colors, cell, i);
      start[i + 1] = self->share_count;
    }
}

/* A corner is at the far end of this axis if its number has `bit`. */
static void *
new_weights (GfTask *task, GfNodes nodes, int start, int length, int bit)
{
  float (*weights)[4] = gf_alloc (task, length, sizeof *weights);

  for (int at = 0; at < length; at++)
    {
      const double place = gf_node_place (nodes, start + at);
      const float far = (float) (place - floor (place));

      for (int i = 0; i < 4; i++)
        weights[at][i] = i & bit ? far : 1 - far;
    }
  return weights;
}

static int
cell_of (GfNodes nodes, int pixel)
{
  return (int) floor (gf_node_place (nodes, pixel));
}

GfBinned
gf_bin_colors (GfTask *task, const GfBilateralGrid *grid, const GfImage *colors)
{
  const GfRect rect = colors->rect;
  const int left = cell_of (grid->across, rect.x);
  const int top = cell_of (grid->down, rect.y);
  const GfRect cells
      = { left, top, cell_of (grid->across, rect.x + rect.width - 1) + 1 - left,
          cell_of (grid->down, rect.y + rect.height - 1) + 1 - top };
  const int count = cells.width * cells.height;
  const GfRect band = { rect.x, 0, rect.width,
                        gf_min (rect.height, (int) grid->down.spacing + 1) };
  Binning self = {
    .task = task,
    .grid = grid,
    .binned = { cells, gf_alloc_zeros (task, count + 1, sizeof (int)),
                gf_alloc (task, count, USUAL_SHARES_A_CELL * sizeof (GfShare)),
                gf_alloc (task, USUAL_BINS, sizeof (GfBin)), 0 },
    .share_room = USUAL_SHARES_A_CELL * count,
    .bin_room = USUAL_BINS,
    .chains = gf_alloc (task, 1 << CHAIN_BITS, sizeof (int)),
    .offsets = gf_image_new (task, band, colors->channels, false),
    .across = new_weights (task, grid->across, rect.x, rect.width, 1),
    .down = new_weights (task, grid->down, rect.y, rect.height, 2),
  };

  self.keys = gf_alloc (task, self.offsets.plane_stride, sizeof *self.keys);
  memset (self.chains, -1, sizeof (int) << CHAIN_BITS);
  for (int row = top; row < top + cells.height; row++)
    {
      bin_row_of_cells (&self, colors, row);
      gf_checkpoint (task);
    }
  return self.binned;
}
