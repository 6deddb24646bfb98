/* The three passes over a row when box means are kept as running sums.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/kernels/running.h"

#include "core/kernels/model.h"

/* Less weight than this in a window may be nothing but rounding error. */
#define LEAST_WEIGHT 1e-7

/* The sums over the window to the left of the first. */
GF_INLINE void
start_windows (const int planes, GfColumns columns, const GfWindowRow *windows,
               vd *totals)
{
  const double *left = columns.sums + windows->first - windows->radius - 1;

  for (int k = 0; k < planes; k++)
    totals[k] = vd_splat (
        vd_sum_of (left + k * columns.pitch, 2 * windows->radius + 1));
}

/* The sums over the windows centered on columns x and on. */
GF_INLINE void
sum_windows (const int planes, GfColumns columns, int radius, int x, vd *totals,
             vd *sums)
{
  GF_EACH (k, planes)
    {
      const double *column = columns.sums + k * columns.pitch + x;

      sums[k]
          = vd_running_sum (&totals[k], vd_load (column + radius)
                                            - vd_load (column - radius - 1));
    }
}

/* What turns a window's sums into means. */
GF_INLINE vd
inverse_weight (const GfShape shape, const GfWindowRow *windows, int x,
                vd weight)
{
  return shape.weighted
             ? 1 / vd_max (weight, vd_splat (LEAST_WEIGHT))
             : vd_load (windows->inverse_widths + x) * windows->inverse_height;
}

GF_INLINE void
slide_as (const GfShape shape, GfRow entering, GfRow leaving, int count,
          GfColumns moments)
{
  const int planes = gf_moment_count (shape);

  for (int x = 0; x < count; x += VD_LANES)
    {
      const Pixels gained = load_pixels (shape, entering, x);
      const Pixels lost = load_pixels (shape, leaving, x);
      vd sums[GF_MAX_MOMENTS];

      GF_EACH (k, planes)
        sums[k] = vd_load (moments.sums + k * moments.pitch + x);
      add_moments (shape, &gained, 1, sums);
      add_moments (shape, &lost, -1, sums);
      GF_EACH (k, planes)
        vd_store (moments.sums + k * moments.pitch + x, sums[k]);
    }
}

GF_INLINE void
fit_as (const GfShape shape, GfRegularizer regularizer, GfColumns moments,
        const GfWindowRow windows, const float *weights,
        const GfCoefficientRows rows, GfColumns columns)
{
  const int moment_count = gf_moment_count (shape);
  const int planes = gf_coefficient_count (shape);
  vd totals[GF_MAX_MOMENTS];

  start_windows (moment_count, moments, &windows, totals);

  for (int x = 0; x < windows.count; x += VD_LANES)
    {
      vd sums[GF_MAX_MOMENTS];
      vd coefficients[GF_MAX_COEFFICIENTS];

      sum_windows (moment_count, moments, windows.radius, windows.first + x,
                   totals, sums);
      solve (shape, regularizer, sums,
             inverse_weight (shape, &windows, x, sums[moment_count - 1]),
             coefficients);

      if (shape.weighted)
        {
          coefficients[planes - 1] = vd_load_floats (weights + x);
          GF_EACH (k, planes - 1)
            coefficients[k] *= coefficients[planes - 1];
        }

      /* The sums gain the rounded values, which are what they lose later. */
      GF_EACH (k, planes)
        {
          double *column = columns.sums + k * columns.pitch + x;
          const ptrdiff_t at = k * rows.pitch + x;
          const vd lost = vd_load_floats (rows.leaving + at);
          const vd gained
              = vd_store_floats (rows.entering + at, coefficients[k]);

          vd_store (column, vd_load (column) + (gained - lost));
        }
    }
}

GF_INLINE void
apply_as (const GfShape shape, GfColumns columns, const GfWindowRow windows,
          GfRow row, int first, float *output, ptrdiff_t output_pitch)
{
  const int planes = gf_coefficient_count (shape);
  vd totals[GF_MAX_COEFFICIENTS];

  start_windows (planes, columns, &windows, totals);

  for (int x = 0; x < windows.count; x += VD_LANES)
    {
      const Pixels pixels = load_pixels (shape, row, first + x);
      vd sums[GF_MAX_COEFFICIENTS];

      sum_windows (planes, columns, windows.radius, windows.first + x, totals,
                   sums);

      const vd scale = inverse_weight (shape, &windows, x, sums[planes - 1]);

      GF_EACH (c, shape.inputs)
        {
          vd q = sums[gf_offset (shape, c)];

          GF_EACH (g, shape.guides)
            q += sums[gf_slope (shape, c, g)] * pixels.guide[g];
          q *= scale;
          if (shape.weighted)
            q = vd_select ((vl) (pixels.weight > LEAST_WEIGHT), q,
                           pixels.input[c]);
          vd_store_floats (output + c * output_pitch + x, q);
        }
    }
}

static void
slide (GfShape shape, GfRow entering, GfRow leaving, int count,
       GfColumns moments)
{
  if (shape.weighted)
    GF_SPECIALIZE (slide_as, shape, true, entering, leaving, count, moments);
  else
    GF_SPECIALIZE (slide_as, shape, false, entering, leaving, count, moments);
}

static void
fit (GfShape shape, GfRegularizer regularizer, GfColumns moments,
     const GfWindowRow *windows, const float *weights,
     const GfCoefficientRows *rows, GfColumns coefficients)
{
  if (shape.weighted)
    GF_SPECIALIZE (fit_as, shape, true, regularizer, moments, *windows, weights,
                   *rows, coefficients);
  else
    GF_SPECIALIZE (fit_as, shape, false, regularizer, moments, *windows,
                   weights, *rows, coefficients);
}

static void
apply (GfShape shape, GfColumns coefficients, const GfWindowRow *windows,
       GfRow row, int first, float *output, ptrdiff_t output_pitch)
{
  if (shape.weighted)
    GF_SPECIALIZE (apply_as, shape, true, coefficients, *windows, row, first,
                   output, output_pitch);
  else
    GF_SPECIALIZE (apply_as, shape, false, coefficients, *windows, row, first,
                   output, output_pitch);
}

const GfRunningKernels GF_KERNELS (gf_running_kernels) = { slide, fit, apply };
