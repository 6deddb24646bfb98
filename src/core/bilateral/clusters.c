/* Merging the pixels that are close in both place and color.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/bilateral/clusters.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

/* The σ² of 2^-d² is 1 over this. */
#define INVERSE_VARIANCE 1.3862943611F

/* The most by which a small cluster's cutoff comes sooner. */
#define MOST_SHORTENING 3

/* The sums over one bin's pixels in a cell. They are doubles because a cell
 * may hold tens of thousands. */
typedef struct
{
  uint64_t key;
  int slot, pixels;
  double weight, x, y, guide[3], input[3];
  double place_squares, color_squares;
} Bin;

/* The bins of one cell, in a hash table with linear probing. */
typedef struct
{
  Bin *bins;
  int count;
  Bin **slots;
  int bits;
} BinTable;

/* An odd number of nearly equal cells has the same cuts from either end, so
 * a mirrored picture has mirrored clusters. */
static int64_t
cell_count (int length, int cell)
{
  return cell == 1 ? length : gf_ceil_div (length, cell) | 1;
}

static int
cell_start (int length, int cell, int index)
{
  const int64_t count = cell_count (length, cell);

  return (int) ((2 * (int64_t) index * length + count) / (2 * count));
}

static int
cell_of (int length, int cell, int pixel)
{
  return (int) ((2 * (int64_t) pixel + 1) * cell_count (length, cell)
                / (2 * (int64_t) length));
}

static GfRect
cells_of (const GfClusterSpace *space, GfRect rect)
{
  const int width = space->extent.width;
  const int height = space->extent.height;
  const int x = cell_of (width, space->cell, rect.x);
  const int y = cell_of (height, space->cell, rect.y);

  return (GfRect) {
    x, y, cell_of (width, space->cell, rect.x + rect.width - 1) + 1 - x,
    cell_of (height, space->cell, rect.y + rect.height - 1) + 1 - y
  };
}

static GfRect
pixels_of (const GfClusterSpace *space, GfRect cells)
{
  const int width = space->extent.width;
  const int height = space->extent.height;
  const int x = cell_start (width, space->cell, cells.x);
  const int y = cell_start (height, space->cell, cells.y);

  return (GfRect) { x, y,
                    cell_start (width, space->cell, cells.x + cells.width) - x,
                    cell_start (height, space->cell, cells.y + cells.height)
                        - y };
}

GfRect
gf_cluster_whole_cells (const GfClusterSpace *space, GfRect rect)
{
  return pixels_of (space, cells_of (space, rect));
}

/* Mixes the number of a value's bin into a hash whose high bits are good.
 * Adding 1.5 · 2^23 rounds to a whole number and leaves it in the float's low
 * bits, and no value is too large for that. */
static inline uint64_t
add_to_key (uint64_t key, float in_bins)
{
  const float rounded = in_bins + 0x1.8p23F;
  uint32_t bits;

  memcpy (&bits, &rounded, sizeof bits);
  return (key + bits) * UINT64_C (0x9E3779B97F4A7C15);
}

static inline Bin *
find_bin (BinTable *table, uint64_t key)
{
  int slot = (int) (key >> (64 - table->bits));

  for (; table->slots[slot]; slot = (slot + 1) & ((1 << table->bits) - 1))
    if (table->slots[slot]->key == key)
      return table->slots[slot];

  Bin *bin = &table->bins[table->count++];

  *bin = (Bin) { .key = key, .slot = slot };
  return table->slots[slot] = bin;
}

static inline __attribute__ ((always_inline)) void
fill_bins_as (const int guides, const int inputs, BinTable *table,
              const GfClusterSpace *space, const GfImage *input,
              const GfImage *guide, GfRect cell)
{
  const float guide_bins = 1 / space->guide_bin;
  const float input_bins = inputs > 0 ? 1 / space->input_bin : 0;

  for (int y = cell.y; y < cell.y + cell.height; y++)
    {
      const float *alpha = gf_alpha_row (input, y);
      const float *color = gf_pixel (guide, 0, cell.x, y);
      const float *value = gf_pixel (input, 0, cell.x, y);

      for (int x = cell.x; x < cell.x + cell.width; x++, color++, value++)
        {
          const double weight = alpha ? alpha[x - input->rect.x] : 1;
          uint64_t key = 0;
          double square = 0;

          if (weight == 0)
            continue;

          for (int c = 0; c < guides; c++)
            key = add_to_key (key, color[c * guide->plane_stride] * guide_bins);
          for (int c = 0; c < inputs; c++)
            key = add_to_key (key, value[c * input->plane_stride] * input_bins);

          Bin *bin = find_bin (table, key);

          for (int c = 0; c < guides; c++)
            {
              const double channel = color[c * guide->plane_stride];

              bin->guide[c] += weight * channel;
              square += channel * channel;
            }
          for (int c = 0; c < inputs; c++)
            bin->input[c] += weight * value[c * input->plane_stride];
          bin->pixels++;
          bin->weight += weight;
          bin->x += weight * x;
          bin->y += weight * y;
          bin->place_squares += weight * ((double) x * x + (double) y * y);
          bin->color_squares += weight * square;
        }
    }
}

/* An input that is the guide needs no sums of its own. */
static void
fill_bins (BinTable *table, const GfClusterSpace *space, const GfImage *input,
           const GfImage *guide, GfRect cell)
{
  const int inputs = space->input_bin > 0 ? input->channels : 0;

  if (guide->channels == 3 && inputs == 0)
    fill_bins_as (3, 0, table, space, input, guide, cell);
  else
    fill_bins_as (guide->channels, inputs, table, space, input, guide, cell);
}

/* That of a whole cell along one axis, in pixels². */
static double
cell_variance (const GfClusterSpace *space)
{
  return (space->cell * space->cell - 1) / 12.0;
}

/* σ² / (σ² + variance), for an axis with this scale. Rounding can make anything
 * of the variance of huge values, so it is held to what is possible. */
static inline float
sharpness_of (double variance, double largest, float scale)
{
  const float held
      = (float) (variance > 0 ? variance < largest ? variance : largest : 0);

  return 1 / (1 + INVERSE_VARIANCE * held * scale * scale);
}

static GfPixelCluster
cluster_of (const Bin *bin, const GfClusterSpace *space)
{
  const double share = 1 / bin->weight;
  const double x = bin->x * share;
  const double y = bin->y * share;
  const bool guides_itself = space->input_bin == 0;
  double color_variance = bin->color_squares * share;
  GfPixelCluster cluster = { { x * space->place_scale, y * space->place_scale },
                             .place_sharpness = 1,
                             .color_sharpness = 1,
                             .cutoff = space->cutoff };
  float unit = GF_CLUSTER_UNIT;

  for (int c = 0; c < 3; c++)
    {
      const double mean = bin->guide[c] * share;

      cluster.center[GF_FIRST_COLOR_AXIS + c] = mean * space->color_scale;
      color_variance -= mean * mean;
    }

  if (bin->pixels > 1)
    {
      cluster.place_sharpness
          = sharpness_of ((bin->place_squares * share - x * x - y * y) / 2,
                          cell_variance (space), space->place_scale);
      cluster.color_sharpness
          = sharpness_of (color_variance, space->guide_bin * space->guide_bin,
                          space->color_scale);

      /* A wider Gaussian is lower. Colors spread mostly along one line. */
      unit *= cluster.place_sharpness * sqrtf (cluster.color_sharpness);
    }

  /* Half as many pixels stop mattering sooner, by 1 in d². That halves the
   * kernel's weights, which the unit makes up for. */
  for (int i = 1; i <= MOST_SHORTENING; i++)
    {
      const bool is_small = bin->pixels << i <= space->cell * space->cell;

      cluster.cutoff -= is_small;
      unit *= 1 + is_small;
    }

  const float own_share = guides_itself ? 1 - cluster.color_sharpness : 0;
  const double *values = guides_itself ? bin->guide : bin->input;

  cluster.sums[GF_SUM_OF_WEIGHTS] = bin->weight * unit;
  cluster.sums[GF_SUM_OF_OWN_SHARES] = bin->weight * unit * own_share;
  for (int c = 0; c < 3; c++)
    cluster.sums[GF_SUM_OF_VALUES + c] = values[c] * unit * (1 - own_share);
  return cluster;
}

/* Returns how many clusters the bins made. */
static int
empty_bins (BinTable *table, const GfClusterSpace *space,
            GfPixelCluster *clusters)
{
  const int count = table->count;

  for (int i = 0; i < count; i++)
    {
      clusters[i] = cluster_of (&table->bins[i], space);
      table->slots[table->bins[i].slot] = NULL;
    }
  table->count = 0;
  return count;
}

GfClusters
gf_clusters_new (GfTask *task, const GfClusterSpace *space,
                 const GfImage *input, const GfImage *guide)
{
  const GfRect cells = cells_of (space, input->rect);
  const GfClusters clusters
      = { space, cells,
          gf_alloc (task, cells.width * cells.height + 1, sizeof (int)),
          gf_alloc (task,
                    (size_t) input->rect.height * input->rect.width
                        + GF_SPARE_CLUSTERS,
                    sizeof (GfPixelCluster)) };
  const GfMark mark = gf_mark (task);
  const int most = space->cell * space->cell;
  const int bits = ilogb (most) + 4;
  BinTable table = { gf_alloc (task, most, sizeof (Bin)), 0,
                     gf_alloc_zeros (task, 1 << bits, sizeof (Bin *)), bits };
  int *start = clusters.starts;

  *start = 0;
  for (int y = cells.y; y < cells.y + cells.height; y++)
    {
      for (int x = cells.x; x < cells.x + cells.width; x++, start++)
        {
          fill_bins (&table, space, input, guide,
                     pixels_of (space, (GfRect) { x, y, 1, 1 }));
          start[1]
              = *start + empty_bins (&table, space, clusters.items + *start);
        }
      gf_checkpoint (task);
    }
  gf_release (task, mark);
  return clusters;
}

int
gf_cluster_reach (const GfClusterSpace *space)
{
  const double variance = cell_variance (space);

  return (int) ceilf (
      sqrtf (space->cutoff
             / sharpness_of (variance, variance, space->place_scale))
      / space->place_scale);
}

GfClusterList
gf_clusters_near (GfTask *task, const GfClusters *clusters,
                  const GfBounds *bounds, GfRect rect)
{
  const GfGaussKernels *kernels = GF_PICK_KERNELS (gf_gauss_kernels);
  const GfClusterSpace *space = clusters->space;
  const GfRect cells = cells_of (
      space, gf_rect_grow (rect, gf_cluster_reach (space), space->extent));
  const int pitch = clusters->cells.width;
  const int *starts = clusters->starts + (cells.y - clusters->cells.y) * pitch
                      + (cells.x - clusters->cells.x);
  int count = GF_SPARE_CLUSTERS;

  for (int y = 0; y < cells.height; y++)
    count += starts[y * pitch + cells.width] - starts[y * pitch];

  GfClusterList list = { gf_alloc (task, count, sizeof (GfPixelCluster)), 0 };

  for (int y = 0; y < cells.height; y++, starts += pitch)
    kernels->select ((GfClusterList) { clusters->items + starts[0],
                                       starts[cells.width] - starts[0] },
                     bounds, &list);
  return list;
}
