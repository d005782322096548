#include "generator/audit/coupled.h"

#include "common/error.h"
#include "generator/audit/shape.h"

#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

/* Three elements have distinct neighbours. A large one, whose ends are far apart, can be its own. */
enum { ELEMENTS = 3, LARGE_ELEMENT = 128 };

static void note(Check *check, double residual) { check->residual = fmax(check->residual, fabs(residual)); }

/* `hd` and `hu` are H D and H U, n by n; the second is overwritten. */
static DpsbpStatus measure(const double *hd, double *hu, size_t n, double *eigenvalues, Check *checks) {
  for (size_t i = 0; i < n; i++) {
    double rows[2] = {0}, columns[2] = {0};
    for (size_t j = 0; j < n; j++) {
      note(&checks[COUPLED_SKEW], hd[i * n + j] + hd[j * n + i]);
      note(&checks[COUPLED_DISSIPATION], hu[i * n + j] - hu[j * n + i]);
      rows[0] += hd[i * n + j];
      rows[1] += hu[i * n + j];
      columns[0] += hd[j * n + i];
      columns[1] += hu[j * n + i];
    }
    note(&checks[COUPLED_CONSTANTS], fmax(fabs(rows[0]), fabs(rows[1])));
    note(&checks[COUPLED_CONSERVATION], fmax(fabs(columns[0]), fabs(columns[1])));
  }
  if (LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'U', (lapack_int)n, hu, (lapack_int)n, eigenvalues) != 0)
    return FAIL(DPSBP_FAILED, "the eigenvalues of the coupled upwinding did not converge");
  note(&checks[COUPLED_DISSIPATION], fmax(eigenvalues[n - 1], 0));
  return DPSBP_OK;
}

static DpsbpStatus check_ring(const Matrices *ring, int32_t terms, double rounding, Check *checks) {
  const size_t n = (size_t)ring->nodes;
  double *hd = calloc(2 * n * n + n, sizeof *hd);
  if (!hd) return OUT_OF_MEMORY();
  double *hu = hd + n * n, largest = 0;
  for (size_t i = 0; i < n * n; i++) {
    const double h = mpq_get_d(ring->h[i / n]), plus = mpq_get_d(ring->d_plus[i]),
                 minus = mpq_get_d(ring->d_minus[i]);
    hd[i] = h * (plus + minus) / 2;
    hu[i] = h * (plus - minus) / 2;
    largest = fmax(largest, h * (fabs(plus) + fabs(minus)));
  }
  const DpsbpStatus status = measure(hd, hu, n, hu + n * n, checks);
  free(hd);
  for (Coupled k = 0; k < COUPLED_COUNT; k++) {
    checks[k].allowed = 2 * terms * (rounding + 8 * DBL_EPSILON * largest);
    checks[k].holds = checks[k].residual <= checks[k].allowed;
  }
  return status;
}

DpsbpStatus coupled_check(const Matrices *element, double rounding, Check checks[COUPLED_COUNT]) {
  for (Coupled k = 0; k < COUPLED_COUNT; k++) checks[k] = (Check){0};
  Matrices *ring = NULL;
  TRY(shape_couple(element, element->nodes > LARGE_ELEMENT ? 1 : ELEMENTS, true, &ring));
  const DpsbpStatus status = check_ring(ring, element->nodes, rounding, checks);
  matrices_destroy(ring);
  return status;
}
