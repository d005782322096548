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
#define FOR_ISA(name) name##_avx512
#define INTRINSIC(name) _mm512_##name##_pd
#elif LANES == 4
#include <immintrin.h>
#define ISA "avx2"
#define FOR_ISA(name) name##_avx2
#define INTRINSIC(name) _mm256_##name##_pd
#else
#define ISA "portable"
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
INLINE V v_abs(V a) { return (V)((Bits)a & INT64_MAX); }

/* a > b ? x : y */
INLINE V v_pick(V a, V b, V x, V y) {
  const Bits above = (Bits)(a > b);
  return (V)((above & (Bits)x) | (~above & (Bits)y));
}

#define LANE_BY_LANE(name, function)                                                                         \
  INLINE V name(V a) {                                                                                       \
    for (int l = 0; l < LANES; l++) a[l] = function(a[l]);                                                   \
    return a;                                                                                                \
  }
LANE_BY_LANE(v_exp, exp)
LANE_BY_LANE(v_log, log)
LANE_BY_LANE(v_sin, sin)
LANE_BY_LANE(v_cos, cos)

INLINE V v_pow(V a, V b) {
  for (int l = 0; l < LANES; l++) a[l] = pow(a[l], b[l]);
  return a;
}

#ifdef INTRINSIC
INLINE V v_sqrt(V a) { return INTRINSIC(sqrt)(a); }
INLINE V v_max(V a, V b) { return INTRINSIC(max)(a, b); }
#else
LANE_BY_LANE(v_sqrt, sqrt)
INLINE V v_max(V a, V b) { return v_pick(a, b, a, b); }
#endif

INLINE bool all_positive(V a) {
  bool all = true;
  for (int l = 0; l < LANES; l++) all &= a[l] > 0;
  return all;
}

#endif
