#include "runtime/run/batch.h"

#include "runtime/case/case.h"
#include "runtime/output/console.h"
#include "runtime/parallel/ranks.h"
#include "runtime/solver/inspect.h"

#include <math.h>

static const double batch_seconds = 0.05, most_steps_of_a_run = 1e12;

DpsbpStatus batch_advance(Batches *batches, DpsbpSolver *solver, double stop, double pause,
                          int64_t most_steps) {
  if (batches->steps < 1) batches->steps = 1;
  const int64_t before = dpsbp_solver_clock(solver).steps;
  const double started = console_seconds();
  TRY(solver_advance_until(solver, stop, pause, batches->steps < most_steps ? batches->steps : most_steps));
  const double seconds = ranks_max(console_seconds() - started);
  batches->seconds += seconds;
  if (seconds > 2 * batch_seconds)
    batches->steps /= 2;
  else if (seconds < batch_seconds / 2 && dpsbp_solver_clock(solver).steps - before == batches->steps)
    batches->steps *= 2;
  return DPSBP_OK;
}

static void warn_of_step(const DpsbpSolver *solver, double dt, double limit) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  const double gap = mesh_least_gap(solver_mesh(solver));
  const bool courant = info->problem.cfl > 0;
  console_note("warning: the step %.6g is past the stability limit of %s. The largest stable step is about "
               "%.3g (%s = %.3g); "
               "with no step in the case, a stable one is chosen.\n",
               dt, dpsbp_solver_method(solver), limit, courant ? "cfl" : "dt_per_gap",
               courant ? info->problem.cfl * limit / dt : limit / gap);
}

DpsbpStatus batch_check(const DpsbpCase *loaded, DpsbpSolver *solver, double *limit) {
  TRY(case_require_stop(loaded));
  const double stop = dpsbp_case_stop(loaded), left = stop - dpsbp_solver_clock(solver).time;
  double dt = INFINITY, stable = 0;
  if (left > 0) TRY(solver_foresee_step(solver, &dt, &stable));
  if (stop > most_steps_of_a_run * dt)
    return FAIL(DPSBP_BAD_INPUT,
                "%s: time.stop: reaching %g in steps of %g takes more than %g of them; lower time.stop, or "
                "raise time.dt",
                script_name(case_table(loaded).script), stop, dt, most_steps_of_a_run);
  if (stable > 0) warn_of_step(solver, dt, stable);
  if (limit) *limit = stable;
  return DPSBP_OK;
}
