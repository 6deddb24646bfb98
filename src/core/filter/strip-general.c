/* The filter on one strip, for any window, subsampling and pixels.
 *
 * Moments are pooled over cells, a and b are found for each cell, and their
 * means are enlarged again. Pooling the moments, and not the pixels as He and
 * Sun do, keeps the variance that lies within a cell, so that fine texture is
 * treated as the exact filter treats it.
 *
 * Each stage pulls rows from the one before as it needs them.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/filter/strip.h"

#include <assert.h>
#include <string.h>

#include "core/filter/kernels/enlarge.h"
#include "core/filter/kernels/general.h"

typedef struct
{
  const GfStrip *strip;
  const GfGeneralKernels *kernels;
  GfCellAxis across, down;
  GfRowReader reader;
  bool has_met_unsuited_pixel;
  GfRow *rows;      /* of one row of cells */
  GfPlanes columns; /* their moments, before pooling */

  GfPlanes weights; /* a ring: the cells' own weights, until they are fitted */
  int weight_rows;

  GfMeanStream moments[3], coefficients[3];

  /* The mean coefficients: the latest row for the cells, and the latest two for
   * the area's columns, by parity. */
  GfPlanes cell_means, means[2];
  GfWidening widening;
  int planes; /* for each model */
  int next_mean;
} Stream;

static GfRect
cells_of (const Stream *stream, GfRect pixels)
{
  pixels.x -= stream->across.origin;
  pixels.y -= stream->down.origin;
  return gf_rect_shrink (pixels, stream->across.side);
}

static GfRect
pixels_of (const Stream *stream, GfRect cells)
{
  const GfRect rect = gf_rect_enlarge (cells, stream->across.side);

  return (GfRect) { rect.x + stream->across.origin,
                    rect.y + stream->down.origin,
                    rect.width + stream->across.straddles,
                    rect.height + stream->down.straddles };
}

static GfWidening
new_widening (GfTask *task, GfCellAxis axis, GfRect cells, GfRect area)
{
  const int count = gf_round_up (area.width, GF_WIDEST_VECTOR);
  const GfWidening widening
      = { gf_alloc (task, count, sizeof (int32_t)),
          gf_alloc (task, count, sizeof (float)), area.width };

  for (int x = 0; x < count; x++)
    widening.cells[x] = gf_cell_locate (axis, area.x + x, cells.x, cells.width,
                                        &widening.fractions[x]);
  return widening;
}

static Stream
new_stream (GfTask *task, const GfStrip *strip, int side)
{
  const bool in_floats = strip->arithmetic == GF_IN_FLOATS;
  const GfBoxKernels *boxes = in_floats ? GF_PICK_KERNELS (gf_float_box_kernels)
                                        : GF_PICK_KERNELS (gf_box_kernels);
  const GfCellWindows windows = gf_cell_windows (strip->filter, side);
  const GfRect all = strip->input->extent;
  const GfRect area = strip->area;
  Stream stream = {
    .strip = strip,
    .kernels = in_floats ? GF_PICK_KERNELS (gf_general_float_kernels)
                         : GF_PICK_KERNELS (gf_general_kernels),
    .across = gf_cell_axis (strip->filter, side, all.x, all.width),
    .down = gf_cell_axis (strip->filter, side, all.y, all.height),
    .rows = gf_alloc (task, side + 1, sizeof (GfRow)),
    .planes = gf_coefficient_count (strip->shape) - 1,
  };
  const GfRect extent = cells_of (&stream, all);
  const GfRect applied
      = gf_rect_grow (cells_of (&stream, area), side > 1, extent);
  const GfRect fitted = gf_rect_grow (
      applied, gf_cascade_reach (windows.of_coefficients), extent);
  const GfRect pooled = gf_rect_grow (fitted, windows.reach, extent);
  const GfRect pixels = pixels_of (&stream, pooled);
  const int moments = gf_moment_count (strip->shape);
  const int planes = stream.planes * strip->models;

  for (int m = 0; m < strip->models; m++)
    {
      stream.moments[m] = gf_mean_stream_with (task, boxes, windows.of_moments,
                                               moments, pooled, fitted);
      stream.coefficients[m]
          = gf_mean_stream_with (task, boxes, windows.of_coefficients,
                                 stream.planes + 1, fitted, applied);
    }

  stream.reader = gf_row_reader (task, strip->input, strip->guide, pixels,
                                 gf_rect_intersect (pixels, all),
                                 (2 * windows.reach + 3) * side);
  stream.columns = gf_planes_of_size (
      task, moments, pixels.width + GF_WIDEST_VECTOR * side, boxes->size);
  stream.weight_rows = gf_min (windows.reach + 1, pooled.height);
  stream.weights
      = gf_planes_of_size (task, stream.weight_rows, fitted.width, boxes->size);

  stream.cell_means
      = gf_planes_of_size (task, planes, applied.width, sizeof (float));
  for (int i = 0; i < 2; i++)
    stream.means[i]
        = gf_planes_of_size (task, planes, area.width, sizeof (float));
  stream.widening = new_widening (task, stream.across, applied, area);
  stream.next_mean = applied.y;
  return stream;
}

static void *
weights_of (const Stream *stream, int y)
{
  const int slot = (y - stream->moments[0].from.y) % stream->weight_rows;

  return gf_plane_at (stream->weights, slot, 0);
}

static void
pool_moments (GfTask *task, Stream *stream)
{
  const GfStrip *strip = stream->strip;
  const GfMeanStream *first = &stream->moments[0];
  const GfCellAxis down = stream->down;
  const GfCellRows rows
      = { stream->rows, down, pixels_of (stream, first->from).width,
          strip->models };

  for (int i = 0; i < down.side + down.straddles; i++)
    stream->rows[i] = gf_row_reader_get (
        task, &stream->reader, down.origin + first->next * down.side + i);

  for (int m = 0; m < strip->models; m++)
    {
      const GfPlanes cells = stream->moments[m].input;

      if (!stream->kernels->sum_rows (strip->shape, m, &rows,
                                      down.side > 1 ? stream->columns : cells))
        stream->has_met_unsuited_pixel = true;
      for (int k = 0; down.side > 1 && k < first->planes; k++)
        stream->kernels->pool (gf_plane_at (stream->columns, k, 0),
                               stream->across, gf_plane_at (cells, k, 0),
                               first->from.width);
    }

  memcpy (weights_of (stream, first->next),
          gf_plane_at (first->input, first->planes - 1,
                       first->to.x - first->from.x),
          first->to.width * first->input.size);
}

static void
fit_row (GfTask *task, Stream *stream, int y)
{
  const GfStrip *strip = stream->strip;

  while (gf_mean_stream_is_before (&stream->moments[0], y))
    {
      if (gf_mean_stream_needs_input (&stream->moments[0]))
        pool_moments (task, stream);
      for (int m = 0; m < strip->models; m++)
        gf_mean_stream_push (&stream->moments[m]);
    }

  for (int m = 0; m < strip->models; m++)
    stream->kernels->fit (strip->shape, strip->regularizer,
                          stream->moments[m].means, weights_of (stream, y),
                          stream->moments[m].to.width,
                          stream->coefficients[m].input);
}

static void
find_next_means (GfTask *task, Stream *stream)
{
  const GfMeanStream *first = &stream->coefficients[0];
  const int y = stream->next_mean++;
  const bool has_cells = stream->across.side > 1;
  const GfPlanes wide = stream->means[y & 1];
  const GfPlanes means = has_cells ? stream->cell_means : wide;

  while (gf_mean_stream_is_before (first, y))
    {
      if (gf_mean_stream_needs_input (first))
        fit_row (task, stream, first->next);
      for (int m = 0; m < stream->strip->models; m++)
        gf_mean_stream_push (&stream->coefficients[m]);

      /* Many rows may pass before the first is written. */
      if (y == first->to.y)
        gf_checkpoint (task);
    }

  for (int m = 0; m < stream->strip->models; m++)
    stream->kernels->normalize (
        stream->coefficients[m].means, stream->planes, first->to.width,
        gf_plane_at (means, m * stream->planes, 0), means.pitch);

  if (has_cells)
    GF_PICK_KERNELS (gf_enlarge_kernels)
        ->widen (&stream->widening, stream->planes * stream->strip->models,
                 gf_plane_at (means, 0, 0), means.pitch,
                 gf_plane_at (wide, 0, 0), wide.pitch);
}

/* The first model's mean coefficients around pixel row y. */
static GfModelRows
means_at (GfTask *task, Stream *stream, int y)
{
  const GfStrip *strip = stream->strip;
  const GfRect cells = stream->coefficients[0].to;
  float share = 0;
  const int row
      = cells.y
        + gf_cell_locate (stream->down, y, cells.y, cells.height, &share);

  while (stream->next_mean <= row + (share > 0))
    find_next_means (task, stream);

  return (GfModelRows) {
    .upper = gf_plane_at (stream->means[row & 1], 0, 0),
    .lower = gf_plane_at (stream->means[~row & 1], 0, 0),
    .pitch = stream->means[0].pitch,
    .share = share,
    .count = strip->area.width,
    .is_plain = strip->arithmetic == GF_IN_FLOATS && !strip->input->has_alpha,
  };
}

static int
write_pixels (GfTask *task, Stream *stream)
{
  const GfEnlargeKernels *kernels = GF_PICK_KERNELS (gf_enlarge_kernels);
  const GfStrip *strip = stream->strip;
  const GfRect area = strip->area;
  const int first = area.x - stream->reader.rect.x + stream->reader.indent;
  GfRowWriter writer = gf_row_writer (
      task, strip->sink, area, strip->input->channels, strip->input->has_alpha);
  int y = area.y;

  for (; y < area.y + area.height; y++)
    {
      GfModelRows models = means_at (task, stream, y);
      GfRow row = gf_row_reader_get (task, &stream->reader, y);

      if (stream->has_met_unsuited_pixel)
        break;

      row = (GfRow) { row.guide + first, row.input + first, row.alpha + first,
                      row.pitch };
      for (int m = 0; m < strip->models; m++)
        {
          kernels->apply (strip->shape, &models, gf_row_channel (row, m),
                          gf_row_writer_next (&writer, m),
                          writer.block.plane_stride);
          models.upper += stream->planes * models.pitch;
          models.lower += stream->planes * models.pitch;
        }
      gf_row_writer_commit (task, &writer, row.alpha);
    }
  gf_row_writer_flush (task, &writer);
  return y - area.y;
}

static int
write_coefficients (GfTask *task, Stream *stream)
{
  const GfRect area = stream->strip->area;

  assert (stream->strip->arithmetic == GF_IN_DOUBLES);

  for (int y = area.y; y < area.y + area.height; y++)
    {
      const GfModelRows models = means_at (task, stream, y);
      const GfImage row = { .rect = { area.x, y, area.width, 1 },
                            .channels = stream->planes * stream->strip->models,
                            .data = (float *) models.upper,
                            .plane_stride = models.pitch };

      gf_write (task, stream->strip->sink, &row);
    }
  return area.height;
}

int
gf_strip_general_sums (GfTask *task, const GfStrip *strip)
{
  assert (strip->shape.weighted);

  const GfMark mark = gf_mark (task);
  Stream stream = new_stream (
      task, strip,
      strip->wants_coefficients ? 1 : gf_cell_size (strip->filter));
  const int written = strip->wants_coefficients
                          ? write_coefficients (task, &stream)
                          : write_pixels (task, &stream);

  gf_release (task, mark);
  return written;
}
