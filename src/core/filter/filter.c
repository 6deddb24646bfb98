/* The guided filter: cuts an area into strips, and picks the way through each.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/filter/filter.h"

#include <assert.h>

#include "core/filter/cells.h"
#include "core/filter/fixed-point.h"
#include "core/filter/kernels/direct.h"
#include "core/filter/strip.h"

/* From here on, rounding to floats changes a result by about 1e-5 at most,
 * which is lost in the error of cells or of a Gaussian's cut tails. */
#define LEAST_EPSILON_IN_FLOATS 3.9e-4

enum
{
  /* Strips are cut at multiples of GIMP's tile width. */
  STRIP_ALIGNMENT = 128,

  /* A strip is as wide as leaves its column sums in the L2 cache, unless that
   * would make its margins a large part of the work. */
  STRIP_WIDTH = 3072,
  REACHES_A_STRIP = 8,

  /* A Gaussian window has many rows of sums to keep there. */
  CELLS_A_GAUSSIAN_STRIP = 512,

  /* Beyond this width, memory matters more. */
  WIDE_STRIP = 4096,
  REACHES_A_WIDE_STRIP = 2,

  /* A smaller share is not worth a thread. */
  SMALLEST_SHARE = 128 * 128,
};

typedef struct
{
  GfStrip whole;
  int columns, rows;
} Strips;

int
gf_filter_reach (const GfFilter *filter)
{
  const int cell = gf_cell_size (filter);
  const int cells = 2 * gf_cell_windows (filter, cell).reach;

  /* A pixel also takes in the next cell, and the whole of each. */
  return cell > 1 ? (cells + 2) * cell : cells;
}

/* Where part `index` of `count` begins. */
static int
cut (int start, int length, int index, int count)
{
  const int even = start + (int) ((long long) length * index / count);

  if (index == 0 || index == count || length / count < 2 * STRIP_ALIGNMENT)
    return even;
  return gf_floor_div (even + STRIP_ALIGNMENT / 2, STRIP_ALIGNMENT)
         * STRIP_ALIGNMENT;
}

/* Does as many of the strip's rows as suit this way, and takes them off it. */
static void
try_way (GfTask *task, GfStrip *strip, int (*way) (GfTask *, const GfStrip *),
         GfArithmetic arithmetic, bool weighted)
{
  if (strip->area.height == 0)
    return;

  strip->arithmetic = arithmetic;
  strip->shape.weighted = weighted;

  const int rows = way (task, strip);

  strip->area.y += rows;
  strip->area.height -= rows;
}

/* Starts on the fastest way, and moves to a slower one for the rest of the
 * strip when a pixel calls for it. */
static void
take_ways (GfTask *task, GfStrip *strip)
{
  const GfFilter *filter = strip->filter;
  const bool is_exact
      = filter->window == GF_WINDOW_BOX && gf_cell_size (filter) == 1;

  if (is_exact && !strip->wants_coefficients)
    {
      if (gf_fixed_point_suits (strip)
          && filter->radius <= GF_LARGEST_DIRECT_RADIUS)
        try_way (task, strip, gf_strip_direct_sums, GF_IN_FLOATS, false);
      else if (gf_fixed_point_suits (strip))
        try_way (task, strip, gf_strip_run_sums, GF_IN_FIXED_POINT, false);
      else if (gf_bytes_suit (strip))
        try_way (task, strip, gf_strip_run_sums, GF_IN_BYTES, false);

      try_way (task, strip, gf_strip_run_sums, GF_IN_DOUBLES, false);
      if (strip->input->has_alpha)
        try_way (task, strip, gf_strip_run_sums, GF_IN_DOUBLES, true);
    }
  else if (!strip->wants_coefficients && filter->form == GF_FORM_PLAIN
           && filter->epsilon >= LEAST_EPSILON_IN_FLOATS)
    try_way (task, strip, gf_strip_general_sums, GF_IN_FLOATS, true);

  try_way (task, strip, gf_strip_general_sums, GF_IN_DOUBLES, true);
}

static void
filter_strip (GfTask *task, int item, void *data)
{
  const Strips *strips = data;
  const GfRect all = strips->whole.area;
  const int column = item % strips->columns;
  const int row = item / strips->columns;
  const int x = cut (all.x, all.width, column, strips->columns);
  const int y = cut (all.y, all.height, row, strips->rows);
  GfStrip strip = strips->whole;

  strip.area
      = (GfRect) { x, y,
                   cut (all.x, all.width, column + 1, strips->columns) - x,
                   cut (all.y, all.height, row + 1, strips->rows) - y };
  take_ways (task, &strip);
}

/* Adds cuts until every thread has the same number of strips, each time where
 * the margins cost least. */
static void
plan_strips (Strips *strips, int threads)
{
  const GfRect area = strips->whole.area;
  const GfFilter *filter = strips->whole.filter;
  const int reach = gf_filter_reach (filter);
  const int usual
      = filter->window == GF_WINDOW_GAUSSIAN
            ? gf_min (CELLS_A_GAUSSIAN_STRIP * gf_cell_size (filter),
                      STRIP_WIDTH)
            : STRIP_WIDTH;
  const int width
      = gf_max (gf_clamp (REACHES_A_STRIP * reach, usual, WIDE_STRIP),
                REACHES_A_WIDE_STRIP * reach);
  const double shares = (double) area.width * area.height / SMALLEST_SHARE;

  strips->columns = gf_ceil_div (area.width, width);
  strips->rows = 1;

  while (strips->columns * strips->rows % threads != 0
         && strips->columns * strips->rows < 4 * threads
         && strips->columns * strips->rows < shares)
    if (area.width / strips->columns >= area.height / strips->rows
        || strips->columns > threads)
      strips->columns++;
    else
      strips->rows++;
}

static void
filter_area (GfTask *task, GfStrip whole)
{
  assert (whole.filter->radius >= 1 && whole.filter->epsilon > 0);
  assert (whole.input->channels >= 1 && whole.input->channels <= 3);
  assert (gf_rect_lies_inside (whole.area, whole.input->extent));
  assert (!whole.guide
          || gf_rect_lies_inside (whole.input->extent, whole.guide->extent));

  const int inputs = whole.input->channels;
  const int guides = whole.guide ? whole.guide->channels : inputs;
  const bool separate = whole.filter->per_channel && guides == inputs;
  Strips strips = { whole, 1, 1 };

  if (gf_rect_is_empty (whole.area))
    return;

  strips.whole.models = separate || guides == 2 ? inputs : 1;
  strips.whole.shape = (GfShape) { .guides = guides / strips.whole.models,
                                   .inputs = inputs / strips.whole.models,
                                   .self = !whole.guide };
  strips.whole.regularizer
      = (GfRegularizer) { whole.filter->epsilon,
                          whole.filter->form == GF_FORM_SQUARED };

  plan_strips (&strips, gf_threads (task));
  gf_parallel (task, strips.columns * strips.rows, filter_strip, &strips);
}

void
gf_filter (GfTask *task, const GfFilter *filter, const GfSource *input,
           const GfSource *guide, GfRect area, const GfSink *sink)
{
  filter_area (task,
               (GfStrip) { .filter = filter,
                           .input = input,
                           .guide = guide && guide != input ? guide : NULL,
                           .sink = sink,
                           .area = area });
}

void
gf_filter_image (GfTask *task, const GfFilter *filter, const GfImage *input,
                 const GfImage *guide, const GfImage *output)
{
  assert (output->channels == input->channels);
  assert (output->data != input->data
          && (!guide || output->data != guide->data));

  const GfMark mark = gf_mark (task);

  gf_filter (task, filter, gf_image_source (task, input),
             guide && guide != input ? gf_image_source (task, guide) : NULL,
             output->rect, gf_image_sink (task, output));
  gf_release (task, mark);
}

GfImage
gf_filter_coefficients (GfTask *task, const GfFilter *filter,
                        const GfImage *input, const GfImage *guide, GfRect area)
{
  const GfImage *guiding = guide ? guide : input;
  const int guides = filter->per_channel && guiding->channels == input->channels
                         ? 1
                         : guiding->channels;
  const GfImage means
      = gf_image_new (task, area, input->channels * (guides + 1), false);
  const GfMark mark = gf_mark (task);

  filter_area (task, (GfStrip) { .filter = filter,
                                 .input = gf_image_source (task, input),
                                 .guide = gf_image_source (task, guiding),
                                 .sink = gf_image_sink (task, &means),
                                 .area = area,
                                 .wants_coefficients = true });
  gf_release (task, mark);
  return means;
}
