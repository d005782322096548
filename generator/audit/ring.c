#include "generator/audit/ring.h"

#include "common/error.h"
#include "generator/operator/rational.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

void ring_take_ends(Ring *r, const Matrices *m) {
  Ends ends;
  ends_init(&ends, m);
  r->length = rational_double(ends.length);
  for (End end = 0; end < END_COUNT; end++)
    for (int32_t i = 0; i < r->n; i++) {
      mpq_srcptr weight = ends_weight(&ends, end, i);
      (end == END_LOWER ? r->lower : r->upper)[i] = weight ? rational_double(weight) : 0;
    }
  ends_clear(&ends);
}

DpsbpStatus ring_init(Ring *r, const Matrices *m) {
  const size_t n = (size_t)m->nodes;
  double *all = calloc(2 * n * (n + 2), sizeof *all);
  if (!all) return OUT_OF_MEMORY();
  *r = (Ring){m->nodes, 0, all, all + n, all + 2 * n, all + 3 * n, all + 4 * n, all + (4 + n) * n};
  mpq_t distance;
  mpq_init(distance);
  for (size_t i = 0; i < n; i++) {
    mpq_sub(distance, m->x[i], m->x[0]);
    r->x[i] = rational_double(distance);
    r->h[i] = rational_double(m->h[i]);
  }
  mpq_clear(distance);
  for (size_t i = 0; i < n * n; i++) {
    r->plus[i] = mpq_get_d(m->d_plus[i]);
    r->minus[i] = mpq_get_d(m->d_minus[i]);
  }
  ring_take_ends(r, m);
  return DPSBP_OK;
}

void ring_clear(Ring *r) { free(r->x); }

/* H^(1/2) A H^(-1/2) times the spacing, followed by room for two vectors. NULL without memory. */
static double *balanced_advection(const Ring *r, double spacing) {
  const size_t n = (size_t)r->n;
  double *a = calloc(n * (n + 2), sizeof *a);
  for (size_t i = 0; a && i < n; i++)
    for (size_t j = 0; j < n; j++) {
      const double weighted = r->h[i] * r->minus[i * n + j] + r->lower[i] * (r->lower[j] - r->upper[j]);
      a[i * n + j] = -weighted * (spacing / sqrt(r->h[i]) / sqrt(r->h[j]));
    }
  return a;
}

DpsbpStatus ring_advection_spectrum(const Ring *r, double spacing, double complex *eigenvalues) {
  const int32_t n = r->n;
  double *a = balanced_advection(r, spacing);
  if (!a) return OUT_OF_MEMORY();
  double *real = a + (ptrdiff_t)n * n, *imaginary = real + n;
  const lapack_int info =
      LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', n, a, n, real, imaginary, NULL, 1, NULL, 1);
  for (int32_t k = 0; k < n; k++) eigenvalues[k] = real[k] + I * imaginary[k];
  free(a);
  return info == 0 ? DPSBP_OK : FAIL(DPSBP_FAILED, "the advection matrix has no spectrum in doubles");
}

/* By A.3 the coupled D+ is minus the adjoint of the coupled D-, so the radius is a norm, squared. */
DpsbpStatus ring_diffusion_radius(const Ring *r, double spacing, double *radius) {
  const int32_t n = r->n;
  double *a = balanced_advection(r, spacing);
  if (!a) return OUT_OF_MEMORY();
  double *values = a + (ptrdiff_t)n * n;
  const lapack_int info =
      LAPACKE_dgesvd(LAPACK_COL_MAJOR, 'N', 'N', n, n, a, n, values, NULL, 1, NULL, 1, values + n);
  *radius = values[0] * values[0];
  free(a);
  return info == 0 ? DPSBP_OK : FAIL(DPSBP_FAILED, "D- D+ has no spectrum in doubles");
}
