/* The vector type of generated kernels. It is the widest that the flags allow, unless LANES says otherwise.
 */
#ifndef RUNTIME_KERNEL_VECTOR_H
#define RUNTIME_KERNEL_VECTOR_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#ifndef LANES
#if defined __AVX512F__ && defined __AVX512DQ__
#define LANES 8
#elif defined __AVX2__ && defined __FMA__
#define LANES 4
#else
#define LANES 2
#endif
#endif

#if LANES == 8
#include <immintrin.h>
#define ISA "avx512"
#define VECTOR_ABI "_ZGVeN8"
#define FOR_ISA(name) name##_avx512
#define INTRINSIC(name) _mm512_##name##_pd
#elif LANES == 4
#include <immintrin.h>
#define ISA "avx2"
#define VECTOR_ABI "_ZGVdN4"
#define FOR_ISA(name) name##_avx2
#define INTRINSIC(name) _mm256_##name##_pd
#else
#define ISA "portable"
#define VECTOR_ABI "_ZGVbN2"
#define FOR_ISA(name) name##_portable
#ifdef __SSE2__
#include <emmintrin.h>
#define INTRINSIC(name) _mm_##name##_pd
#endif
#endif

typedef double V __attribute__((vector_size(8 * LANES)));
typedef double Unaligned __attribute__((vector_size(8 * LANES), aligned(8)));
typedef int64_t Bits __attribute__((vector_size(8 * LANES)));

#define INLINE static inline __attribute__((always_inline))
#define NOINLINE __attribute__((noinline))
#define UNROLLED(i, count) _Pragma("GCC unroll 128") for (int i = 0, i##_end = (count); i < i##_end; i++)

INLINE V splat(double a) { return a - (V){0}; }
INLINE V load(const double *at) { return *(const Unaligned *)at; }
/* The vector `by` doubles from an aligned one. At 8 lanes every such load would straddle two cache lines. */
INLINE V load_beside(const double *aligned, int by) {
#if LANES == 8
  const __m512i *low = (const __m512i *)aligned + (by >> 3);
#define SHIFTED(n)                                                                                           \
  case n: return (V)_mm512_alignr_epi64(low[1], low[0], n)
  switch (by & 7) {
    SHIFTED(1);
    SHIFTED(2);
    SHIFTED(3);
    SHIFTED(4);
    SHIFTED(5);
    SHIFTED(6);
    SHIFTED(7);
  default: break;
  }
#endif
  return load(aligned + by);
}

INLINE V v_abs(V a) { return (V)((Bits)a & INT64_MAX); }

/* a > b ? x : y */
INLINE V v_pick(V a, V b, V x, V y) {
  const Bits above = (Bits)(a > b);
  return (V)((above & (Bits)x) | (~above & (Bits)y));
}

/* Lane l is lane from[l] of a and b, counted through both. */
INLINE V v_permute(V a, V b, const uint8_t *from) {
#if LANES == 8
  return _mm512_permutex2var_pd(a, _mm512_cvtepu8_epi64(_mm_loadl_epi64((const __m128i *)from)), b);
#else
  const union {
    V vectors[2];
    double lanes[2 * LANES];
  } both = {{a, b}};
  UNROLLED(l, LANES) a[l] = both.lanes[from[l]];
  return a;
#endif
}

#define LANE_BY_LANE(name, function)                                                                         \
  INLINE V name(V a) {                                                                                       \
    for (int l = 0; l < LANES; l++) a[l] = function(a[l]);                                                   \
    return a;                                                                                                \
  }

#if defined __x86_64__ && defined __GLIBC__
/* From glibc's libmvec, by their names in the x86-64 vector ABI. They are right to 4 units in the last place.
 */
#define FROM_LIBMVEC(arguments_and_name)                                                                     \
  __asm__(VECTOR_ABI arguments_and_name) __attribute__((const, visibility("default")))
V v_exp(V a) FROM_LIBMVEC("v_exp");
V v_log(V a) FROM_LIBMVEC("v_log");
V v_sin(V a) FROM_LIBMVEC("v_sin");
V v_cos(V a) FROM_LIBMVEC("v_cos");
V v_pow(V a, V b) FROM_LIBMVEC("vv_pow");
#else
LANE_BY_LANE(v_exp, exp)
LANE_BY_LANE(v_log, log)
LANE_BY_LANE(v_sin, sin)
LANE_BY_LANE(v_cos, cos)

INLINE V v_pow(V a, V b) {
  for (int l = 0; l < LANES; l++) a[l] = pow(a[l], b[l]);
  return a;
}
#endif

#ifdef INTRINSIC
INLINE V v_sqrt(V a) { return INTRINSIC(sqrt)(a); }
INLINE V v_max(V a, V b) { return INTRINSIC(max)(a, b); }
INLINE V v_min(V a, V b) { return INTRINSIC(min)(a, b); }
#else
LANE_BY_LANE(v_sqrt, sqrt)
INLINE V v_max(V a, V b) { return v_pick(a, b, a, b); }
INLINE V v_min(V a, V b) { return v_pick(b, a, a, b); }
#endif

/* Hides where a pointer came from. The compiler then addresses from it by constants, where it would otherwise
 * keep a table of offsets on the stack. */
INLINE const double *pinned(const double *pointer) {
  __asm__("" : "+r"(pointer));
  return pointer;
}

/* Has a value computed here. The compiler would otherwise load the operands of all terms first, and spill
 * them. */
INLINE V settled(V a) {
#ifdef __x86_64__
  __asm__ volatile("" : "+v"(a));
#endif
  return a;
}

INLINE bool any_positive(V a) {
#if LANES == 8
  return _mm512_cmp_pd_mask(a, (V){0}, _CMP_GT_OQ) != 0;
#elif defined INTRINSIC
  return INTRINSIC(movemask)((V)(a > 0)) != 0;
#else
  return a[0] > 0 || a[1] > 0;
#endif
}

INLINE bool all_positive(V a) {
  bool all = true;
  for (int l = 0; l < LANES; l++) all &= a[l] > 0;
  return all;
}

#endif
