/* The filter on one strip, by running sums.
 *
 * Three rows move down together, a radius apart: the lowest enters the sums of
 * the moments, the middle one gets its a and b, and the top one its result.
 * Only the rows between them are kept.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/filter/strip.h"

#include <assert.h>
#include <math.h>
#include <string.h>

#include "core/filter/cells.h"
#include "core/filter/fixed-point.h"
#include "core/filter/kernels/running.h"
#include "core/filter/lane-rows.h"
#include "core/kernels/pixels.h"

/* The scales of one of the two means: see GfColumns. */
typedef struct
{
  double *of_widths; /* the part that is the same in every row */
  int height;        /* of the windows that the scales are now for */
  bool in_floats;
  void *values, *counts;
} Scales;

typedef struct
{
  const GfStrip *strip;
  const GfRunningKernels *kernels;
  int radius_y;
  GfRect fitted; /* the windows that the area needs */
  GfLaneRows rows;
  GfRowWriter writer;
  GfSums sums[3];
  Scales fit_scales, apply_scales;
  float *output, *alpha;

  /* The rows of coefficients that have yet to leave the second mean. After
   * them come a row of zeros, and one for coefficients that never leave. */
  char *ring;
  int ring_rows;
  size_t model_bytes; /* of one model in one row */
} Stream;

/* For the windows on the columns of `centers`, whose sums count `unit`s. */
static Scales
new_scales (GfTask *task, const Stream *stream, GfRect centers, double unit,
            bool in_floats)
{
  const GfLaneRows *rows = &stream->rows;
  const GfRect extent = stream->strip->input->extent;
  const int width = gf_lane_rows_width (rows);
  const Scales scales = { gf_alloc_zeros (task, width, sizeof (double)), -1,
                          in_floats, gf_alloc (task, width, sizeof (double)),
                          gf_alloc (task, width, sizeof (double)) };

  for (int x = centers.x; x < centers.x + centers.width; x++)
    {
      const int lane = (x - rows->x) / rows->steps;
      const int step = (x - rows->x) % rows->steps;

      scales.of_widths[step * rows->kernels->lanes + lane]
          = stream->strip->shape.weighted
                ? 1
                : unit
                      / gf_clipped_length (x, stream->strip->filter->radius,
                                           extent.x, extent.width);
    }
  return scales;
}

/* Only near the top and the bottom does a row need new scales. */
static void
move_scales (const Stream *stream, Scales *scales, int y)
{
  const GfStrip *strip = stream->strip;
  const GfRect extent = strip->input->extent;
  const int clipped
      = gf_clipped_length (y, stream->radius_y, extent.y, extent.height);
  const int height = strip->shape.weighted ? clipped > 0 : clipped;
  const double inverse = height > 0 ? 1.0 / height : 0;
  const int width = gf_lane_rows_width (&stream->rows);

  if (height == scales->height)
    return;

  scales->height = height;

  /* An unwanted window weighs so much that its ε outweighs any sums. */
  if (scales->in_floats)
    for (int x = 0; x < width; x++)
      {
        const float scale = (float) (scales->of_widths[x] * inverse);

        ((float *) scales->values)[x] = scale;
        ((float *) scales->counts)[x] = 1 / (scale + 0x1p-80F);
      }
  else
    for (int x = 0; x < width; x++)
      {
        const double scale = scales->of_widths[x] * inverse;

        ((double *) scales->values)[x] = scale;
        ((double *) scales->counts)[x] = 1 / (scale + 0x1p-200);
      }
}

static void *
new_columns (GfTask *task, const Stream *stream, int planes, int shift)
{
  const size_t size = stream->strip->arithmetic == GF_IN_DOUBLES
                          ? sizeof (double)
                          : sizeof (uint32_t);
  const GfLaneRows *rows = &stream->rows;
  const int lanes = rows->kernels->lanes;
  const size_t spare = 2 * (size_t) lanes;
  const size_t count = (size_t) planes * gf_lane_rows_width (rows);
  void *sums
      = (char *) gf_alloc_zeros (task, count + 2 * spare, size) + spare * size;

  for (int step = 0; shift > 0 && step < rows->steps; step++)
    for (int k = 0; k < planes; k++)
      for (int lane = 0; lane < lanes; lane++)
        ((uint32_t *) sums)[(step * planes + k) * lanes + lane]
            = gf_fixed_point_dither (rows->x + lane * rows->steps + step,
                                     shift);
  return sums;
}

static void
add_sums (GfTask *task, Stream *stream, int radius_x)
{
  const GfStrip *strip = stream->strip;
  const GfUnits units
      = strip->arithmetic != GF_IN_DOUBLES
            ? gf_fixed_point_units (strip, 2 * radius_x + 1,
                                    2 * stream->radius_y + 1)
            : (GfUnits) { .moment_steps = 1, .coefficient_steps = 1 };
  GfSums sums = { .shape = strip->shape,
                  .regularizer = strip->regularizer,
                  .steps = stream->rows.steps,
                  .radius = radius_x,
                  .pixel_planes = stream->rows.planes,
                  .resolution = (float) units.coefficient_steps,
                  .moments.shift = units.moment_shift,
                  .coefficients.shift = units.coefficient_shift };

  stream->fit_scales
      = new_scales (task, stream, stream->fitted,
                    exp2 (units.moment_shift) / units.moment_steps,
                    strip->arithmetic == GF_IN_FIXED_POINT);
  stream->apply_scales
      = new_scales (task, stream, strip->area,
                    exp2 (units.coefficient_shift) / units.coefficient_steps,
                    strip->arithmetic != GF_IN_DOUBLES);
  sums.moments.scales = stream->fit_scales.values;
  sums.moments.counts = stream->fit_scales.counts;
  sums.coefficients.scales = stream->apply_scales.values;

  for (int m = 0; m < strip->models; m++)
    {
      sums.moments.sums = new_columns (
          task, stream, gf_moment_count (sums.shape), sums.moments.shift);
      sums.coefficients.sums
          = new_columns (task, stream, gf_coefficient_count (sums.shape),
                         sums.coefficients.shift);
      stream->sums[m] = sums;
    }
}

static char *
ring_row (const Stream *stream, int slot)
{
  return stream->ring + slot * stream->model_bytes * stream->strip->models;
}

static const GfRunningKernels *
kernels_for (GfArithmetic arithmetic)
{
  if (arithmetic == GF_IN_FIXED_POINT)
    return GF_PICK_KERNELS (gf_fixed_point_kernels);
  return arithmetic == GF_IN_BYTES ? GF_PICK_KERNELS (gf_byte_kernels)
                                   : GF_PICK_KERNELS (gf_double_kernels);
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
  const GfRect span
      = { fitted.x - radius_x, 0, fitted.width + 2 * radius_x, 0 };
  Stream stream = {
    .strip = strip,
    .kernels = kernels_for (strip->arithmetic),
    .radius_y = radius_y,
    .fitted = fitted,
    .rows = gf_lane_rows (task, strip->input, strip->guide, span,
                          gf_rect_grow (fitted, radius, extent),
                          2 * radius_y + 2, strip->shape.weighted),
    .ring_rows = gf_clamp (area.y + area.height - radius_y - 1 - fitted.y, 0,
                           2 * radius_y + 1),
  };
  const int width = gf_lane_rows_width (&stream.rows);

  stream.model_bytes
      = sizeof (float) * width * gf_coefficient_count (strip->shape);
  stream.ring = gf_alloc (task, stream.ring_rows + 2,
                          stream.model_bytes * strip->models);
  memset (ring_row (&stream, stream.ring_rows), 0,
          stream.model_bytes * strip->models);

  stream.writer = gf_row_writer (
      task, strip->sink, area, strip->input->channels, strip->input->has_alpha);
  stream.output = gf_alloc (task, width, strip->shape.inputs * sizeof (float));
  stream.alpha = gf_alloc (task, area.width, sizeof (float));
  for (int x = 0; x < area.width; x++)
    stream.alpha[x] = 1;

  add_sums (task, &stream, radius_x);
  return stream;
}

/* Deals row y, and returns whether its pixels suit the strip's sums. */
static bool
deal_row (GfTask *task, Stream *stream, int y)
{
  const GfStrip *strip = stream->strip;
  GfLaneRows *rows = &stream->rows;
  const GfRect rect = rows->reader.rect;
  const GfRow row = gf_row_reader_get (task, &rows->reader, y);
  const GfValueRange range = strip->arithmetic == GF_IN_DOUBLES ? GF_TAME_VALUES
                             : strip->arithmetic == GF_IN_BYTES
                                 ? GF_BYTE_VALUES
                                 : GF_UNIT_VALUES;

  return gf_lane_rows_put (rows, row, y, range)
         && (!strip->input->has_alpha
             || GF_PICK_KERNELS (gf_pixel_kernels)
                    ->is_within (row.alpha + (rect.x - rows->x),
                                 strip->shape.weighted ? 0 : 1, 1, rect.width));
}

/* Returns false, and changes no sum, if the row does not suit running sums. */
static bool
enter_row (GfTask *task, Stream *stream, int y)
{
  GfLaneRows *rows = &stream->rows;

  if (y < rows->reader.rect.y + rows->reader.rect.height
      && !deal_row (task, stream, y))
    return false;

  const GfRow entering = gf_lane_rows_get (rows, y);
  const GfRow leaving = gf_lane_rows_get (rows, y - 2 * stream->radius_y - 1);

  for (int m = 0; m < stream->strip->models; m++)
    stream->kernels->slide (&stream->sums[m], gf_row_channel (entering, m),
                            gf_row_channel (leaving, m));
  return true;
}

static void
fit_row (Stream *stream, int y)
{
  const int height = 2 * stream->radius_y + 1;
  const int index = y - stream->fitted.y;
  const int slot = gf_min (index % height, stream->ring_rows + 1);
  const int zeros = stream->ring_rows;
  char *entering = ring_row (stream, slot == zeros ? zeros + 1 : slot);
  const char *leaving = ring_row (stream, index < height ? zeros : slot);

  move_scales (stream, &stream->fit_scales, y);
  for (int m = 0; m < stream->strip->models; m++)
    stream->kernels->fit (
        &stream->sums[m],
        &(GfFitting) { gf_lane_rows_get (&stream->rows, y).alpha,
                       entering + m * stream->model_bytes,
                       leaving + m * stream->model_bytes });
}

static void
write_row (GfTask *task, Stream *stream, int y)
{
  const GfStrip *strip = stream->strip;
  const GfLaneRows *rows = &stream->rows;
  const GfRow row = gf_lane_rows_get (rows, y);
  const GfRect area = strip->area;
  const int inputs = strip->shape.inputs;

  move_scales (stream, &stream->apply_scales, y);
  for (int m = 0; m < strip->models; m++)
    {
      stream->kernels->apply (&stream->sums[m], gf_row_channel (row, m),
                              stream->output);
      for (int c = 0; c < inputs; c++)
        gf_lane_rows_collect (rows, stream->output + c * row.pitch, inputs,
                              area.x, area.width,
                              gf_row_writer_next (&stream->writer, m + c));
    }

  if (row.alpha)
    gf_lane_rows_collect (rows, row.alpha, rows->planes, area.x, area.width,
                          stream->alpha);
  gf_row_writer_commit (task, &stream->writer, stream->alpha);
}

int
gf_strip_run_sums (GfTask *task, const GfStrip *strip)
{
  assert (strip->filter->window == GF_WINDOW_BOX
          && gf_cell_size (strip->filter) == 1);

  const GfMark mark = gf_mark (task);
  Stream stream = new_stream (task, strip);
  const int radius = stream.radius_y;
  int written = 0;

  for (int y = stream.rows.reader.rect.y;
       written < strip->area.height && enter_row (task, &stream, y); y++)
    {
      /* Below the picture nothing is read, and maybe nothing written yet. */
      if (y >= strip->input->extent.y + strip->input->extent.height)
        gf_checkpoint (task);
      if (y - radius >= stream.fitted.y)
        fit_row (&stream, y - radius);
      if (y - 2 * radius >= strip->area.y)
        write_row (task, &stream, strip->area.y + written++);
    }

  gf_row_writer_flush (task, &stream.writer);
  gf_release (task, mark);
  return written;
}
