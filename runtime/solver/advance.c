/* The course of a run: the size of each step, the clock, and stopping when something breaks. */
#include "runtime/solver/solver.h"

#include <math.h>
#include <omp.h>

/* At a review the ranks compare notes, and a step that is not fixed is chosen anew. The first ones come
 * sooner, since a rough initial state changes fastest. */
static bool review_is_due(int64_t steps) {
  return steps % 32 == 0 || (steps > 0 && (steps & (steps - 1)) == 0);
}

/* The method's region of stability holds the left half of the disc of radius 3.2. The rest is the margin for
 * the estimate of the spectral radius, and for the flow's changes until the next review. */
static const double STABLE_RADIUS = 2;

/* A step stretches by this much rather than leave a sliver before the stop. */
static const double STRETCH = 1 + 1e-6;

static DpsbpStatus steps_per_time(DpsbpSolver *solver, double *frequency) {
  const DpsbpInfo *info = &solver->info;
  if (info->problem.cfl == 0) {
    TRY(dpsbp_solver_spectral_radius(solver, frequency));
    *frequency /= STABLE_RADIUS;
    return DPSBP_OK;
  }
  double speeds[2] = {0};
  TRY(solver_maxima(solver, solver->equation->wave_speeds, speeds));
  *frequency = 0;
  for (int32_t d = 0; d < info->problem.dimensions; d++)
    *frequency += speeds[d] / info->smallest_gap[d] / info->problem.cfl;
  return DPSBP_OK;
}

static void set_step(DpsbpClock *clock, double dt) {
  *clock = (DpsbpClock){clock->time, clock->steps, dt, clock->time, clock->steps};
}

static DpsbpStatus review_step(DpsbpSolver *solver, double stop) {
  DpsbpClock *clock = &solver->clock;
  const double fixed = solver->info.problem.dt;
  if (fixed > 0) {
    if (clock->dt != fixed) set_step(clock, fixed);
  } else if (review_is_due(clock->steps) || !(clock->dt > 0)) {
    double frequency = 0;
    TRY(steps_per_time(solver, &frequency));
    /* A flow at rest sets no limit, but a source may soon move it. */
    set_step(clock, frequency == 0 ? stop / 1000 : 1 / frequency);
  }
  if (clock->time + clock->dt > clock->time) return DPSBP_OK;
  return FAIL(
      DPSBP_FAILED,
      "at t = %.9g the step is %g, too small to move the clock; the flow has blown up, or dt is too small",
      clock->time, clock->dt);
}

/* Steps up to the next review. A rank that fails goes on all the same, since its neighbours wait for its
 * faces; then all report the earliest failure. */
static DpsbpStatus step_until_review(DpsbpSolver *solver, double stop, int64_t *steps_left) {
  DpsbpClock *clock = &solver->clock;
  DpsbpStatus status = DPSBP_OK;
  double failure_time = INFINITY;
  do {
    const bool lands = stop - clock->time <= STRETCH * clock->dt;
    const Step step = {&solver->rate,
                       {&solver->state, &solver->scratch[0], &solver->scratch[1]},
                       clock->time,
                       lands ? stop - clock->time : clock->dt};
    const bool valid = stepper_step(solver, &step, &status);
    solver->stages += 5;
    clock->steps++;
    clock->time =
        lands ? stop : clock->anchor_time + (double)(clock->steps - clock->anchor_steps) * clock->dt;
    if (lands) set_step(clock, clock->dt);
    if (!valid && status == DPSBP_OK) status = solver_check_state(solver, DPSBP_FAILED);
    if (status != DPSBP_OK) failure_time = fmin(failure_time, clock->time);
    if (status != DPSBP_OK && ranks_count() == 1) return status;
  } while (--*steps_left > 0 && clock->time < stop && !review_is_due(clock->steps));
  const double earliest = -ranks_max(-failure_time);
  return isinf(earliest) ? DPSBP_OK : ranks_agree(failure_time == earliest ? status : DPSBP_OK);
}

DpsbpStatus dpsbp_solver_advance(DpsbpSolver *solver, double stop, int64_t most_steps) {
  TRY(solver_require_start(solver));
  if (!isfinite(stop)) return FAIL(DPSBP_BAD_INPUT, "time.stop: %g is not finite; give a number", stop);
  stage_prepare(solver, &solver->rate, solver->state);
  while (most_steps > 0 && solver->clock.time < stop) {
    TRY(review_step(solver, stop));
    const double start = omp_get_wtime();
    const DpsbpStatus status = step_until_review(solver, stop, &most_steps);
    solver->stage_seconds += omp_get_wtime() - start;
    TRY(status);
  }
  return DPSBP_OK;
}

double dpsbp_solver_ns_per_node_stage(const DpsbpSolver *solver) {
  const double nodes = (double)solver->info.shape[0] * (double)solver->info.shape[1];
  return solver->stages > 0 ? 1e9 * solver->stage_seconds / ((double)solver->stages * nodes) : 0;
}
