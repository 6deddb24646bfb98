/* Resizing, one axis after the other.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/resize.h"

#include <assert.h>
#include <math.h>
#include <stdint.h>

#include "core/kernels/pixels.h"

enum
{
  /* A resized source reads about this many old rows at a time. */
  PIECE_ROWS = 256,

  ROWS_AT_ONCE = 4,
};

typedef struct
{
  int from, to; /* lengths */
  GfResize method;
} Axis;

/* The old pixels of one new pixel. */
typedef struct
{
  int first, count;
} Span;

/* The spans of a run of new pixels, each with `pitch` places for weights. */
typedef struct
{
  Span *spans;
  float *weights;
  int pitch;
} Taps;

typedef struct
{
  GfSource source;
  const GfSource *original;
  GfResizing resizing;
} ResizedSource;

static Axis
across (const GfResizing *resizing)
{
  return (Axis) { resizing->from.width, resizing->to.width, resizing->method };
}

static Axis
down (const GfResizing *resizing)
{
  return (Axis) { resizing->from.height, resizing->to.height,
                  resizing->method };
}

/* Where a place on the new axis lies on the old one. */
static double
old_place (Axis axis, double place)
{
  return place * axis.from / axis.to;
}

static Span
span_of (Axis axis, int pixel)
{
  const bool area = axis.method == GF_RESIZE_AREA;
  const double center = old_place (axis, pixel + 0.5) - 0.5;
  const int first = (int) floor (area ? old_place (axis, pixel) : center);
  const int end = area ? (int) ceil (old_place (axis, pixel + 1)) : first + 2;

  return (Span) { gf_max (first, 0),
                  gf_min (end, axis.from) - gf_max (first, 0) };
}

/* Not yet divided by the sum over the span. */
static double
weight_of (Axis axis, int pixel, int old)
{
  if (axis.method == GF_RESIZE_AREA)
    return fmin (old + 1, old_place (axis, pixel + 1))
           - fmax (old, old_place (axis, pixel));
  return 1 - fabs (old + 0.5 - old_place (axis, pixel + 0.5));
}

static Taps
find_taps (GfTask *task, Axis axis, int start, int length)
{
  const int pitch = axis.from / axis.to + 2;
  const Taps taps = { gf_alloc (task, length, sizeof (Span)),
                      gf_alloc (task, length, pitch * sizeof (float)), pitch };

  for (int i = 0; i < length; i++)
    {
      const Span span = span_of (axis, start + i);
      float *weights = taps.weights + i * pitch;
      double total = 0;

      for (int k = 0; k < span.count; k++)
        total += weights[k] = weight_of (axis, start + i, span.first + k);
      for (int k = 0; k < span.count; k++)
        weights[k] /= total;
      taps.spans[i] = span;
    }
  return taps;
}

GfRect
gf_resize_support (const GfResizing *resizing, GfRect rect)
{
  const Span left = span_of (across (resizing), rect.x);
  const Span right = span_of (across (resizing), rect.x + rect.width - 1);
  const Span top = span_of (down (resizing), rect.y);
  const Span bottom = span_of (down (resizing), rect.y + rect.height - 1);

  return (GfRect) { left.first, top.first,
                    right.first + right.count - left.first,
                    bottom.first + bottom.count - top.first };
}

/* For `count` rows from y on, which share the work of looking up the taps. */
static inline void
resize_rows (Taps taps, const GfImage *from, const GfImage *to, int y,
             const int count)
{
  const float *old = gf_row (from, 0, y);
  float *row = gf_row (to, 0, y);
  const ptrdiff_t old_stride = from->stride, stride = to->stride;

  for (int x = 0; x < to->rect.width; x++)
    {
      const float *values = old + (taps.spans[x].first - from->rect.x);
      const float *weights = taps.weights + x * taps.pitch;
      float sums[ROWS_AT_ONCE] = { 0 };

      /* Enlarging has two taps, and a loop would cost more than they do. */
      if (taps.spans[x].count == 2)
        for (int i = 0; i < count; i++)
          sums[i] = weights[0] * values[i * old_stride]
                    + weights[1] * values[i * old_stride + 1];
      else
        for (int k = 0; k < taps.spans[x].count; k++)
          for (int i = 0; i < count; i++)
            sums[i] += weights[k] * values[i * old_stride + k];
      for (int i = 0; i < count; i++)
        row[i * stride + x] = sums[i];
    }
}

static void
resize_across (Taps taps, const GfImage *from, const GfImage *to)
{
  const int end = to->rect.y + to->rect.height;
  int y = to->rect.y;

  for (; y + ROWS_AT_ONCE <= end; y += ROWS_AT_ONCE)
    resize_rows (taps, from, to, y, ROWS_AT_ONCE);
  for (; y < end; y++)
    resize_rows (taps, from, to, y, 1);
}

static void
resize_down (Taps taps, const GfImage *from, const GfImage *to)
{
  const GfPixelKernels *kernels = GF_PICK_KERNELS (gf_pixel_kernels);

  for (int i = 0; i < to->rect.height; i++)
    {
      float *row = gf_row (to, 0, to->rect.y + i);
      const Span span = taps.spans[i];

      /* From the second round on, the sum so far is the first term. */
      for (int k = 0; k < span.count;)
        {
          GfRowSum sum = { k > 0, { row }, { 1 } };

          for (; k < span.count && sum.terms < GF_MOST_TERMS; k++, sum.terms++)
            {
              sum.rows[sum.terms]
                  = gf_pixel (from, 0, to->rect.x, span.first + k);
              sum.weights[sum.terms] = taps.weights[i * taps.pitch + k];
            }
          kernels->sum (&sum, row, to->rect.width);
        }
    }
}

void
gf_resize (GfTask *task, const GfResizing *resizing, const GfImage *from,
           const GfImage *to)
{
  assert (
      gf_rect_lies_inside (gf_resize_support (resizing, to->rect), from->rect));

  const GfMark mark = gf_mark (task);
  const GfRect rect = to->rect;
  const GfRect old = gf_resize_support (resizing, rect);
  const Taps columns = find_taps (task, across (resizing), rect.x, rect.width);
  const Taps rows = find_taps (task, down (resizing), rect.y, rect.height);

  /* The pass across is the one without vectors: give it the fewer rows. */
  const bool across_first = resizing->from.height < resizing->to.height;
  const GfImage between = gf_image_new (
      task,
      across_first ? (GfRect) { rect.x, old.y, rect.width, old.height }
                   : (GfRect) { old.x, rect.y, old.width, rect.height },
      1, false);

  for (int c = 0; c < to->channels; c++)
    {
      const GfImage source = gf_image_channels (from, c, 1);
      const GfImage target = gf_image_channels (to, c, 1);

      if (across_first)
        {
          resize_across (columns, &source, &between);
          resize_down (rows, &between, &target);
        }
      else
        {
          resize_down (rows, &source, &between);
          resize_across (columns, &between, &target);
        }
    }
  gf_release (task, mark);
}

GfImage
gf_resize_across (GfTask *task, const GfResizing *resizing, const GfImage *from,
                  GfRect rect)
{
  assert (resizing->method == GF_RESIZE_LINEAR);
  assert (gf_rect_lies_inside (gf_resize_support (resizing, rect), from->rect));

  const GfRect old = gf_resize_support (resizing, rect);
  const GfImage wide
      = gf_image_new (task, (GfRect) { rect.x, old.y, rect.width, old.height },
                      from->channels, false);
  const Taps columns = find_taps (task, across (resizing), rect.x, rect.width);

  for (int c = 0; c < from->channels; c++)
    {
      const GfImage source = gf_image_channels (from, c, 1);
      const GfImage target = gf_image_channels (&wide, c, 1);

      resize_across (columns, &source, &target);
    }
  return wide;
}

GfRowPair
gf_resize_row_pair (const GfResizing *resizing, int y)
{
  const Span span = span_of (down (resizing), y);
  const int lower = span.first + span.count - 1;

  return (GfRowPair) { span.first, lower,
                       weight_of (down (resizing), y, lower) };
}

static void
resize_by_alpha (GfTask *task, const GfResizing *resizing, const GfImage *from,
                 const GfImage *to)
{
  const GfImage old_alpha = gf_image_alpha (from);
  const GfImage alpha = to->alpha ? gf_image_alpha (to)
                                  : gf_image_new (task, to->rect, 1, false);

  for (int c = 0; c < from->channels; c++)
    for (int y = from->rect.y; y < from->rect.y + from->rect.height; y++)
      for (int x = 0; x < from->rect.width; x++)
        gf_row (from, c, y)[x] *= gf_row (&old_alpha, 0, y)[x];

  gf_resize (task, resizing, from, to);
  gf_resize (task, resizing, &old_alpha, &alpha);

  for (int c = 0; c < to->channels; c++)
    for (int y = to->rect.y; y < to->rect.y + to->rect.height; y++)
      {
        const float *weights = gf_row (&alpha, 0, y);
        float *row = gf_row (to, c, y);

        for (int x = 0; x < to->rect.width; x++)
          row[x] = weights[x] > 0 ? row[x] / weights[x] : 0;
      }
}

static void
read_piece (const ResizedSource *self, GfTask *task, const GfImage *piece)
{
  const GfMark mark = gf_mark (task);
  GfImage old = gf_read (task, self->original,
                         gf_resize_support (&self->resizing, piece->rect));

  gf_image_drop_bad_pixels (task, &old);
  if (old.alpha)
    resize_by_alpha (task, &self->resizing, &old, piece);
  else
    gf_resize (task, &self->resizing, &old, piece);

  if (!old.alpha)
    gf_image_fill_alpha (piece, 1);
  gf_release (task, mark);
  gf_checkpoint (task);
}

static void
read_resized (const GfSource *source, GfTask *task, const GfImage *block)
{
  const ResizedSource *self = (const ResizedSource *) source;
  const GfRect rect = block->rect;
  const int rows
      = gf_max (1, (int) ((int64_t) PIECE_ROWS * source->extent.height
                          / self->resizing.from.height));

  for (int y = rect.y; y < rect.y + rect.height; y += rows)
    {
      const GfImage piece = gf_image_crop (
          block,
          gf_rect_intersect ((GfRect) { rect.x, y, rect.width, rows }, rect));

      read_piece (self, task, &piece);
    }
}

const GfSource *
gf_resized_source (GfTask *task, const GfSource *source, GfRect extent,
                   GfResize method)
{
  ResizedSource *self = gf_alloc (task, 1, sizeof *self);

  *self
      = (ResizedSource) { *source, source, { source->extent, extent, method } };
  self->source.extent = extent;
  self->source.has_alpha = true;
  self->source.batch_rows = gf_max (source->batch_rows, 16);
  self->source.read = read_resized;
  return &self->source;
}
