/* The two passes over a pair of rows when small windows are added up directly.
 *
 * A sum has the same terms in the same order wherever its window lies in a
 * vector or a strip, so a part of the picture equals the whole.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/filter/kernels/direct.h"

#define GF_REALS_ARE_FLOATS
#include "core/filter/kernels/equations.h"
#include "core/filter/kernels/moments.h"

enum
{
  /* The windows that each stage does before the next. Their sums stay in the L1
   * cache. */
  STRETCH = 12 * VF_LANES,
};

/* For one row of a stretch, each plane's sums down the windows' columns. */
typedef struct
{
  _Alignas (GF_VECTOR_BYTES) float of[GF_MAX_MOMENTS][STRETCH + VF_LANES];
} Columns;

/* Some windows of a row. */
typedef struct
{
  ptrdiff_t start;
  int count;
} Stretch;

/* The sums of 2 · radius + 1 columns, from each lane's own on. Those at odd
 * distances are a shuffle of those at even ones, which spares their loads. */
GF_INLINE vf
sum_across (const int radius, const float *columns)
{
  vf early = vf_load (columns);
  vf late = vf_load (columns + 2);

  GF_EACH (i, radius - 1)
    {
      early += vf_load (columns + 2 * i + 2);
      late += vf_load (columns + 2 * i + 4);
    }

  const vf odd = GF_PICK_LANES (early, late, 1, 2, VF_LANES + 1, VF_LANES + 2);

  return vf_load (columns) + late + odd;
}

/* The row that only the upper window of a pair covers, or only the lower. */
GF_INLINE int
own_row (const int radius, const int y)
{
  return y * (2 * radius + 1);
}

/* The registers hold one group of moments: 0 is the guide's, and each further
 * one an input channel's. */
GF_INLINE void
sum_moments_down (const GfShape shape, const int radius, const int group,
                  const GfRow *rows, Stretch stretch, Columns columns[2])
{
  const int first = group > 0 ? gf_input_moment (shape, group - 1) : 0;
  const int planes = gf_input_moment (shape, group) - first;

  for (ptrdiff_t x = 0; x < stretch.count + 2 * radius; x += VF_LANES)
    {
      const ptrdiff_t at = stretch.start + x;
      Product moments[GF_MAX_MOMENTS];
      const Product *terms = moments + first;
      vf shared[GF_MAX_MOMENTS];

      GF_EACH (i, 2 * radius)
        {
          list_moments (shape, load_pixels (shape, rows[1 + i], at), moments);
          GF_EACH (k, planes)
            shared[k] = i == 0 ? terms[k].a * terms[k].b
                               : shared[k] + terms[k].a * terms[k].b;
        }
      GF_EACH (y, 2)
        {
          list_moments (shape,
                        load_pixels (shape, rows[own_row (radius, y)], at),
                        moments);
          GF_EACH (k, planes)
            vf_store (&columns[y].of[first + k][x],
                      shared[k] + terms[k].a * terms[k].b);
        }
    }
}

GF_INLINE void
fit_stretch (const GfShape shape, const int radius,
             const GfDirectWindows *windows, const Columns *columns,
             Stretch stretch, ptrdiff_t y, float *coefficients)
{
  const float height = windows->heights[y];

  for (ptrdiff_t x = 0; x < stretch.count; x += VF_LANES)
    {
      const ptrdiff_t at = stretch.start + x;
      vf sums[GF_MAX_MOMENTS], model[GF_MAX_COEFFICIENTS];
      Window window;

      GF_EACH (k, gf_moment_count (shape))
        sums[k] = sum_across (radius, &columns[y].of[k][x]);
      find_covariances (shape, sums, vf_load (windows->widths + at) * height,
                        vf_load (windows->inverse_widths + at) * (1 / height),
                        windows->regularizer, &window);
      factor_at_once (shape, &window);
      solve (shape, &window, model);
      GF_EACH (k, gf_coefficient_count (shape))
        vf_store (coefficients + at + k * windows->pitch, model[k]);
    }
}

GF_INLINE void
fit_as (const GfShape shape, const int radius, const GfDirectWindows windows,
        const GfRow *pixels, float *const coefficients[2], GfLookahead *ahead)
{
  GfRow rows[GF_MOST_DIRECT_ROWS];
  Columns columns[2];

  /* A burst of fetches would stall. Each stretch makes three. */
  const size_t fetched
      = ahead->size / gf_ceil_div (windows.count, STRETCH) / 3 + GF_CACHE_LINE;

  /* With one pitch for all rows, their addresses fit the registers. */
  GF_EACH (i, 2 * radius + 2)
    {
      rows[i] = pixels[i];
      rows[i].pitch = pixels[0].pitch;
    }

  for (int start = 0; start < windows.count; start += STRETCH)
    {
      const Stretch stretch
          = { start, gf_min (STRETCH, windows.count - start) };

      gf_lookahead_fetch (ahead, fetched);
      GF_EACH (group, shape.self ? 1 : 1 + shape.inputs)
        sum_moments_down (shape, radius, group, rows, stretch, columns);
      GF_EACH_IN_TURN (y, 2)
        {
          gf_lookahead_fetch (ahead, fetched);
          fit_stretch (shape, radius, &windows, columns, stretch, y,
                       coefficients[y]);
        }
    }
}

/* For the plane that starts `offset` floats into each of `rows`. */
GF_INLINE void
sum_plane_down (const int radius, const float *const *rows, ptrdiff_t offset,
                Stretch stretch, float *upper, float *lower)
{
  for (ptrdiff_t x = 0; x < stretch.count + 2 * radius; x += VF_LANES)
    {
      const ptrdiff_t at = offset + stretch.start + x;
      vf shared = vf_load (rows[1] + at);

      GF_EACH (i, 2 * radius - 1)
        shared += vf_load (rows[2 + i] + at);
      vf_store (upper + x, shared + vf_load (rows[own_row (radius, 0)] + at));
      vf_store (lower + x, shared + vf_load (rows[own_row (radius, 1)] + at));
    }
}

GF_INLINE void
apply_stretch (const GfShape shape, const int radius,
               const GfDirectWindows *windows, const Columns *columns,
               Stretch stretch, ptrdiff_t y, GfRow centers,
               const GfImage *output)
{
  const float inverse_height = 1 / windows->heights[y];

  for (ptrdiff_t x = 0; x < stretch.count; x += VF_LANES)
    {
      const ptrdiff_t at = stretch.start + x;
      const Pixels pixels = load_pixels (shape, centers, at);
      const vf inverse_n
          = vf_load (windows->inverse_widths + at) * inverse_height;
      vf sums[GF_MAX_COEFFICIENTS];

      GF_EACH (k, gf_coefficient_count (shape))
        sums[k] = sum_across (radius, &columns[y].of[k][x]);
      GF_EACH (c, shape.inputs)
        vf_store (output->data + c * output->plane_stride + y * output->stride
                      + at,
                  inverse_n * apply_model (shape, sums, pixels.guide, c));
    }
}

GF_INLINE void
apply_as (const GfShape shape, const int radius, const GfDirectWindows windows,
          const float *const *coefficients, const GfRow centers[2],
          const GfImage output)
{
  const float *rows[GF_MOST_DIRECT_ROWS];
  Columns columns[2];

  GF_EACH (i, 2 * radius + 2)
    rows[i] = coefficients[i];

  for (int start = 0; start < windows.count; start += STRETCH)
    {
      const Stretch stretch
          = { start, gf_min (STRETCH, windows.count - start) };

      GF_EACH_IN_TURN (k, gf_coefficient_count (shape))
        sum_plane_down (radius, rows, k * windows.pitch, stretch,
                        columns[0].of[k], columns[1].of[k]);
      GF_EACH_IN_TURN (y, 2)
        apply_stretch (shape, radius, &windows, columns, stretch, y, centers[y],
                       &output);
    }
}

/* Calls kernel (shape, radius, windows, …) with the first two as constants. */
#define SPECIALIZE(kernel, windows, ...)                           \
  if ((windows)->radius == 1)                                      \
    GF_SPECIALIZE (kernel, (windows)->shape, false, 1, *(windows), \
                   __VA_ARGS__);                                   \
  else                                                             \
    GF_SPECIALIZE (kernel, (windows)->shape, false, 2, *(windows), __VA_ARGS__)

static void
fit (const GfDirectWindows *windows, const GfRow *pixels,
     float *const coefficients[2], GfLookahead *ahead)
{
  SPECIALIZE (fit_as, windows, pixels, coefficients, ahead);
}

static void
apply (const GfDirectWindows *windows, const float *const *coefficients,
       const GfRow centers[2], const GfImage *output)
{
  SPECIALIZE (apply_as, windows, coefficients, centers, *output);
}

const GfDirectKernels GF_KERNELS (gf_direct_kernels) = { fit, apply };
