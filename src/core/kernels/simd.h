/* Vectors as wide as the instruction set that this file is compiled for. The
 * arithmetic operators work on them, with scalars too. This is the only file
 * that knows one instruction set from another.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 */

#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if defined(__AVX512F__)
#define GF_VECTOR_BYTES 64
#elif defined(__AVX2__)
#define GF_VECTOR_BYTES 32
#else
#define GF_VECTOR_BYTES 16
#endif

#ifdef __SSE2__
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

enum
{
  VF_LANES = GF_VECTOR_BYTES / 4,
  VD_LANES = GF_VECTOR_BYTES / 8,
};

typedef float vf __attribute__ ((vector_size (GF_VECTOR_BYTES)));
typedef double vd __attribute__ ((vector_size (GF_VECTOR_BYTES)));

/* Comparing vf gives vi, and comparing vd gives vl: all bits set for true. */
typedef int32_t vi __attribute__ ((vector_size (GF_VECTOR_BYTES)));
typedef int64_t vl __attribute__ ((vector_size (GF_VECTOR_BYTES)));

/* As many floats as a vd has doubles. */
typedef float vf_half __attribute__ ((vector_size (GF_VECTOR_BYTES / 2)));

/* Kernels take their shape as constant arguments, and rely on inlining and
 * unrolling to become one tight loop for each shape. A sanitizer would take
 * minutes to add its checks to all those copies. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define GF_INLINE static inline
#define GF_UNROLL
#else
#define GF_INLINE static inline __attribute__ ((always_inline))
#define GF_UNROLL _Pragma ("GCC unroll 32")
#endif

/* GCC 12 does not unroll a loop whose condition has a branch in it. */
/* NOLINTBEGIN(bugprone-macro-parentheses): these arguments are declared. */
#define GF_EACH(i, count) \
  GF_UNROLL for (int i = 0, i##_end = (count); i < i##_end; i++)

/* A short loop whose body is too long to be worth unrolling. */
#define GF_EACH_IN_TURN(i, count) \
  _Pragma ("GCC unroll 1") for (ptrdiff_t i = 0; i < (count); i++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* For a row that has left the near caches since it was written. Rows follow
 * each other in memory, so asking this far ahead also starts on the next. */
#define GF_PREFETCH(at) __builtin_prefetch ((const char *) (at) + 3072)

/* Marks a plain loop whose arrays do not overlap. */
#ifdef __clang__
#define GF_INDEPENDENT
#else
#define GF_INDEPENDENT _Pragma ("GCC ivdep")
#endif

GF_INLINE vf
vf_splat (float value)
{
  return value - (vf) { 0 };
}

GF_INLINE vf
vf_load (const float *from)
{
  vf v;

  memcpy (&v, from, sizeof v);
  return v;
}

GF_INLINE void
vf_store (float *to, vf v)
{
  memcpy (to, &v, sizeof v);
}

GF_INLINE vf
vf_select (vi condition, vf yes, vf no)
{
  return (vf) ((condition & (vi) yes) | (~condition & (vi) no));
}

/* `b` where `a` is NaN. */
GF_INLINE vf
vf_min (vf a, vf b)
{
#if GF_VECTOR_BYTES == 64
  return _mm512_min_ps (a, b);
#elif GF_VECTOR_BYTES == 32
  return _mm256_min_ps (a, b);
#elif defined(__SSE2__)
  return _mm_min_ps (a, b);
#else
  return vf_select (a < b, a, b);
#endif
}

/* `b` where `a` is NaN. */
GF_INLINE vf
vf_max (vf a, vf b)
{
#if GF_VECTOR_BYTES == 64
  return _mm512_max_ps (a, b);
#elif GF_VECTOR_BYTES == 32
  return _mm256_max_ps (a, b);
#elif defined(__SSE2__)
  return _mm_max_ps (a, b);
#else
  return vf_select (a > b, a, b);
#endif
}

/* a · b + c, rounded the same way wherever it is used. */
GF_INLINE vf
vf_multiply_add (vf a, vf b, vf c)
{
#if GF_VECTOR_BYTES == 64
  return _mm512_fmadd_ps (a, b, c);
#elif GF_VECTOR_BYTES == 32
  return _mm256_fmadd_ps (a, b, c);
#elif defined(__aarch64__)
  return vfmaq_f32 (c, a, b);
#else
  return a * b + c;
#endif
}

GF_INLINE vf
vf_abs (vf v)
{
  return (vf) ((vi) v & INT32_MAX);
}

/* Compilers make one instruction of this loop. */
GF_INLINE vf
vf_sqrt (vf v)
{
  for (int i = 0; i < VF_LANES; i++)
    v[i] = __builtin_sqrtf (v[i]);
  return v;
}

/* Lane i of the result is from[index[i]], for indices below VF_LANES. */
GF_INLINE vf
vf_load_permuted (const float *from, vi index)
{
#if GF_VECTOR_BYTES == 64
  return _mm512_permutexvar_ps ((__m512i) index, vf_load (from));
#elif GF_VECTOR_BYTES == 32
  return _mm256_permutevar8x32_ps (vf_load (from), (__m256i) index);
#else
  return (vf) { from[index[0]], from[index[1]], from[index[2]],
                from[index[3]] };
#endif
}

/* A quad is four lanes in a row. In memory they are `stride` floats apart. */
GF_INLINE vf
vf_load_quads (const float *from, ptrdiff_t stride)
{
#if GF_VECTOR_BYTES == 64
  return _mm512_insertf32x8 (
      _mm512_castps256_ps512 (_mm256_loadu2_m128 (from + stride, from)),
      _mm256_loadu2_m128 (from + 3 * stride, from + 2 * stride), 1);
#elif GF_VECTOR_BYTES == 32
  return _mm256_loadu2_m128 (from + stride, from);
#else
  return vf_load (from);
#endif
}

GF_INLINE void
vf_store_quads (float *to, ptrdiff_t stride, vf v)
{
#if GF_VECTOR_BYTES == 64
  _mm256_storeu2_m128 (to + stride, to, _mm512_castps512_ps256 (v));
  _mm256_storeu2_m128 (to + 3 * stride, to + 2 * stride,
                       _mm512_extractf32x8_ps (v, 1));
#elif GF_VECTOR_BYTES == 32
  _mm256_storeu2_m128 (to + stride, to, v);
#else
  vf_store (to, v);
#endif
}

/* The same four lanes from each quad of a and b, where b's start at VF_LANES.
 */
#if GF_VECTOR_BYTES == 64
#define GF_PICK_LANES(a, b, i, j, k, l)                                 \
  __builtin_shufflevector (a, b, i, j, k, l, 4 + (i), 4 + (j), 4 + (k), \
                           4 + (l), 8 + (i), 8 + (j), 8 + (k), 8 + (l), \
                           12 + (i), 12 + (j), 12 + (k), 12 + (l))
#elif GF_VECTOR_BYTES == 32
#define GF_PICK_LANES(a, b, i, j, k, l) \
  __builtin_shufflevector (a, b, i, j, k, l, 4 + (i), 4 + (j), 4 + (k), 4 + (l))
#else
#define GF_PICK_LANES(a, b, i, j, k, l) \
  __builtin_shufflevector (a, b, i, j, k, l)
#endif

/* Transposes each 4×4 block that four vectors have in one quad. */
GF_INLINE void
vf_transpose_quads (vf *v)
{
  enum
  {
    B = VF_LANES
  };
  const vf low_01 = GF_PICK_LANES (v[0], v[1], 0, B, 1, B + 1);
  const vf low_23 = GF_PICK_LANES (v[2], v[3], 0, B, 1, B + 1);
  const vf high_01 = GF_PICK_LANES (v[0], v[1], 2, B + 2, 3, B + 3);
  const vf high_23 = GF_PICK_LANES (v[2], v[3], 2, B + 2, 3, B + 3);

  v[0] = GF_PICK_LANES (low_01, low_23, 0, 1, B, B + 1);
  v[1] = GF_PICK_LANES (low_01, low_23, 2, 3, B + 2, B + 3);
  v[2] = GF_PICK_LANES (high_01, high_23, 0, 1, B, B + 1);
  v[3] = GF_PICK_LANES (high_01, high_23, 2, 3, B + 2, B + 3);
}

GF_INLINE vi
vi_load (const int32_t *from)
{
  vi v;

  memcpy (&v, from, sizeof v);
  return v;
}

/* On Intel's processors, a count for each lane is quicker than one for all. */
GF_INLINE vi
vi_shift_right (vi v, int bits, const bool is_signed)
{
#if GF_VECTOR_BYTES == 32
  const __m256i counts = _mm256_set1_epi32 (bits);

  return (vi) (is_signed ? _mm256_srav_epi32 ((__m256i) v, counts)
                         : _mm256_srlv_epi32 ((__m256i) v, counts));
#else
  typedef uint32_t vu __attribute__ ((vector_size (GF_VECTOR_BYTES)));

  return is_signed ? v >> bits : (vi) ((vu) v >> bits);
#endif
}

/* Whether a comparison holds in every lane. */
GF_INLINE bool
vi_all (vi condition)
{
  int32_t all = -1;

  for (int i = 0; i < VF_LANES; i++)
    all &= condition[i];
  return all != 0;
}

GF_INLINE vd
vd_splat (double value)
{
  return value - (vd) { 0 };
}

GF_INLINE vd
vd_load (const double *from)
{
  vd v;

  memcpy (&v, from, sizeof v);
  return v;
}

GF_INLINE void
vd_store (double *to, vd v)
{
  memcpy (to, &v, sizeof v);
}

GF_INLINE vd
vd_select (vl condition, vd yes, vd no)
{
  return (vd) ((condition & (vl) yes) | (~condition & (vl) no));
}

/* `b` where `a` is NaN. */
GF_INLINE vd
vd_max (vd a, vd b)
{
#if GF_VECTOR_BYTES == 64
  return _mm512_max_pd (a, b);
#elif GF_VECTOR_BYTES == 32
  return _mm256_max_pd (a, b);
#elif defined(__SSE2__)
  return _mm_max_pd (a, b);
#else
  return vd_select ((vl) (a > b), a, b);
#endif
}

GF_INLINE vd
vd_min (vd a, vd b)
{
  return -vd_max (-a, -b);
}

/* GCC splits a generic conversion into halves, hence the intrinsics. */
GF_INLINE vd
vd_widen (vf_half v)
{
#if GF_VECTOR_BYTES == 64
  return _mm512_cvtps_pd (v);
#elif GF_VECTOR_BYTES == 32
  return _mm256_cvtps_pd (v);
#elif defined(__SSE2__)
  double bits;

  memcpy (&bits, &v, sizeof bits);
  return _mm_cvtps_pd (_mm_castpd_ps (_mm_set_sd (bits)));
#else
  return __builtin_convertvector (v, vd);
#endif
}

GF_INLINE vd
vd_load_floats (const float *from)
{
  vf_half v;

  memcpy (&v, from, sizeof v);
  return vd_widen (v);
}

/* Returns the values as they were stored, after rounding. */
GF_INLINE vd
vd_store_floats (float *to, vd v)
{
  const vf_half rounded = __builtin_convertvector (v, vf_half);

  memcpy (to, &rounded, sizeof rounded);
  return vd_widen (rounded);
}

/* The lower or the upper half of the lanes. */
GF_INLINE vd
vd_from_half (vi v, const int upper)
{
#if GF_VECTOR_BYTES == 64
  return _mm512_cvtepi32_pd (upper ? _mm512_extracti64x4_epi64 ((__m512i) v, 1)
                                   : _mm512_castsi512_si256 ((__m512i) v));
#elif GF_VECTOR_BYTES == 32
  return _mm256_cvtepi32_pd (upper ? _mm256_extracti128_si256 ((__m256i) v, 1)
                                   : _mm256_castsi256_si128 ((__m256i) v));
#elif defined(__SSE2__)
  return _mm_cvtepi32_pd (upper ? _mm_unpackhi_epi64 ((__m128i) v, (__m128i) v)
                                : (__m128i) v);
#else
  return (vd) { v[2 * upper], v[2 * upper + 1] };
#endif
}

GF_INLINE vf
vf_from_halves (vd lower, vd upper)
{
  const vf_half a = __builtin_convertvector (lower, vf_half);
  const vf_half b = __builtin_convertvector (upper, vf_half);

#if GF_VECTOR_BYTES == 64
  return _mm512_insertf32x8 (_mm512_castps256_ps512 (a), b, 1);
#elif GF_VECTOR_BYTES == 32
  return _mm256_set_m128 (b, a);
#else
  return __builtin_shufflevector (a, b, 0, 1, 2, 3);
#endif
}
