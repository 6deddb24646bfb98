/* The matting Laplacian on runs of pixels.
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
#define FOR_VECTORS(run, i, system)                                         \
  for (GfRun *run = (system)->runs; run < (system)->runs + (system)->count; \
       run++)                                                               \
    for (int i = 0; i < GF_RUN; i += VF_LANES)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Pixel `tap`, from 0 to 8, of the windows around those at `at`. */
GF_INLINE vf
load_tap (const GfImage *planes, const float *at, int channel, int tap)
{
  return vf_load (at + channel * planes->plane_stride
                  + (tap / 3 - 1) * planes->stride + tap % 3 - 1);
}

GF_INLINE vf
window_sum (const GfImage *planes, const float *at, int channel)
{
  vf rows[3] = { { 0 } };

  GF_EACH (tap, 9)
    rows[tap / 3] += load_tap (planes, at, channel, tap);
  return rows[0] + rows[1] + rows[2];
}

GF_INLINE vf
inverse_root (vf v)
{
  return 1 / vf_sqrt (vf_max (v, vf_splat (1e-8F)));
}

GF_INLINE void
fit_vector (const GfImage *planes, float epsilon, GfRun *run, int i)
{
  const float *at = gf_pixel (planes, 0, run->x + i, run->y);
  const vf count = window_sum (planes, at, GF_INSIDE);
  const vf share
      = load_tap (planes, at, GF_INSIDE, 4) / vf_max (count, vf_splat (1));
  vf mean[3];
  vf centered[3];
  vf sigma[6] = { { 0 } };
  vf whitening[6];

  for (int c = 0; c < 3; c++)
    mean[c] = window_sum (planes, at, GF_COLOR + c) * share;

  for (int tap = 0; tap < 9; tap++)
    {
      GF_EACH (c, 3)
        centered[c] = load_tap (planes, at, GF_COLOR + c, tap) - mean[c];

      const vf outer[6] = GF_OUTER (centered);

      GF_EACH (k, 6)
        sigma[k] += load_tap (planes, at, GF_INSIDE, tap) * share * outer[k];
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
  vf_store (run->diagonal + i, vf_load (run->diagonal + i) + count);
}

static void
fit (const GfSystem *system, float epsilon)
{
  FOR_VECTORS (run, i, system)
    fit_vector (&system->planes, epsilon, run, i);
}

/* a = Σ⁻¹ cov (I, p) and b = mean (p) - a · mean (I). */
GF_INLINE void
find_coefficients (const GfImage *planes, const GfRun *run, int i)
{
  float *at = gf_pixel (planes, 0, run->x + i, run->y);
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
      const vf p = load_tap (planes, at, GF_DIRECTION, tap);

      sum += p;
      GF_EACH (c, 3)
        covariance[c]
            += (load_tap (planes, at, GF_COLOR + c, tap) - mean[c]) * p;
    }

  const vf white[3] = GF_WHITEN (whitening, covariance);
  const vf a[3] = GF_WHITEN_TRANSPOSED (whitening, white);

  GF_EACH (c, 4)
    vf_store (at + (GF_COEFFICIENT + c) * planes->plane_stride,
              (c < 3 ? a[c] : sum - GF_DOT (a, mean)) * share);
}

static double
multiply (const GfSystem *system)
{
  /* A copy, which the compiler knows that the stores leave alone. */
  const GfImage planes = system->planes;
  vf dot = { 0 };
  double sum = 0;

  FOR_VECTORS (run, i, system)
    find_coefficients (&planes, run, i);

  FOR_VECTORS (run, i, system)
    {
      const float *at = gf_pixel (&planes, 0, run->x + i, run->y);
      const vf p = load_tap (&planes, at, GF_DIRECTION, 4);
      vf product = vf_load (run->diagonal + i) * p
                   - window_sum (&planes, at, GF_COEFFICIENT + 3);

      GF_EACH (c, 3)
        product -= window_sum (&planes, at, GF_COEFFICIENT + c)
                   * load_tap (&planes, at, GF_COLOR + c, 4);
      vf_store (run->product + i, product);
      dot += product * p;
    }

  for (int i = 0; i < VF_LANES; i++)
    sum += dot[i];
  return sum;
}

const GfLaplacianKernels GF_KERNELS (gf_laplacian_kernels) = { fit, multiply };
