#include "generator/design/advection.h"

#include "common/blas.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The Taylor series of exp is summed to degree 19, in blocks of 4 powers; at norm 1 the rest is under 1e-18.
 */
enum { POWERS = 4, BLOCKS = 5, WORK_MATRICES = POWERS + 2, WORK_VECTORS = 8, MOST_SQUARINGS = 60 };

DpsbpStatus advection_init(Advection *advection, int32_t nodes) {
  TRY(blas_prepare());
  const size_t n = (size_t)nodes;
  double *all = calloc((2 + WORK_VECTORS) * n + (1 + WORK_MATRICES) * n * n, sizeof *all);
  if (!all) return OUT_OF_MEMORY();
  *advection = (Advection){nodes, .x = all, .h = all + n, .a = all + 2 * n, .work = all + (2 + n) * n};
  return DPSBP_OK;
}

void advection_clear(Advection *advection) { free(advection->x); }

void advection_couple(Advection *advection) {
  const int32_t n = advection->nodes;
  const double start = advection->x[0], length = advection->x[n - 1] - start;
  for (int32_t i = 0; i < n; i++) {
    advection->x[i] = (advection->x[i] - start) / length;
    advection->h[i] /= length;
  }
  cblas_dscal(n * n, -length, advection->a, 1);
  advection->a[0] -= 1 / advection->h[0];
  advection->a[n - 1] += 1 / advection->h[0];
}

static double row_sum_norm(const Advection *advection) {
  const int32_t n = advection->nodes;
  return LAPACKE_dlange_work(LAPACK_COL_MAJOR, '1', n, n, advection->a, n, NULL);
}

/* product = a b + kept product */
static void multiply(int32_t n, const double *a, const double *b, double kept, double *product) {
  cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, a, n, b, n, kept, product, n);
}

static void swap(double **a, double **b) {
  double *const kept = *a;
  *a = *b;
  *b = kept;
}

/* exp(A) by scaling and squaring, somewhere in the last two work matrices. */
static const double *exponential(const Advection *advection, int32_t squarings) {
  const int32_t n = advection->nodes, size = n * n;
  double *power[POWERS + 1] = {NULL}, inverse_factorial[POWERS * BLOCKS] = {1};
  for (int32_t q = 1; q < POWERS * BLOCKS; q++) inverse_factorial[q] = inverse_factorial[q - 1] / q;
  for (int32_t q = 1; q <= POWERS; q++) power[q] = advection->work + (ptrdiff_t)(q - 1) * size;
  double *sum = power[POWERS] + size, *next = sum + size;

  const double scale = ldexp(1, -squarings);
  for (int32_t i = 0; i < size; i++) power[1][i] = scale * advection->a[i];
  for (int32_t q = 2; q <= POWERS; q++) multiply(n, power[q - 1], power[1], 0, power[q]);
  for (int32_t block = BLOCKS - 1; block >= 0; block--) {
    const double *c = inverse_factorial + (ptrdiff_t)POWERS * block;
    memset(next, 0, (size_t)size * sizeof *next);
    for (int32_t i = 0; i < n; i++) next[i * n + i] = c[0];
    for (int32_t q = 1; q < POWERS; q++) cblas_daxpy(size, c[q], power[q], 1, next, 1);
    if (block < BLOCKS - 1) multiply(n, sum, power[POWERS], 1, next);
    swap(&sum, &next);
  }
  for (int32_t i = 0; i < squarings; i++) {
    multiply(n, sum, sum, 0, next);
    swap(&sum, &next);
  }
  return sum;
}

void advection_errors(const Advection *advection, const int32_t *waves, size_t count, double *errors) {
  const int32_t n = advection->nodes;
  const double squarings = ceil(log2(1 + row_sum_norm(advection)));
  for (size_t w = 0; w < count; w++) errors[w] = INFINITY;
  if (!(squarings <= MOST_SQUARINGS)) return;
  const double *step = exponential(advection, (int32_t)squarings);
  double *f = advection->work;
  for (size_t w = 0; w < count; w++) {
    double sum = 0;
    for (int32_t part = 0; part < 2; part++) {
      for (int32_t i = 0; i < n; i++) f[i] = (part ? sin : cos)(2 * M_PI * waves[w] * advection->x[i]);
      for (int32_t i = 0; i < n; i++) {
        const double miss = cblas_ddot(n, step + (ptrdiff_t)i * n, 1, f, 1) - f[i];
        sum += advection->h[i] * miss * miss;
      }
    }
    errors[w] = sqrt(sum);
  }
}

bool advection_eigenvalues(const Advection *advection, double complex *eigenvalues) {
  const int32_t n = advection->nodes, size = n * n;
  if (!isfinite(row_sum_norm(advection))) return false;
  double *copy = advection->work, *real = copy + size, *imaginary = real + n, *work = imaginary + n;
  cblas_dcopy(size, advection->a, 1, copy, 1);
  if (LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', n, copy, n, real, imaginary, NULL, 1, NULL, 1, work,
                         size + (WORK_VECTORS - 2) * n) != 0)
    return false;
  for (int32_t i = 0; i < n; i++) eigenvalues[i] = (real[i] + I * imaginary[i]) / (n - 1);
  return true;
}
