#include "runtime/analysis/perturbation.h"

#include "common/error.h"
#include "runtime/analysis/fit.h"
#include "runtime/analysis/jacobian.h"

#include <stdlib.h>

/* The linear range of max |q - U| / max |U|. */
static const double ROUND_OFF = 1e-11, SMALL = 1e-2;

DpsbpStatus perturbation_start(Perturbation *perturbation, DpsbpSolver *solver, const double complex *mode,
                               double amplitude) {
  const size_t n = jacobian_size(solver);
  double *base = calloc(2 * n, sizeof *base);
  if (!base) return OUT_OF_MEMORY();
  *perturbation = (Perturbation){.solver = solver, .base = base, .work = base + n};
  dpsbp_solver_get_state(solver, base);
  for (size_t i = 0; i < n; i++) {
    perturbation->base_size = fmax(perturbation->base_size, fabs(base[i]));
    perturbation->work[i] = base[i] + amplitude * creal(mode[i]);
  }
  TRY(dpsbp_solver_freeze(solver));
  return dpsbp_solver_set_state(solver, perturbation->work);
}

void perturbation_sample(Perturbation *perturbation) {
  const DpsbpSolver *solver = perturbation->solver;
  const size_t n = jacobian_size(solver), nodes = dpsbp_solver_info(solver)->nodes;
  double *squares = perturbation->work, size = 0, integral = 0;
  dpsbp_solver_get_state(solver, squares);
  for (size_t i = 0; i < n; i++) {
    const double difference = squares[i] - perturbation->base[i];
    size = fmax(size, fabs(difference));
    squares[i] = difference * difference;
  }
  for (size_t first = 0; first < n; first += nodes)
    integral += dpsbp_solver_integral(solver, squares + first);

  const size_t sample = perturbation->count++;
  perturbation->time[sample] = dpsbp_solver_clock(solver).time;
  perturbation->norm[sample] = sqrt(integral);
  const double scale = perturbation->base_size;
  const bool linear = size > ROUND_OFF * scale && (size < SMALL * scale || scale == 0);
  if (linear && perturbation->linear == sample) perturbation->linear++;
}

void perturbation_finish(Perturbation *perturbation) {
  free(perturbation->base);
  perturbation->base = perturbation->work = NULL;
  perturbation->solver = NULL;
}

double perturbation_rate(const Perturbation *perturbation, size_t first, size_t count) {
  Fit fit = {0};
  for (size_t i = first; i < first + count; i++)
    fit_add(&fit, perturbation->time[i], log(perturbation->norm[i]));
  return fit_slope(&fit);
}
