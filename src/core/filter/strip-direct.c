/* The filter on one strip, by adding up each small window directly.
 *
 * Three pairs of rows move down together, a radius apart: the lowest is read,
 * the middle one gets its a and b, and the top one its result. That one starts
 * on an even row of the picture, so every strip rounds its sums alike.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/filter/strip.h"

#include <assert.h>
#include <string.h>

#include "core/filter/kernels/direct.h"
#include "core/kernels/pixels.h"

typedef struct
{
  const GfStrip *strip;
  const GfDirectKernels *kernels;
  int radius;
  int rows;      /* that a pair of windows covers */
  GfRect fitted; /* the windows that the area needs */
  GfRowReader reader;
  GfDirectWindows fitting, applying;

  /* The latest rows of coefficients, and after them one of zeros. Each starts a
   * radius before the area, and is 0 beyond the picture. */
  float *ring;

  GfImage results; /* the rows that the sink takes next */
} Stream;

/* For the windows on the columns of `centers`. */
static GfDirectWindows
new_windows (GfTask *task, const GfStrip *strip, GfRect centers, int pitch)
{
  const GfRect extent = strip->input->extent;
  const int radius = strip->filter->radius;
  float *widths = gf_alloc (task, pitch, sizeof (float));
  float *inverses = gf_alloc (task, pitch, sizeof (float));

  for (int x = 0; x < pitch; x++)
    {
      widths[x] = (float) gf_max (
          1, gf_clipped_length (centers.x + x, radius, extent.x, extent.width));
      inverses[x] = 1 / widths[x];
    }
  return (GfDirectWindows) { .shape = strip->shape,
                             .regularizer = strip->regularizer,
                             .radius = radius,
                             .count = centers.width,
                             .widths = widths,
                             .inverse_widths = inverses,
                             .pitch = pitch };
}

static void
move_windows (const Stream *stream, GfDirectWindows *windows, int y)
{
  const GfRect extent = stream->strip->input->extent;

  for (int i = 0; i < 2; i++)
    windows->heights[i] = (float) gf_max (
        1, gf_clipped_length (y + i, stream->radius, extent.y, extent.height));
}

static Stream
new_stream (GfTask *task, const GfStrip *strip)
{
  const GfSource *input = strip->input;
  const GfRect area = strip->area;
  const int radius = strip->filter->radius;
  const int rows = 2 * radius + 2;
  const GfRect fitted = gf_rect_grow (area, radius, input->extent);
  const GfRect span = { fitted.x - radius, 0,
                        area.width + 4 * radius + GF_DIRECT_OVERHANG, 0 };
  const int pitch = gf_padded_width (span.width);
  const size_t planes
      = (size_t) strip->models * gf_coefficient_count (strip->shape);
  const int batch = gf_round_up (strip->sink->batch_rows, 2);

  return (Stream) {
    .strip = strip,
    .kernels = GF_PICK_KERNELS (gf_direct_kernels),
    .radius = radius,
    .rows = rows,
    .fitted = fitted,
    .reader
    = gf_row_reader (task, input, strip->guide, span,
                     gf_rect_grow (fitted, radius, input->extent), rows),
    .fitting = new_windows (task, strip, fitted, pitch),
    .applying = new_windows (task, strip, area, pitch),
    .ring = gf_alloc_zeros (task, (rows + 1) * planes, pitch * sizeof (float)),
    .results
    = gf_image_new (task,
                    (GfRect) { area.x, gf_floor_div (area.y, batch) * batch,
                               area.width, batch },
                    input->channels, input->has_alpha),
  };
}

static float *
coefficients_in (const Stream *stream, int slot, int model)
{
  const GfStrip *strip = stream->strip;

  return stream->ring
         + (slot * strip->models + model) * gf_coefficient_count (strip->shape)
               * stream->fitting.pitch;
}

static int
slot_of (const Stream *stream, int y)
{
  return y - gf_floor_div (y, stream->rows) * stream->rows;
}

/* Reads row y, and returns whether its pixels are opaque and from 0 to 1. */
static bool
read_row (GfTask *task, Stream *stream, int y)
{
  const GfPixelKernels *kernels = GF_PICK_KERNELS (gf_pixel_kernels);
  GfRowReader *reader = &stream->reader;
  const GfRect rect = reader->rect;

  if (y < rect.y || y >= rect.y + rect.height)
    return true;

  const GfRow row = gf_row_reader_get (task, reader, y);

  return kernels->is_within (row.guide, 0, 1,
                             (int) (reader->planes * row.pitch))
         && (!reader->input->has_alpha
             || kernels->is_within (row.alpha + reader->indent, 1, 1,
                                    rect.width));
}

/* While the pair at row y is fitted: the rows that are read next, and those
 * that are written. */
static void
look_ahead (const Stream *stream, int y, GfLookahead *ahead)
{
  const GfStrip *strip = stream->strip;
  const GfRect read = stream->reader.rect;
  const GfRect next = { read.x, y + stream->radius + 2, read.width, 2 };
  const GfRect written
      = { strip->area.x, y - stream->radius, strip->area.width, 2 };

  gf_lookahead_add (ahead, &strip->sink->storage, written);
  if (strip->guide)
    gf_lookahead_add (ahead, &strip->guide->storage, next);
  gf_lookahead_add (ahead, &strip->input->storage, next);
}

static void
fit_pair (GfTask *task, Stream *stream, int y)
{
  const GfStrip *strip = stream->strip;
  const int indent = stream->fitted.x - (strip->area.x - stream->radius);
  GfLookahead ahead = { 0 };

  look_ahead (stream, y, &ahead);
  move_windows (stream, &stream->fitting, y);
  for (int m = 0; m < strip->models; m++)
    {
      GfRow pixels[GF_MOST_DIRECT_ROWS];
      float *pair[2];

      for (int i = 0; i < stream->rows; i++)
        pixels[i] = gf_row_channel (
            gf_row_reader_get (task, &stream->reader, y - stream->radius + i),
            m);
      for (int i = 0; i < 2; i++)
        pair[i] = coefficients_in (stream, slot_of (stream, y + i), m) + indent;
      stream->kernels->fit (&stream->fitting, pixels, pair, &ahead);

      /* The last vector has run on into windows that do not exist. */
      for (int k = 0; k < 2 * gf_coefficient_count (strip->shape); k++)
        memset (pair[k % 2] + k / 2 * stream->fitting.pitch
                    + stream->fitted.width,
                0, GF_LARGEST_DIRECT_RADIUS * sizeof (float));
    }
}

static void
apply_pair (GfTask *task, Stream *stream, int y)
{
  const GfStrip *strip = stream->strip;
  const GfRect fitted = stream->fitted;
  const GfImage results = gf_image_crop (
      &stream->results, (GfRect) { strip->area.x, y, strip->area.width, 2 });

  move_windows (stream, &stream->applying, y);
  for (int m = 0; m < strip->models; m++)
    {
      const GfImage output
          = gf_image_channels (&results, m, strip->shape.inputs);
      const float *coefficients[GF_MOST_DIRECT_ROWS];
      GfRow centers[2];

      for (int i = 0, row = y - stream->radius; i < stream->rows; i++, row++)
        coefficients[i]
            = coefficients_in (stream,
                               row >= fitted.y && row < fitted.y + fitted.height
                                   ? slot_of (stream, row)
                                   : stream->rows,
                               m);
      for (int i = 0; i < 2; i++)
        {
          centers[i] = gf_row_channel (
              gf_row_reader_get (task, &stream->reader, y + i), m);
          centers[i].guide += strip->area.x - (fitted.x - stream->radius);
        }
      stream->kernels->apply (&stream->applying, coefficients, centers,
                              &output);
    }
}

/* Writes the results above row `end`, and returns how many rows those were. */
static int
flush (GfTask *task, Stream *stream, int end)
{
  GfRect *rect = &stream->results.rect;
  const GfRect ready = gf_rect_intersect (
      stream->strip->area,
      (GfRect) { rect->x, rect->y, rect->width, end - rect->y });

  if (gf_rect_is_empty (ready))
    return 0;

  const GfImage block = gf_image_crop (&stream->results, ready);

  gf_image_fill_alpha (&block, 1);
  gf_write (task, stream->strip->sink, &block);
  rect->y = end;
  return ready.height;
}

int
gf_strip_direct_sums (GfTask *task, const GfStrip *strip)
{
  assert (strip->filter->radius <= GF_LARGEST_DIRECT_RADIUS);

  const GfMark mark = gf_mark (task);
  Stream stream = new_stream (task, strip);
  const GfRect *batch = &stream.results.rect;
  const int radius = stream.radius;
  const int first = 2 * gf_floor_div (strip->area.y, 2);
  int y = first - 4 * radius;
  int written = 0;

  for (; y < strip->area.y + strip->area.height; y += 2)
    {
      if (!read_row (task, &stream, y + 2 * radius)
          || !read_row (task, &stream, y + 2 * radius + 1))
        break;
      if (y >= first - 2 * radius)
        fit_pair (task, &stream, y + radius);
      if (y >= first)
        apply_pair (task, &stream, y);
      if (y + 2 == batch->y + batch->height)
        written += flush (task, &stream, y + 2);
    }

  written += flush (task, &stream, y);
  gf_release (task, mark);
  return written;
}
