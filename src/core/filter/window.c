/* Window means of a stream of rows.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/filter/window.h"

#include <assert.h>
#include <math.h>
#include <string.h>

/* Where a sampled Gaussian ends. It is then as close to a whole one as four
 * boxes are. */
#define SAMPLED_SIGMAS 2.8

static GfBox
box_with_variance (double variance)
{
  const int inner = (int) ((sqrt (12 * variance + 1) - 1) / 2);
  const double outer = inner + 1;

  return (GfBox) { inner + 1, (2 * inner + 1) * (variance - inner * outer / 3)
                                  / (2 * (outer * outer - variance)) };
}

GfCascade
gf_cascade (GfWindow window, double radius, int cell)
{
  if (window == GF_WINDOW_GAUSSIAN)
    {
      const double variance = radius * radius / 3 / cell / cell;

      /* A pass with a variance below 1/3 has heavier tails than a Gaussian. */
      const int passes
          = (int) fmin (fmax (round (3 * variance), 1), GF_MAX_PASSES);

      return (GfCascade) { box_with_variance (variance / passes), passes };
    }

  const double reach = fmax ((radius + 0.5) / cell - 0.5, 0);
  const int whole = gf_max (1, (int) ceil (reach));

  return (GfCascade) { { whole, reach - (whole - 1) }, 1 };
}

GfCascade
gf_sampled_gaussian (double variance)
{
  const int radius = (int) ceil (SAMPLED_SIGMAS * sqrt (variance) - 0.5);

  return (GfCascade) { { gf_max (radius, 1), 1 }, 1, variance };
}

/* The last tap also takes the weight of those that are left out. */
static double *
new_taps (GfTask *task, GfCascade gaussian)
{
  const int radius = gaussian.box.radius;
  double *taps = gf_alloc_zeros (task, radius + 1, sizeof *taps);
  double total = 0;

  for (int d = 0; d <= 2 * radius; d++)
    {
      const double weight = exp (-0.5 * d * d / gaussian.variance);

      taps[gf_min (d, radius)] += weight;
      total += d > 0 ? 2 * weight : weight;
    }
  for (int d = 0; d <= radius; d++)
    taps[d] /= total;
  return taps;
}

GfPlanes
gf_planes_of_size (GfTask *task, int planes, int width, size_t size)
{
  const ptrdiff_t pitch = gf_padded_width (width + GF_WIDEST_VECTOR);
  void *values = gf_alloc_zeros (task, planes * pitch, size);

  return (GfPlanes) { { values }, pitch, (ptrdiff_t) size };
}

/* A box that covers everything gives the same ratios as any larger one. */
static GfCascade
limit_box (GfCascade cascade, int from, int from_length, int to, int to_length)
{
  const int span
      = gf_max (from + from_length, to + to_length) - gf_min (from, to);

  if (cascade.passes == 1 && cascade.variance == 0 && cascade.box.radius > span)
    cascade.box = (GfBox) { span, 1 };
  return cascade;
}

GfMeanStream
gf_mean_stream_with (GfTask *task, const GfBoxKernels *kernels,
                     GfCascade cascade, int planes, GfRect from, GfRect to)
{
  GfMeanStream stream = {
    .from = from,
    .to = to,
    .planes = planes,
    .across = limit_box (cascade, from.x, from.width, to.x, to.width),
    .down = limit_box (cascade, from.y, from.height, to.y, to.height),
    .next = from.y,
    .kernels = kernels,
  };
  const size_t size = kernels->size;
  const int reach = gf_cascade_reach (stream.across);
  const int width = to.width + 2 * reach;
  const int rows = 2 * stream.down.box.radius + 1;

  /* The zeros beside `from` are part of the input's planes. */
  const int indent = from.x - (to.x - reach);
  const int aligned = gf_round_up (indent, GF_WIDEST_VECTOR);

  assert (indent >= 0 && indent + from.width <= width);

  stream.input = gf_planes_of_size (task, planes + 1, width, size);
  stream.input.bytes += aligned * size;
  stream.spare = gf_planes_of_size (task, 2, width, size);
  stream.means = gf_planes_of_size (task, planes, to.width, size);

  for (int pass = 0; pass < cascade.passes; pass++)
    {
      stream.rings[pass]
          = gf_planes_of_size (task, rows * planes, to.width, size);
      stream.heads[pass] = gf_planes_of_size (task, planes, to.width, size);
    }

  if (cascade.variance > 0)
    {
      stream.taps = new_taps (task, cascade);
      stream.lines = gf_alloc (task, rows, sizeof *stream.lines);
    }
  return stream;
}

GfMeanStream
gf_mean_stream (GfTask *task, GfCascade cascade, int planes, GfRect from,
                GfRect to)
{
  return gf_mean_stream_with (task, GF_PICK_KERNELS (gf_box_kernels), cascade,
                              planes, from, to);
}

bool
gf_mean_stream_needs_input (const GfMeanStream *stream)
{
  return stream->next < stream->from.y + stream->from.height;
}

bool
gf_mean_stream_is_before (const GfMeanStream *stream, int y)
{
  return stream->next <= y + gf_cascade_reach (stream->down);
}

static void
mean_across (const GfMeanStream *stream, int plane, void *means)
{
  const GfCascade cascade = stream->across;
  const GfPlanes input = stream->input;
  const int reach = gf_cascade_reach (cascade);
  const char *line
      = gf_plane_at (input, plane, stream->to.x - reach - stream->from.x);

  /* The caller's last vector has run over the end. */
  memset (gf_plane_at (input, plane, stream->from.width), 0,
          GF_WIDEST_VECTOR * input.size);

  if (stream->taps)
    {
      for (int i = 0; i <= 2 * reach; i++)
        stream->lines[i] = line + i * input.size;
      stream->kernels->convolve (stream->taps, reach, stream->lines, means,
                                 stream->to.width);
      return;
    }

  for (int left = cascade.passes - 1; left >= 0; left--)
    {
      void *result = left > 0 ? gf_plane_at (stream->spare, 1, 0) : means;

      stream->kernels->box_across (
          cascade.box, line, stream->spare.bytes, result,
          stream->to.width + 2 * left * cascade.box.radius);
      line = result;
    }
}

/* Where row y is among any `count` in a row. It is the same for all streams
 * through a picture, and so are their rounding errors. */
static int
place_of (int y, int count)
{
  return gf_floor_mod (y, count);
}

static void *
ring_row (const GfMeanStream *stream, int y)
{
  const int rows = 2 * stream->down.box.radius + 1;

  return gf_plane_at (stream->rings[0], place_of (y, rows) * stream->planes, 0);
}

static void
mean_down (const GfMeanStream *stream)
{
  const GfBox box = stream->down.box;
  const GfPlanes means = stream->means;
  const ptrdiff_t count = stream->planes * means.pitch;

  if (stream->taps)
    {
      for (int i = 0; i <= 2 * box.radius; i++)
        stream->lines[i] = ring_row (stream, stream->next - i);
      if (stream->next - box.radius >= stream->to.y)
        stream->kernels->convolve (stream->taps, box.radius, stream->lines,
                                   means.bytes, count);
      return;
    }

  for (int pass = 0; pass < stream->down.passes; pass++)
    stream->kernels->box_down (box, place_of (stream->next, 2 * box.radius),
                               stream->rings[pass].bytes,
                               stream->heads[pass].bytes, means.bytes, count);
}

void
gf_mean_stream_push (GfMeanStream *stream)
{
  GfPlanes row = stream->means;

  if (stream->taps)
    row.bytes = ring_row (stream, stream->next);

  if (gf_mean_stream_needs_input (stream))
    for (int k = 0; k < stream->planes; k++)
      mean_across (stream, k, gf_plane_at (row, k, 0));
  else
    memset (row.bytes, 0, stream->planes * row.pitch * row.size);

  mean_down (stream);
  stream->next++;
}
