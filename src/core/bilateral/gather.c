/* The bilateral filter, as sums over clusters.
 *
 * The pixels of a block are halved along their widest axis until they fit a
 * batch, and each half keeps only the clusters that reach it. So a pixel meets
 * few clusters of other colors, however many there are around it.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/bilateral/gather.h"

#include <float.h>
#include <math.h>

#include "core/bilateral/clusters.h"

enum
{
  /* A block of this side is one batch. */
  SMALLEST_BLOCK = 8
};

typedef struct
{
  float place[GF_MAX_AXES];
  int offset; /* in the result's planes */
} Pixel;

typedef struct
{
  const GfGaussKernels *kernels;
  int axes;
  GfImage result;
} Gathering;

/* 2^-(scale · d)² = exp (-d² / 2σ²) */
static float
scale_of (double sigma)
{
  return 1 / (sigma * sqrt (2 * log (2)));
}

/* A cluster errs by the covariance of its pixels' values with their weights.
 * Where the input guides itself that is largely made up for, so boxes can be
 * larger. Under another guide, unlike values must be kept apart. At a
 * large σr they mix, and it matters more where each lies in its cell. */
static GfClusterSpace
space_of (const GfBilateral *filter, GfRect extent, bool joint)
{
  const double sigma = filter->sigma_space;
  const double range = filter->sigma_range;
  const double sigmas_a_side = joint || range > 0.25 ? 1.3 : 1.5;
  const double sigmas_a_bin = 1.3 + 1.2 / fmax (sigma, 4);
  const double side = fmin (sigmas_a_side * sigma,
                            joint ? 0.8 * sigma + 2 : 1.2 * sigma + 1.5);

  return (GfClusterSpace) {
    .extent = extent,
    .cell = gf_max (1, (int) side),
    .guide_bin = joint ? fmin (1.1 * range, 0.12 + range / 4)
                       : fmin (sigmas_a_bin * range, 0.15 + range / 10),
    .input_bin = joint ? 0.43F : 0,
    .place_scale = scale_of (filter->sigma_space),
    .color_scale = scale_of (filter->sigma_range),

    /* Single pixels have no other error that would hide an early end. */
    .cutoff = side < 2 ? GF_LARGEST_CUTOFF : 12,
  };
}

int
gf_gather_reach (const GfBilateral *filter)
{
  const GfClusterSpace own = space_of (filter, (GfRect) { 0 }, false);
  const GfClusterSpace joint = space_of (filter, (GfRect) { 0 }, true);

  return gf_max (gf_cluster_reach (&own) + own.cell,
                 gf_cluster_reach (&joint) + joint.cell);
}

GfRect
gf_gather_needs (const GfBilateral *filter, GfRect extent, bool joint,
                 GfRect rect)
{
  const GfClusterSpace space = space_of (filter, extent, joint);

  return gf_cluster_whole_cells (
      &space, gf_rect_grow (rect, gf_cluster_reach (&space), extent));
}

static GfBounds
bounds_of (const Pixel *pixels, int count)
{
  GfBounds bounds;

  for (int a = 0; a < GF_MAX_AXES; a++)
    bounds.low[a] = bounds.high[a] = pixels->place[a];
  for (int i = 1; i < count; i++)
    for (int a = 0; a < GF_MAX_AXES; a++)
      {
        const float place = pixels[i].place[a];

        bounds.low[a] = place < bounds.low[a] ? place : bounds.low[a];
        bounds.high[a] = place > bounds.high[a] ? place : bounds.high[a];
      }
  return bounds;
}

/* Moves the pixels in the lower half of the widest axis to the front, and
 * returns their number. */
static int
halve (Pixel *pixels, int count, const GfBounds *bounds)
{
  int widest = 0;
  int lower = 0;

  for (int a = 1; a < GF_MAX_AXES; a++)
    if (bounds->high[a] - bounds->low[a]
        > bounds->high[widest] - bounds->low[widest])
      widest = a;

  const float middle = bounds->low[widest] / 2 + bounds->high[widest] / 2;

  for (int i = 0; i < count; i++)
    {
      const Pixel pixel = pixels[i];

      pixels[i] = pixels[lower];
      pixels[lower] = pixel;
      lower += pixel.place[widest] < middle;
    }

  /* Values near the largest float have no middle. */
  return lower > 0 && lower < count ? lower : count / 2;
}

/* A pixel that no cluster reaches keeps its value. */
static void
gather_batch (const Gathering *gathering, const Pixel *pixels, int count,
              GfClusterList clusters)
{
  const GfImage *result = &gathering->result;
  GfPixelBatch batch;

  batch.count = count;
  for (int i = 0; i < gf_round_up (count, 32); i++)
    for (int a = 0; a < GF_MAX_AXES; a++)
      batch.places[a][i] = pixels[gf_min (i, count - 1)].place[a];

  gathering->kernels->gather (clusters, gathering->axes, result->channels,
                              &batch);

  for (int i = 0; i < count; i++)
    if (batch.sums[GF_SUM_OF_WEIGHTS][i] > FLT_MIN)
      {
        const float scale = 1 / batch.sums[GF_SUM_OF_WEIGHTS][i];
        const float own_share = batch.sums[GF_SUM_OF_OWN_SHARES][i] * scale;
        float *value = result->data + pixels[i].offset;

        for (int c = 0; c < result->channels;
             c++, value += result->plane_stride)
          *value = own_share * *value
                   + scale * batch.sums[GF_SUM_OF_VALUES + c][i];
      }
}

/* `clusters` are those that reach into the pixels' `bounds`. */
static void
gather (GfTask *task, const Gathering *gathering, Pixel *pixels, int count,
        const GfBounds *bounds, GfClusterList clusters)
{
  if (count <= GF_BATCH_SIZE)
    {
      gather_batch (gathering, pixels, count, clusters);
      return;
    }

  const GfMark mark = gf_mark (task);
  const int cuts[] = { 0, halve (pixels, count, bounds), count };
  GfPixelCluster *room
      = gf_alloc (task, clusters.count + GF_SPARE_CLUSTERS, sizeof *room);

  for (int i = 0; i < 2; i++)
    {
      const int size = cuts[i + 1] - cuts[i];
      const GfBounds half = bounds_of (pixels + cuts[i], size);
      GfClusterList reaching = { room, 0 };

      gathering->kernels->select (clusters, &half, &reaching);
      gather (task, gathering, pixels + cuts[i], size, &half, reaching);
    }
  gf_release (task, mark);
}

static void
filter_block (GfTask *task, const GfClusters *clusters, const GfImage *guide,
              const GfImage *result)
{
  const GfMark mark = gf_mark (task);
  const GfClusterSpace *space = clusters->space;
  const GfRect rect = result->rect;
  const Gathering gathering
      = { GF_PICK_KERNELS (gf_gauss_kernels),
          GF_FIRST_COLOR_AXIS + guide->channels, *result };
  Pixel *pixels = gf_alloc (task, rect.width * rect.height, sizeof *pixels);
  Pixel *pixel = pixels;

  for (int y = rect.y; y < rect.y + rect.height; y++)
    for (int x = rect.x; x < rect.x + rect.width; x++, pixel++)
      {
        *pixel = (Pixel) { { x * space->place_scale, y * space->place_scale },
                           gf_pixel (result, 0, x, y) - result->data };
        for (int c = 0; c < guide->channels; c++)
          pixel->place[GF_FIRST_COLOR_AXIS + c]
              = *gf_pixel (guide, c, x, y) * space->color_scale;
      }

  const GfBounds bounds = bounds_of (pixels, rect.width * rect.height);

  gather (task, &gathering, pixels, rect.width * rect.height, &bounds,
          gf_clusters_near (task, clusters, &bounds, rect));
  gf_release (task, mark);
}

void
gf_gather_filter (GfTask *task, const GfBilateral *filter, GfRect extent,
                  const GfImage *input, const GfImage *guide,
                  const GfImage *result)
{
  const GfRect rect = result->rect;
  const GfClusterSpace space = space_of (filter, extent, guide != input);
  const GfClusters clusters = gf_clusters_new (task, &space, input, guide);
  const int side = gf_round_up (space.cell, SMALLEST_BLOCK);

  for (int y = rect.y; y < rect.y + rect.height; y += side)
    for (int x = rect.x; x < rect.x + rect.width; x += side)
      {
        const GfImage block = gf_image_crop (
            result, gf_rect_intersect ((GfRect) { x, y, side, side }, rect));

        filter_block (task, &clusters, guide, &block);
        if (side > SMALLEST_BLOCK || x == rect.x)
          gf_checkpoint (task);
      }
}
