/* Finds out which instruction set to use.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/isa.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

static atomic_int chosen = -1;

static GfIsa
best_supported (void)
{
#ifdef __x86_64__
  if (__builtin_cpu_supports ("avx2") && __builtin_cpu_supports ("fma"))
    return __builtin_cpu_supports ("avx512f")
                   && __builtin_cpu_supports ("avx512dq")
                   && __builtin_cpu_supports ("avx512bw")
                   && __builtin_cpu_supports ("avx512vl")
               ? GF_ISA_AVX512
               : GF_ISA_AVX2;
#endif
  return GF_ISA_BASELINE;
}

const char *
gf_isa_name (GfIsa isa)
{
  static const char *const names[] = {
#if defined(__x86_64__)
    "sse2",
#elif defined(__aarch64__)
    "neon",
#else
    "generic",
#endif
    "avx2",
    "avx512",
  };

  return names[isa];
}

bool
gf_isa_select (GfIsa isa)
{
  const GfIsa best = best_supported ();

  chosen = (int) (isa < best ? isa : best);
  return isa <= best;
}

GfIsa
gf_isa (void)
{
  if (chosen < 0)
    {
      const char *name = getenv ("GUIDED_FILTER_ISA");
      GfIsa cap = GF_ISA_AVX512;

      for (GfIsa isa = GF_ISA_BASELINE; name && isa < GF_ISA_AVX512; isa++)
        if (strcmp (name, gf_isa_name (isa)) == 0)
          cap = isa;
      gf_isa_select (cap);
    }
  return (GfIsa) chosen;
}
