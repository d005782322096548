#include "generator/operator/definite.h"

#include <math.h>
#include <mpfr.h>

enum { GUARD_BITS = 64 };

/* A zero pivot is allowed if its whole column is zero. */
static bool eliminate(mpq_t *a, int32_t n, int32_t k, mpq_t factor) {
  const int pivot = mpq_sgn(a[k * n + k]);
  if (pivot < 0) return false;
  for (int32_t i = k + 1; i < n; i++) {
    if (mpq_sgn(a[i * n + k]) == 0) continue;
    if (pivot == 0) return false;
    mpq_div(factor, a[i * n + k], a[k * n + k]);
    for (int32_t j = k + 1; j <= i; j++) rational_subtract_product(a[i * n + j], factor, a[j * n + k]);
  }
  return true;
}

int32_t indefinite_row(mpq_t *matrix, int32_t n) {
  mpq_t *a = rationals_create(n * n + 1);
  for (int32_t i = 0; i < n; i++)
    for (int32_t j = 0; j <= i; j++) mpq_set(a[i * n + j], matrix[i * n + j]);
  int32_t k = 0;
  while (k < n && eliminate(a, n, k, a[(ptrdiff_t)n * n])) k++;
  rationals_destroy(a, n * n + 1);
  return k < n ? k + 1 : 0;
}

/* No eigenvalue is larger in modulus. */
static long double norm_bound(mpq_t *matrix, int32_t n) {
  long double sum = 0;
  for (int32_t i = 0; i < n; i++)
    for (int32_t j = 0; j <= i; j++) sum += 2 * rational_magnitude(matrix[i * n + j]);
  return sum;
}

static bool eliminate_rounded(mpfr_t *a, int32_t n, int32_t k, mpfr_t factor) {
  if (mpfr_sgn(a[k * n + k]) <= 0) return false;
  for (int32_t i = k + 1; i < n; i++) {
    if (mpfr_zero_p(a[i * n + k])) continue;
    mpfr_div(factor, a[i * n + k], a[k * n + k], MPFR_RNDN);
    mpfr_neg(factor, factor, MPFR_RNDN);
    for (int32_t j = k + 1; j <= i; j++)
      mpfr_fma(a[i * n + j], factor, a[j * n + k], a[i * n + j], MPFR_RNDN);
  }
  return true;
}

int32_t indefinite_row_shifted(mpq_t *matrix, int32_t n, long double shift) {
  const mpfr_prec_t bits = GUARD_BITS + (mpfr_prec_t)log2l(1 + norm_bound(matrix, n) / shift);
  void *(*allocate)(size_t) = NULL;
  void (*release)(void *, size_t) = NULL;
  mp_get_memory_functions(&allocate, NULL, &release);
  const size_t size = (size_t)n * (size_t)n * sizeof(mpfr_t);
  mpfr_t *a = allocate(size), scratch;
  mpfr_init2(scratch, bits);
  mpfr_set_ld(scratch, shift, MPFR_RNDN);
  for (int32_t i = 0; i < n; i++) {
    for (int32_t j = 0; j <= i; j++) {
      mpfr_init2(a[i * n + j], bits);
      mpfr_set_q(a[i * n + j], matrix[i * n + j], MPFR_RNDN);
    }
    mpfr_add(a[i * n + i], a[i * n + i], scratch, MPFR_RNDN);
  }
  int32_t k = 0;
  while (k < n && eliminate_rounded(a, n, k, scratch)) k++;
  for (int32_t i = 0; i < n; i++)
    for (int32_t j = 0; j <= i; j++) mpfr_clear(a[i * n + j]);
  mpfr_clear(scratch);
  release(a, size);
  return k < n ? k + 1 : 0;
}

long double definite_shift(mpq_t *matrix, int32_t n, long double least) {
  if (!indefinite_row_shifted(matrix, n, least)) return 0;
  long double low = least, high = 2 * norm_bound(matrix, n);
  while (high > 1.0005L * low) {
    const long double middle = sqrtl(low) * sqrtl(high);
    *(indefinite_row_shifted(matrix, n, middle) ? &low : &high) = middle;
  }
  return high;
}
