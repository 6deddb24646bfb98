/* Sums of Gaussians, with a pixel in each lane.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/bilateral/kernels/gauss.h"

#include "core/bilateral/kernels/bell.h"

enum
{
  WAYS = 2, /* vectors that are weighed together */
  FLOATS_A_CLUSTER = sizeof (GfPixelCluster) / sizeof (float),
};

/* What is left of the cutoff after d², for a step along each axis. */
GF_INLINE vf
room_after (const vf *steps, const int axes, vf place_sharpness,
            vf color_sharpness, vf cutoff)
{
  const vf *color = steps + GF_FIRST_COLOR_AXIS;
  const vf in_place = steps[0] * steps[0] + steps[1] * steps[1];
  vf in_color = color[0] * color[0];

  GF_EACH (c, axes - GF_FIRST_COLOR_AXIS - 1)
    in_color += color[c + 1] * color[c + 1];
  return cutoff - place_sharpness * in_place - color_sharpness * in_color;
}

/* Here each lane has a cluster. */
static void
select_clusters (GfClusterList clusters, const GfBounds *bounds,
                 GfClusterList *kept)
{
  const GfBounds box = *bounds;
  GfPixelCluster *next = kept->items + kept->count;

  for (int i = 0; i < clusters.count; i += VF_LANES)
    {
      const GfPixelCluster *items = clusters.items + i;
      vf fields[8]; /* the center, the two sharpnesses and the cutoff */
      vf steps[GF_MAX_AXES];

      GF_EACH (k, 8)
        fields[k] = vf_load_quads ((const float *) &items[k % 4] + k / 4 * 4,
                                   4 * FLOATS_A_CLUSTER);
      vf_transpose_quads (fields);
      vf_transpose_quads (fields + 4);

      GF_EACH (a, GF_MAX_AXES)
        steps[a] = fields[a]
                   - vf_min (vf_max (fields[a], vf_splat (box.low[a])),
                             vf_splat (box.high[a]));

      const vi reaches
          = room_after (steps, GF_MAX_AXES, fields[5], fields[6], fields[7])
            > 0;

      GF_EACH (lane, VF_LANES)
        {
          *next = items[lane];
          next += reaches[lane] & (i + lane < clusters.count);
        }
    }
  kept->count = (int) (next - kept->items);
}

/* The cluster's weights for WAYS vectors of pixels from x on. */
GF_INLINE void
weigh (const GfPixelCluster *cluster, const int axes, const GfPixelBatch *batch,
       int x, vf *weights)
{
  vf room[WAYS];

  GF_EACH (k, WAYS)
    {
      vf steps[GF_MAX_AXES];

      GF_EACH (a, axes)
        steps[a] = cluster->center[a]
                   - vf_load (batch->places[a] + x + k * VF_LANES);
      room[k] = room_after (steps, axes, vf_splat (cluster->place_sharpness),
                            vf_splat (cluster->color_sharpness),
                            vf_splat (cluster->cutoff));
    }
  weigh_room (WAYS, room, weights);
}

GF_INLINE void
gather_fixed (GfClusterList clusters, const int axes, const int channels,
              GfPixelBatch *batch)
{
  for (int x = 0; x < batch->count; x += WAYS * VF_LANES)
    {
      vf sums[GF_MAX_SUMS][WAYS] = { 0 };

      for (int i = 0; i < clusters.count; i++)
        {
          vf weights[WAYS];

          weigh (&clusters.items[i], axes, batch, x, weights);
          GF_EACH (c, GF_SUM_OF_VALUES + channels)
            GF_EACH (k, WAYS)
              sums[c][k] += weights[k] * clusters.items[i].sums[c];
        }

      GF_EACH (c, GF_SUM_OF_VALUES + channels)
        GF_EACH (k, WAYS)
          vf_store (batch->sums[c] + x + k * VF_LANES, sums[c][k]);
    }
}

static void
gather (GfClusterList clusters, int axes, int channels, GfPixelBatch *batch)
{
  if (axes == GF_MAX_AXES && channels == 3)
    gather_fixed (clusters, GF_MAX_AXES, 3, batch);
  else if (axes == GF_MAX_AXES)
    gather_fixed (clusters, GF_MAX_AXES, 1, batch);
  else if (channels == 3)
    gather_fixed (clusters, GF_FIRST_COLOR_AXIS + 1, 3, batch);
  else
    gather_fixed (clusters, GF_FIRST_COLOR_AXIS + 1, 1, batch);
}

const GfGaussKernels GF_KERNELS (gf_gauss_kernels) = {
  .select = select_clusters,
  .gather = gather,
};
