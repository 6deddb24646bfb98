/* Instruction sets, and the choice between them at run time.
 *
 * Each file in kernels/ is compiled once for every instruction set, and
 * exports one table of functions:
 *
 *   GF_DECLARE_KERNELS (GfBlurKernels, gf_blur_kernels);      in a header
 *   const GfBlurKernels GF_KERNELS (gf_blur_kernels) = { … };  in kernels/
 *   GF_PICK_KERNELS (gf_blur_kernels)->blur_row (…);           in the caller
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <stdbool.h>

typedef enum
{
  GF_ISA_BASELINE, /* SSE2 on x86-64, NEON on AArch64 */
  GF_ISA_AVX2,
  GF_ISA_AVX512,
} GfIsa;

/* The best set that the processor has. The environment variable
 * GUIDED_FILTER_ISA caps it: sse2, neon, avx2 or avx512. */
GfIsa gf_isa (void);

/* Replaces the cap, for tests and benchmarks. Returns whether the processor
 * has that set. */
bool gf_isa_select (GfIsa isa);

const char *gf_isa_name (GfIsa isa);

#define GF_PASTE(name, isa) name##_##isa
#define GF_EXPAND_AND_PASTE(name, isa) GF_PASTE (name, isa)
#define GF_KERNELS(name) GF_EXPAND_AND_PASTE (name, GF_KERNEL_ISA)

#define GF_DECLARE_KERNELS(type, name) \
  extern const type name##_baseline, name##_avx2, name##_avx512

#ifdef __x86_64__
#define GF_PICK_KERNELS(name)                  \
  (gf_isa () == GF_ISA_AVX512 ? &name##_avx512 \
   : gf_isa () == GF_ISA_AVX2 ? &name##_avx2   \
                              : &name##_baseline)
#else
#define GF_PICK_KERNELS(name) (&name##_baseline)
#endif
