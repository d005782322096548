#include "runtime/analysis/critical.h"

#include "runtime/analysis/verdict.h"
#include "runtime/output/console.h"

#include <stdlib.h>

static const double FIRST_FACTOR = 1.0 / 1024, LAST_FACTOR = 64, PRECISION = 1e-3;
enum { USUAL_TRIALS = 28 };

typedef struct {
  DpsbpSolver *solver;
  double volume, interface, allowed;
  int32_t threads;
  Progress progress;
  Critical *critical;
} Search;

DpsbpStatus critical_check(const DpsbpSolver *solver) {
  const DpsbpProblem *problem = &dpsbp_solver_info(solver)->problem;
  if (problem->volume > 0 || problem->interface > 0) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "--critical scales upwind.volume and upwind.interface, and both are 0; add "
                               "--set upwind.volume=1, --set upwind.interface=1 or both");
}

static DpsbpStatus try_factor(Search *search, double factor, bool *stable) {
  Critical *critical = search->critical;
  TRY(dpsbp_solver_set_upwinding(search->solver, factor * search->volume, factor * search->interface));
  Spectrum spectrum = {0};
  const DpsbpStatus status = spectrum_dense(search->solver, search->threads, &spectrum);
  if (status == DPSBP_OK) {
    *stable = spectrum.values[0].re <= search->allowed + neutral_growth(&spectrum);
    critical->trials[critical->trial_count][0] = factor;
    critical->trials[critical->trial_count++][1] = spectrum.values[0].re;
    progress_update(&search->progress, (double)critical->trial_count / USUAL_TRIALS);
  }
  spectrum_free(&spectrum);
  return status;
}

/* Growth need not fall steadily with upwinding, so the search climbs from below before it bisects. */
static DpsbpStatus climb_and_bisect(Search *search) {
  Critical *critical = search->critical;
  double low = 0, high = 0;
  TRY(try_factor(search, high, &critical->found));
  while (!critical->found && high < LAST_FACTOR) {
    low = high;
    high = high > 0 ? 2 * high : FIRST_FACTOR;
    TRY(try_factor(search, high, &critical->found));
  }
  while (critical->found && high - low > PRECISION * high && critical->trial_count < MOST_TRIALS) {
    const double middle = (low + high) / 2;
    bool stable = false;
    TRY(try_factor(search, middle, &stable));
    *(stable ? &high : &low) = middle;
  }
  critical->factor = high;
  return DPSBP_OK;
}

static int compare_trials(const void *first, const void *second) {
  const double a = *(const double *)first, b = *(const double *)second;
  return (a > b) - (a < b);
}

DpsbpStatus critical_find(DpsbpSolver *solver, double allowed, int32_t threads, Critical *critical) {
  TRY(critical_check(solver));
  const DpsbpProblem *problem = &dpsbp_solver_info(solver)->problem;
  *critical = (Critical){0};
  Search search = {.solver = solver,
                   .volume = problem->volume,
                   .interface = problem->interface,
                   .allowed = allowed,
                   .threads = threads,
                   .progress = progress_begin("critical upwinding", 0),
                   .critical = critical};
  const DpsbpStatus status = climb_and_bisect(&search);
  progress_end(&search.progress);
  TRY(status);
  qsort(critical->trials, critical->trial_count, sizeof *critical->trials, compare_trials);
  return dpsbp_solver_set_upwinding(solver, search.volume, search.interface);
}
