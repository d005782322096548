#include "runtime/analysis/spectrum.h"

#include "common/error.h"
#include "runtime/analysis/jacobian.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

void spectrum_free(Spectrum *spectrum) {
  free(spectrum->values);
  free(spectrum->mode);
  *spectrum = (Spectrum){0};
}

int eigenvalue_compare(const void *first, const void *second) {
  const Eigenvalue *a = first, *b = second;
  if (a->re != b->re) return a->re > b->re ? -1 : 1;
  return (a->im < b->im) - (a->im > b->im);
}

DpsbpStatus eigenvalue_measure(DpsbpSolver *solver, const double *vector, Eigenvalue *value) {
  const size_t n = jacobian_size(solver);
  double *product = calloc(2 * n, sizeof *product);
  if (!product) return OUT_OF_MEMORY();
  DpsbpStatus status = dpsbp_solver_tangent(solver, vector, product);
  if (status == DPSBP_OK) status = dpsbp_solver_tangent(solver, vector + n, product + n);
  double defect = 0, size = 0;
  for (size_t i = 0; i < n; i++) {
    const double complex x = vector[i] + I * vector[n + i], jx = product[i] + I * product[n + i];
    defect += pow(cabs(jx - (value->re + I * value->im) * x), 2);
    size += pow(cabs(x), 2);
  }
  value->residual = sqrt(defect / size);
  free(product);
  return status;
}

DpsbpStatus spectrum_set_mode(Spectrum *spectrum, const double *vector, size_t n) {
  double complex *mode = spectrum->mode = malloc(n * sizeof *mode);
  if (!mode) return OUT_OF_MEMORY();
  double complex largest = 0;
  for (size_t i = 0; i < n; i++) {
    mode[i] = vector[i] + I * vector[n + i];
    if (cabs(mode[i]) > cabs(largest)) largest = mode[i];
  }
  for (size_t i = 0; i < n; i++) mode[i] /= largest;
  return DPSBP_OK;
}

DpsbpStatus spectrum_library_status(const char *routine, int info) {
  if (info == 0) return DPSBP_OK;
  if (info == LAPACK_WORK_MEMORY_ERROR) return OUT_OF_MEMORY();
  return FAIL(DPSBP_FAILED, "the eigenvalue routine %s failed with code %d; try a slightly different mesh",
              routine, info);
}
