#include "generator/design/figures.h"

#include "generator/design/advection.h"
#include "generator/operator/rational.h"

#include <math.h>
#include <stdlib.h>

enum { DISPERSION_SAMPLES = 4096 };

static DpsbpStatus advection_of(const Matrices *matrices, Advection *advection) {
  const int32_t n = matrices->nodes;
  TRY(advection_init(advection, n));
  for (int32_t i = 0; i < n; i++) {
    advection->x[i] = rational_double(matrices->x[i]);
    advection->h[i] = rational_double(matrices->h[i]);
  }
  for (int32_t i = 0; i < n * n; i++) advection->a[i] = rational_double(matrices->d_minus[i]);
  advection_couple(advection);
  return DPSBP_OK;
}

DpsbpStatus wave_errors(const Matrices *matrices, const int32_t *waves, size_t count, double *errors) {
  Advection advection;
  TRY(advection_of(matrices, &advection));
  advection_errors(&advection, waves, count, errors);
  advection_clear(&advection);
  return DPSBP_OK;
}

DpsbpStatus wave_error(const Matrices *matrices, double *error) {
  static const int32_t waves[] = {2, 3, 4, 6};
  double errors[COUNT(waves)];
  TRY(wave_errors(matrices, waves, COUNT(waves), errors));
  *error = sqrt(sqrt(errors[0] * errors[1]) * sqrt(errors[2] * errors[3]));
  return DPSBP_OK;
}

DpsbpStatus advection_spectrum(const Matrices *matrices, double complex *eigenvalues) {
  Advection advection;
  TRY(advection_of(matrices, &advection));
  const bool found = advection_eigenvalues(&advection, eigenvalues);
  advection_clear(&advection);
  if (found) return DPSBP_OK;
  return FAIL(DPSBP_FAILED, "the advection matrix has no spectrum in doubles; is the first weight zero?");
}

DpsbpStatus spectral_radius(const Matrices *matrices, double *radius) {
  double complex *eigenvalues = calloc((size_t)matrices->nodes, sizeof *eigenvalues);
  if (!eigenvalues) return OUT_OF_MEMORY();
  const DpsbpStatus status = advection_spectrum(matrices, eigenvalues);
  *radius = 0;
  for (int32_t i = 0; i < matrices->nodes; i++) *radius = fmax(*radius, cabs(eigenvalues[i]));
  free(eigenvalues);
  return status;
}

double complex stencil_symbol(const double *stencil, int32_t first, int32_t width, double kappa) {
  double complex sigma = 0;
  for (int32_t j = 0; j < width; j++) sigma += stencil[j] * cexp(I * kappa * (first + j));
  return sigma;
}

double dispersion_error(const double *stencil, int32_t first, int32_t width) {
  double error = 0;
  for (int32_t i = 1; i <= DISPERSION_SAMPLES; i++) {
    const double kappa = M_PI * i / DISPERSION_SAMPLES;
    error = fmax(error, fabs(cabs(stencil_symbol(stencil, first, width, kappa)) / kappa - 1));
  }
  return error;
}
