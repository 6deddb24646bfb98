/* Weighing the explanations of a pixel's color.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/matting/alpha/kernels/mixture.h"

#include "core/kernels/simd.h"
#include "core/whiten.h"

/* Student's t: a few clusters never cover all colors of a subject, so the tails
 * must be heavy. The cap keeps the result clear of subnormals, which are slow.
 */
GF_INLINE vf
likelihood (vf squared_distance)
{
  const vf root = 1 / vf_min (1 + squared_distance * 0.25F, vf_splat (1e5F));

  return (root * root) * (root * root);
}

static void
weigh (const GfExplanation *explanations, int count, GfBatch *batch)
{
  for (int i = 0; i < batch->count; i += VF_LANES)
    {
      const vf color[3]
          = { vf_load (batch->color[0] + i), vf_load (batch->color[1] + i),
              vf_load (batch->color[2] + i) };
      const vf chance = vf_load (batch->chance + i);
      const vf softness = vf_load (batch->softness + i);
      vf sums[3] = { { 0 } };

      for (const GfExplanation *e = explanations; e < explanations + count; e++)
        {
          vf offset[3] = GF_WHITEN (e->whitening, color);

          GF_EACH (c, 3)
            offset[c] -= e->start[c];

          const vf t = vf_min (
              vf_max (GF_DOT (offset, e->project) + e->bias, vf_splat (0)),
              vf_splat (1));

          GF_EACH (c, 3)
            offset[c] -= t * e->along[c];

          const vf alpha = e->alpha + t * e->range;
          const vf agreement = (1 - chance) + alpha * (2 * chance - 1);
          const vf prior = e->range > 0 ? agreement * softness : agreement;
          const vf weight
              = e->weight * prior * likelihood (GF_DOT (offset, offset));

          sums[0] += weight;
          sums[1] += weight * alpha;
          sums[2] += weight * (alpha * alpha + e->variance);
        }

      for (int k = 0; k < 3; k++)
        vf_store (batch->sums[k] + i,
                  vf_load (batch->sums[k] + i)
                      + sums[k] * vf_load (batch->share + i));
    }
}

const GfMixtureKernels GF_KERNELS (gf_mixture_kernels) = { weigh };
