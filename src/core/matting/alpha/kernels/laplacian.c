/* The matting Laplacian and the steps of conjugate gradients.
 *
 * This is the guided filter at radius 1, arranged for many passes over a narrow
 * band with one guide: each window's mean and Σ⁻¹ are found once. Floats are
 * enough here because colors are centered on the mean before they are summed.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/alpha/kernels/laplacian.h"

#include "core/kernels/simd.h"
#include "core/matting/whiten.h"

/* NOLINTBEGIN(bugprone-macro-parentheses): these arguments are declared. */
#define FOR_VECTORS(i) for (int i = 0; i < GF_RUN; i += VF_LANES)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The offset of pixel `tap`, from 0 to 8, in a window. */
GF_INLINE ptrdiff_t
tap_offset (ptrdiff_t stride, int tap)
{
  return (tap / 3 - 1) * stride + tap % 3 - 1;
}

GF_INLINE vf
window_sum (const float *center, ptrdiff_t stride)
{
  vf rows[3];

  GF_EACH (y, 3)
    {
      const float *row = center + (y - 1) * stride;

      rows[y] = vf_load (row - 1) + vf_load (row) + vf_load (row + 1);
    }
  return rows[0] + rows[1] + rows[2];
}

GF_INLINE vf
inverse_root (vf v)
{
  return 1 / vf_sqrt (vf_max (v, vf_splat (1e-8F)));
}

GF_INLINE void
fit_vector (const GfSystem *system, ptrdiff_t at, float epsilon,
            GfWindowRun *run, int i)
{
  const vf count = window_sum (system->inside + at, system->stride);
  const vf share = vf_load (system->inside + at) / vf_max (count, vf_splat (1));
  vf mean[3];
  vf sigma[6] = { { 0 } };
  vf whitening[6];

  for (int c = 0; c < 3; c++)
    mean[c] = window_sum (system->color[c] + at, system->stride) * share;

  for (int tap = 0; tap < 9; tap++)
    {
      const ptrdiff_t from = at + tap_offset (system->stride, tap);
      const vf weight = vf_load (system->inside + from) * share;
      const vf centered[3] = { vf_load (system->color[0] + from) - mean[0],
                               vf_load (system->color[1] + from) - mean[1],
                               vf_load (system->color[2] + from) - mean[2] };
      const vf outer[6] = GF_OUTER (centered);

      GF_EACH (k, 6)
        sigma[k] += weight * outer[k];
    }

  /* Rounding costs Σ about 1e-7 of its trace. Without a floor above that, a
   * strong edge could make the system indefinite. */
  const vf lift
      = vf_max (vf_splat (epsilon), (sigma[0] + sigma[2] + sigma[5]) * 4e-6F);

  GF_ADD_TO_DIAGONAL (sigma, lift);
  GF_WHITENING (vf, whitening, sigma, inverse_root);

  for (int c = 0; c < 3; c++)
    vf_store (run->mean[c] + i, mean[c]);
  for (int k = 0; k < 6; k++)
    vf_store (run->whitening[k] + i, whitening[k]);
  vf_store (run->share + i, share);
}

static void
fit (const GfSystem *system, float epsilon)
{
  for (int n = 0; n < system->window_count; n++)
    FOR_VECTORS (i)
      fit_vector (system, system->window_at[n] + i, epsilon,
                  &system->windows[n], i);
}

/* a = Σ⁻¹ cov (I, p) and b = mean (p) - a · mean (I). */
GF_INLINE void
find_coefficients (const GfSystem *system, ptrdiff_t at, const GfWindowRun *run,
                   int i)
{
  const vf share = vf_load (run->share + i);
  vf mean[3];
  vf whitening[6];
  vf covariance[3] = { { 0 } };
  vf sum = { 0 };

  GF_EACH (c, 3)
    mean[c] = vf_load (run->mean[c] + i);
  GF_EACH (k, 6)
    whitening[k] = vf_load (run->whitening[k] + i);

  GF_EACH (tap, 9)
    {
      const ptrdiff_t from = at + tap_offset (system->stride, tap);
      const vf p = vf_load (system->direction + from);

      sum += p;
      GF_EACH (c, 3)
        covariance[c] += (vf_load (system->color[c] + from) - mean[c]) * p;
    }

  const vf white[3] = GF_WHITEN (whitening, covariance);
  const vf a[3] = GF_WHITEN_TRANSPOSED (whitening, white);

  GF_EACH (c, 3)
    vf_store (system->coefficient[c] + at, a[c] * share);
  vf_store (system->coefficient[3] + at, (sum - GF_DOT (a, mean)) * share);
}

static double
add_lanes (vf v)
{
  double sum = 0;

  for (int i = 0; i < VF_LANES; i++)
    sum += v[i];
  return sum;
}

static double
multiply (const GfSystem *shared)
{
  /* A copy, which the compiler knows that the stores leave alone. */
  const GfSystem system = *shared;
  vf dot = { 0 };

  for (int n = 0; n < system.window_count; n++)
    FOR_VECTORS (i)
      find_coefficients (&system, system.window_at[n] + i, &system.windows[n],
                         i);

  for (int n = 0; n < system.unknown_count; n++)
    FOR_VECTORS (i)
      {
        GfUnknownRun *run = &system.unknowns[n];
        const ptrdiff_t at = system.unknown_at[n] + i;
        const vf p = vf_load (system.direction + at);
        vf filtered = window_sum (system.coefficient[3] + at, system.stride);

        GF_EACH (c, 3)
          filtered += window_sum (system.coefficient[c] + at, system.stride)
                      * vf_load (system.color[c] + at);

        const vf product = vf_load (run->diagonal + i) * p - filtered;

        vf_store (run->product + i, product);
        dot += product * p;
      }

  return add_lanes (dot);
}

static double
advance (const GfSystem *system, float step)
{
  vf square = { 0 };

  for (int n = 0; n < system->unknown_count; n++)
    FOR_VECTORS (i)
      {
        GfUnknownRun *run = &system->unknowns[n];
        const vf p = vf_load (system->direction + system->unknown_at[n] + i);
        const vf residual
            = vf_load (run->residual + i) - step * vf_load (run->product + i);

        vf_store (run->alpha + i, vf_load (run->alpha + i) + step * p);
        vf_store (run->residual + i, residual);
        square += residual * residual * vf_load (run->scale + i);
      }

  return add_lanes (square);
}

static void
turn (const GfSystem *system, float keep)
{
  for (int n = 0; n < system->unknown_count; n++)
    FOR_VECTORS (i)
      {
        const GfUnknownRun *run = &system->unknowns[n];
        float *p = system->direction + system->unknown_at[n] + i;

        vf_store (p, vf_load (run->residual + i) * vf_load (run->scale + i)
                         + keep * vf_load (p));
      }
}

const GfLaplacianKernels GF_KERNELS (gf_laplacian_kernels)
    = { fit, multiply, advance, turn };
