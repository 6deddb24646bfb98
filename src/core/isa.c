/* Finds out which instruction set to use.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#include "core/isa.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

static atomic_int chosen = -1;

#ifdef __x86_64__

#include <cpuid.h>

/* The registers that the system saves for each thread, as bits of XCR0. */
enum
{
  SAVES_YMM = 0x06,
  SAVES_ZMM = 0xe0,
};

static bool
has_all (unsigned bits, unsigned wanted)
{
  return (bits & wanted) == wanted;
}

/* __builtin_cpu_supports() takes the compiler's runtime, which a cross-build
 * for macOS lacks. That system saves ZMM only once a thread has used it, and so
 * gets AVX2. */
static GfIsa
best_supported (void)
{
  unsigned basic, extended, saved, a, b, c, d;

  if (!__get_cpuid (1, &a, &b, &basic, &d)
      || !has_all (basic, bit_OSXSAVE | bit_AVX | bit_FMA)
      || !__get_cpuid_count (7, 0, &a, &extended, &c, &d))
    return GF_ISA_BASELINE;

  __asm__ volatile ("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
  if (!has_all (saved, SAVES_YMM) || !has_all (extended, bit_AVX2))
    return GF_ISA_BASELINE;
  if (!has_all (saved, SAVES_ZMM)
      || !has_all (extended,
                   bit_AVX512F | bit_AVX512DQ | bit_AVX512BW | bit_AVX512VL))
    return GF_ISA_AVX2;
  return GF_ISA_AVX512;
}

#else

static GfIsa
best_supported (void)
{
  return GF_ISA_BASELINE;
}

#endif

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
