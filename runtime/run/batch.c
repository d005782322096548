#include "runtime/run/batch.h"

#include "runtime/case/case.h"
#include "runtime/output/console.h"
#include "runtime/parallel/ranks.h"

static const double batch_seconds = 0.05, most_steps_of_a_run = 1e12;

DpsbpStatus batch_advance(Batches *batches, DpsbpSolver *solver, double stop, int64_t most_steps) {
  if (batches->steps < 1) batches->steps = 1;
  const int64_t before = dpsbp_solver_clock(solver).steps;
  const double started = console_seconds();
  TRY(dpsbp_solver_advance(solver, stop, batches->steps < most_steps ? batches->steps : most_steps));
  const double seconds = ranks_max(console_seconds() - started);
  batches->seconds += seconds;
  if (seconds > 2 * batch_seconds)
    batches->steps /= 2;
  else if (seconds < batch_seconds / 2 && dpsbp_solver_clock(solver).steps - before == batches->steps)
    batches->steps *= 2;
  return DPSBP_OK;
}

DpsbpStatus batch_check(const DpsbpCase *loaded, const DpsbpSolver *solver) {
  TRY(case_require_stop(loaded));
  const double stop = dpsbp_case_stop(loaded), dt = dpsbp_solver_clock(solver).dt;
  if (dt == 0 || stop <= most_steps_of_a_run * dt) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT,
              "%s: time.stop: reaching %g in steps of %g takes more than %g of them; lower time.stop, or "
              "raise time.dt",
              script_name(case_table(loaded).script), stop, dt, most_steps_of_a_run);
}
