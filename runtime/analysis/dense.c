/* All eigenvalues by the QR algorithm, and one eigenvector by inverse iteration on the Hessenberg form.
 * Asking dgeev for vectors would compute them all, which more than doubles the time. */
#include "common/blas.h"
#include "common/file.h"
#include "common/memory.h"
#include "runtime/analysis/jacobian.h"
#include "runtime/analysis/spectrum.h"

#include <lapacke.h>
#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
  LEAST_THREADED_SIZE = 500, /* below it, threads only wait for one another */
  MOST_UNKNOWNS = 46340      /* LAPACK indexes the matrix with 32 bits */
};

DpsbpStatus spectrum_check_dense(const DpsbpSolver *solver) {
  const size_t n = jacobian_size(solver);
  const double matrices = 2 * sizeof(double), needed = matrices * (double)n * (double)n;
  const double usable = fmin(0.8 * memory_capacity(), matrices * MOST_UNKNOWNS * MOST_UNKNOWNS);
  if (needed <= usable) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT,
              "all eigenvalues of %zu unknowns need %.1f GB of memory, and %.1f GB can be used; ask for the "
              "fastest few with --rightmost K, which needs no matrix, or take a coarser mesh",
              n, needed / 1e9, usable / 1e9);
}

typedef struct {
  lapack_int n, low, high;
  double *matrix; /* the Hessenberg form, with its reflectors below */
  double *scale, *tau, *re, *im;
  double *vector; /* [2][n] */
  lapack_logical *selected;
} Hessenberg;

static DpsbpStatus reduce(Hessenberg *h) {
  const lapack_int n = h->n;
  TRY(spectrum_library_status(
      "dgebal", LAPACKE_dgebal(LAPACK_COL_MAJOR, 'S', n, h->matrix, n, &h->low, &h->high, h->scale)));
  return spectrum_library_status("dgehrd",
                                 LAPACKE_dgehrd(LAPACK_COL_MAJOR, n, h->low, h->high, h->matrix, n, h->tau));
}

static DpsbpStatus find_eigenvalues(const Hessenberg *h) {
  const lapack_int n = h->n;
  const size_t bytes = (size_t)n * (size_t)n * sizeof(double);
  double *copy = malloc(bytes);
  if (!copy) return OUT_OF_MEMORY();
  memcpy(copy, h->matrix, bytes);
  const lapack_int info =
      LAPACKE_dhseqr(LAPACK_COL_MAJOR, 'E', 'N', n, h->low, h->high, copy, n, h->re, h->im, NULL, 1);
  free(copy);
  return spectrum_library_status("dhseqr", info);
}

/* Inverse iteration that does not converge still leaves its best vector, whose residual then says so. */
static DpsbpStatus find_eigenvector(const Hessenberg *h, size_t index) {
  const lapack_int n = h->n;
  lapack_int columns = 0, failed[2];
  h->selected[index] = 1;
  const lapack_int info = LAPACKE_dhsein(LAPACK_COL_MAJOR, 'R', 'N', 'N', h->selected, n, h->matrix, n, h->re,
                                         h->im, NULL, 1, h->vector, n, 2, &columns, NULL, failed);
  if (info < 0) return spectrum_library_status("dhsein", info);
  TRY(spectrum_library_status("dormhr", LAPACKE_dormhr(LAPACK_COL_MAJOR, 'L', 'N', n, columns, h->low,
                                                       h->high, h->matrix, n, h->tau, h->vector, n)));
  return spectrum_library_status("dgebak", LAPACKE_dgebak(LAPACK_COL_MAJOR, 'S', 'R', n, h->low, h->high,
                                                          h->scale, columns, h->vector, n));
}

static DpsbpStatus solve(DpsbpSolver *solver, Hessenberg *h, Spectrum *spectrum) {
  const size_t n = (size_t)h->n;
  TRY(jacobian_dense(solver, h->matrix));
  TRY(reduce(h));
  TRY(find_eigenvalues(h));
  Eigenvalue *values = spectrum->values;
  size_t rightmost = 0;
  for (size_t i = 0; i < n; i++) {
    values[i] = (Eigenvalue){h->re[i], h->im[i], NAN};
    if (eigenvalue_compare(&values[i], &values[rightmost]) < 0) rightmost = i;
    spectrum->radius = fmax(spectrum->radius, hypot(h->re[i], h->im[i]));
  }
  qsort(values, n, sizeof *values, eigenvalue_compare);
  spectrum->count = n;
  TRY(find_eigenvector(h, rightmost));
  TRY(eigenvalue_measure(solver, h->vector, &values[0]));
  return spectrum_set_mode(spectrum, h->vector, n);
}

DpsbpStatus spectrum_dense(DpsbpSolver *solver, int32_t threads, Spectrum *spectrum) {
  TRY(spectrum_check_dense(solver));
  const size_t n = jacobian_size(solver);
  if (threads == 0) threads = omp_get_max_threads();
  TRY(blas_use_threads(n < LEAST_THREADED_SIZE ? 1 : threads, 2 * n * n * sizeof(double)));

  Hessenberg h = {.n = (lapack_int)n,
                  .matrix = malloc(n * n * sizeof(double)),
                  .selected = calloc(n, sizeof *h.selected)};
  double *vectors = calloc(6 * n, sizeof *vectors);
  spectrum->values = malloc(n * sizeof *spectrum->values);
  DpsbpStatus status = h.matrix && h.selected && vectors && spectrum->values ? DPSBP_OK : OUT_OF_MEMORY();
  if (status == DPSBP_OK) {
    h.scale = vectors, h.tau = vectors + n, h.re = vectors + 2 * n, h.im = vectors + 3 * n;
    h.vector = vectors + 4 * n;
    status = solve(solver, &h, spectrum);
  }
  free(vectors);
  free(h.selected);
  free(h.matrix);
  return status;
}
