/* The filter on one strip, by running sums.
 *
 * Three rows move down together, a radius apart: the lowest enters the sums of
 * the moments, the middle one gets its a and b, and the top one its result.
 * Only the rows between them are kept.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/strip.h"

#include "core/kernels/pixels.h"
#include "core/kernels/running.h"

enum
{
  PADDING = 16 /* at least the widest vector */
};

typedef struct
{
  const GfStrip *strip;
  const GfRunningKernels *kernels;
  int radius_y;
  GfRect fitted; /* the windows that the area needs */
  GfRowReader reader;
  GfRowWriter writer;
  GfWindowRow fit_windows, apply_windows;
  GfColumns moments[3], coefficients[3];

  /* The rows of coefficients that have yet to leave the second mean. After
   * them come a row of zeros, and one for coefficients that never leave. */
  float *ring;
  int ring_rows;
  ptrdiff_t ring_pitch, ring_stride;
} Stream;

/* 1 / the length of a window that is clipped to `start` and `length`, or 0 if
 * its center lies outside. */
static double
inverse_length (int center, int radius, int start, int length)
{
  const int last = start + length - 1;

  if (center > last)
    return 0;
  return 1.0
         / (gf_min (center + radius, last) - gf_max (center - radius, start)
            + 1);
}

static GfWindowRow
new_windows (GfTask *task, int radius, GfRect centers, GfRect columns,
             GfRect extent)
{
  double *inverse
      = gf_alloc_zeros (task, centers.width + PADDING, sizeof (double));

  for (int x = 0; x < centers.width; x++)
    inverse[x] = inverse_length (centers.x + x, radius, extent.x, extent.width);

  return (GfWindowRow) { radius, centers.x - columns.x, centers.width, inverse,
                         0 };
}

static GfColumns
new_columns (GfTask *task, int planes, int width, int radius)
{
  /* Neighboring planes share the zeros between them. */
  const int zeros = gf_round_up (radius + 1, PADDING) + PADDING;
  const ptrdiff_t pitch = gf_round_up (width + zeros, PADDING) + PADDING / 2;
  double *sums = gf_alloc_zeros (task, planes * pitch + zeros, sizeof (double));

  return (GfColumns) { sums + zeros, pitch };
}

static Stream
new_stream (GfTask *task, const GfStrip *strip)
{
  const GfRect extent = strip->input->extent;
  const GfRect area = strip->area;
  const int radius = strip->filter->radius;
  const int radius_x = gf_min (radius, extent.width);
  const int radius_y = gf_min (radius, extent.height);
  const GfRect fitted = gf_rect_grow (area, radius, extent);
  const GfRect read = gf_rect_grow (fitted, radius, extent);
  const int planes = gf_coefficient_count (strip->shape);
  Stream stream = {
    .strip = strip,
    .kernels = GF_PICK_KERNELS (gf_running_kernels),
    .radius_y = radius_y,
    .fitted = fitted,
    .ring_rows = gf_clamp (area.y + area.height - radius_y - 1 - fitted.y, 0,
                           2 * radius_y + 1),
    .ring_pitch = gf_padded_width (fitted.width),
  };

  stream.ring_stride = stream.ring_pitch * planes * strip->models;
  stream.ring = gf_alloc (task, stream.ring_rows + 2,
                          stream.ring_stride * sizeof (float));
  for (ptrdiff_t i = 0; i < stream.ring_stride; i++)
    stream.ring[stream.ring_rows * stream.ring_stride + i] = 0;

  stream.reader = gf_row_reader (task, strip->input, strip->guide, read,
                                 2 * radius_y + 2);
  stream.writer = gf_row_writer (
      task, strip->sink, area, strip->input->channels, strip->input->has_alpha);
  stream.fit_windows = new_windows (task, radius_x, fitted, read, extent);
  stream.apply_windows = new_windows (task, radius_x, area, fitted, extent);

  for (int m = 0; m < strip->models; m++)
    {
      stream.moments[m] = new_columns (task, gf_moment_count (strip->shape),
                                       read.width, radius_x);
      stream.coefficients[m]
          = new_columns (task, planes, fitted.width, radius_x);
    }
  return stream;
}

static bool
suits_running_sums (const Stream *stream, GfRow row)
{
  const GfPixelKernels *kernels = GF_PICK_KERNELS (gf_pixel_kernels);
  const GfStrip *strip = stream->strip;

  /* The planes lie side by side, with zeros between them. */
  const int values = (int) (stream->reader.planes * row.pitch);

  return kernels->magnitude (row.guide, values) <= GF_TAME_LIMIT
         && (!strip->input->has_alpha
             || kernels->is_within (row.alpha, strip->shape.weighted ? 0 : 1, 1,
                                    stream->reader.rect.width));
}

/* Returns false, and changes no sum, if the row does not suit running sums. */
static bool
enter_row (GfTask *task, Stream *stream, int y)
{
  const GfRect read = stream->reader.rect;
  const GfRow entering = gf_row_reader_get (task, &stream->reader, y);
  const GfRow leaving
      = gf_row_reader_get (task, &stream->reader, y - 2 * stream->radius_y - 1);

  if (y < read.y + read.height && !suits_running_sums (stream, entering))
    return false;

  for (int m = 0; m < stream->strip->models; m++)
    stream->kernels->slide (stream->strip->shape, gf_row_channel (entering, m),
                            gf_row_channel (leaving, m), read.width,
                            stream->moments[m]);
  return true;
}

static void
fit_row (GfTask *task, Stream *stream, int y)
{
  const GfStrip *strip = stream->strip;
  const GfRect extent = strip->input->extent;
  const int height = 2 * stream->radius_y + 1;
  const int index = y - stream->fitted.y;
  const int slot = gf_min (index % height, stream->ring_rows + 1);
  const int zeros = stream->ring_rows;
  const GfRow center = gf_row_reader_get (task, &stream->reader, y);
  GfCoefficientRows rows = {
    .entering
    = stream->ring + (slot == zeros ? zeros + 1 : slot) * stream->ring_stride,
    .leaving
    = stream->ring + (index < height ? zeros : slot) * stream->ring_stride,
    .pitch = stream->ring_pitch,
  };

  stream->fit_windows.inverse_height
      = inverse_length (y, stream->radius_y, extent.y, extent.height);

  for (int m = 0; m < strip->models; m++)
    {
      stream->kernels->fit (strip->shape, strip->regularizer,
                            stream->moments[m], &stream->fit_windows,
                            center.alpha + stream->fit_windows.first, &rows,
                            stream->coefficients[m]);
      rows.entering += stream->ring_stride / strip->models;
      rows.leaving += stream->ring_stride / strip->models;
    }
}

static void
write_row (GfTask *task, Stream *stream, int y)
{
  const GfStrip *strip = stream->strip;
  const GfRect extent = strip->input->extent;
  const GfRow row = gf_row_reader_get (task, &stream->reader, y);
  const int first = strip->area.x - stream->reader.rect.x;

  stream->apply_windows.inverse_height
      = inverse_length (y, stream->radius_y, extent.y, extent.height);

  for (int m = 0; m < strip->models; m++)
    stream->kernels->apply (strip->shape, stream->coefficients[m],
                            &stream->apply_windows, gf_row_channel (row, m),
                            first, gf_row_writer_next (&stream->writer, m),
                            stream->writer.block.plane_stride);
  gf_row_writer_commit (task, &stream->writer, row.alpha + first);
}

int
gf_strip_run_sums (GfTask *task, const GfStrip *strip)
{
  const GfMark mark = gf_mark (task);
  Stream stream = new_stream (task, strip);
  const int radius = stream.radius_y;
  int written = 0;

  for (int y = stream.reader.rect.y;
       written < strip->area.height && enter_row (task, &stream, y); y++)
    {
      if (y - radius >= stream.fitted.y)
        fit_row (task, &stream, y - radius);
      if (y - 2 * radius >= strip->area.y)
        write_row (task, &stream, strip->area.y + written++);
    }

  gf_row_writer_flush (task, &stream.writer);
  gf_release (task, mark);
  return written;
}
