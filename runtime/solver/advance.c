/* The course of a run, and its steps when the case gives them. */
#include "runtime/solver/private.h"

#include "common/note.h"
#include "runtime/solver/times.h"

#include <omp.h>
#include <string.h>

/* A step stretches by this much rather than leave a sliver before the stop. */
static const double STRETCH = 1 + 1e-6;

/* A Courant number sets the step anew at these steps. The first ones come sooner, since a rough initial state
 * changes fastest. */
static bool courant_is_due(int64_t steps) { return steps % 32 == 0 || (steps & (steps - 1)) == 0; }

static double courant_step(const DpsbpSolver *solver, const Findings *findings) {
  double frequency = 0;
  for (int32_t d = 0; d < solver->mesh.dimensions; d++)
    frequency += findings->speeds[d] / solver->mesh.smallest_gap[d] / solver->info.problem.cfl;
  return 1 / frequency;
}

static void set_step(DpsbpClock *clock, double dt) {
  *clock = (DpsbpClock){clock->time, clock->steps, dt, clock->time, clock->steps};
}

/* The next step of the clock's size, and the time at its end. */
static Step next_step(DpsbpSolver *solver, ScheduleKind kind, double stop, double *end) {
  const DpsbpClock *clock = &solver->clock;
  const double next = clock->anchor_time + (double)(clock->steps + 1 - clock->anchor_steps) * clock->dt;
  const bool lands = stop - clock->time <= STRETCH * clock->dt || !time_is_before(next, stop);
  *end = lands ? stop : next;
  return (Step){&solver->method->schedules[kind], OF_RATE, solver->arrays, clock->time,
                lands ? stop - clock->time : clock->dt};
}

static void accept(DpsbpSolver *solver, const Step *step, double stop, double end) {
  DpsbpClock *clock = &solver->clock;
  step_accept(step);
  boundaries_accept_step(solver);
  const double longest = solver->warned_of_step ? INFINITY : limiting_step(solver);
  if (step->dt > longest) {
    note_send("at t = %.9g the step of %.3g is past the limiter's bound of %.3g, so shocks may ring; give a "
              "smaller "
              "one, or none",
              clock->time, step->dt, longest);
    solver->warned_of_step = true;
  }
  clock->steps++, clock->time = end;
  if (end == stop) set_step(clock, clock->dt);
}

/* A Courant number says nothing of a flow that is at rest, that outruns it within a step, or whose limiter
 * needs less. The step is then automatic for the rest of the run, and never longer than the Courant number
 * asks. */
static DpsbpStatus given_step(DpsbpSolver *solver, double stop, Findings *findings) {
  DpsbpClock *clock = &solver->clock;
  const double fixed = solver->info.problem.dt;
  if (fixed > 0 ? clock->dt != fixed || clock_is_controlled(*clock)
                : courant_is_due(clock->steps) || !(clock->dt > 0))
    set_step(clock, fixed > 0 ? fixed : courant_step(solver, findings));
  if (fixed == 0 && (isinf(clock->dt) || (solver_is_driven(solver) && clock->dt > stop)))
    return solver_controlled_step(solver, stop, findings);
  if (clock->time + clock->dt <= clock->time)
    return FAIL(DPSBP_FAILED, "at t = %.9g the step is %g, too small to move the clock; %s", clock->time,
                clock->dt, fixed > 0 ? "raise it" : "the waves have sped up without bound");
  double end = 0;
  const Step step = next_step(solver, SCHEDULE_KEEPING, stop, &end);
  Findings after;
  TRY(solver_try_step(solver, &step, fixed == 0, &after));
  const bool too_long =
      fixed == 0 && (step.dt > limiting_step(solver) || (after.invalid > 0 && solver_limits(solver)));
  if (after.invalid > 0 && !too_long) return solver_explain_breakdown(solver, &step);
  if (too_long || (fixed == 0 && step.dt > 2 * courant_step(solver, &after))) {
    solver->rejections++;
    return solver_controlled_step(solver, stop, findings);
  }
  *findings = after;
  accept(solver, &step, stop, end);
  return DPSBP_OK;
}

static DpsbpStatus observe(DpsbpSolver *solver) {
  return solver->observer ? solver->observer(solver->observer_context, solver) : DPSBP_OK;
}

static void swap(double **a, double **b) {
  double *first = *a;
  *a = *b, *b = first;
}

/* Keeping each step's old state costs an array, and a tenth of the time. So a fixed step keeps only that of
 * the first of a few, and takes them again from there if one of them fails. */
static DpsbpStatus fixed_steps(DpsbpSolver *solver, double stop, double pause, int64_t last,
                               Findings *findings) {
  enum { STEPS_BETWEEN_KEEPING = 64 };
  const Schedule *schedules = solver->method->schedules;
  DpsbpClock *clock = &solver->clock, start = *clock;
  double **kept = &solver->arrays[schedules[SCHEDULE_BARE].arrays];
  double entered[MOST_FIELDS];
  memcpy(entered, solver->entered, sizeof entered);
  TRY(solver_ensure_array(solver, kept));
  TRY(given_step(solver, stop, findings));
  swap(&solver->arrays[schedules[SCHEDULE_KEEPING].result], kept);
  TRY(observe(solver));
  while (clock->steps < last && clock->steps < start.steps + STEPS_BETWEEN_KEEPING &&
         clock->time < fmin(stop, pause)) {
    double end = 0;
    const Step step = next_step(solver, SCHEDULE_BARE, stop, &end);
    if (solver_try_step(solver, &step, false, findings) != DPSBP_OK || findings->invalid > 0) {
      const int64_t failed = clock->steps;
      swap(&solver->arrays[0], kept);
      memcpy(solver->entered, entered, sizeof entered);
      for (*clock = start; clock->steps <= failed;) TRY(given_step(solver, stop, findings));
      return observe(solver);
    }
    accept(solver, &step, stop, end);
    TRY(observe(solver));
  }
  return DPSBP_OK;
}

DpsbpStatus solver_advance_until(DpsbpSolver *solver, double stop, double pause, int64_t most_steps) {
  TRY(solver_ready(solver));
  if (!isfinite(stop)) return FAIL(DPSBP_BAD_INPUT, "time.stop: %g is not finite; give a number", stop);
  const DpsbpProblem *problem = &solver->info.problem;
  DpsbpClock *clock = &solver->clock;
  if (most_steps > 0 && clock->time < stop && !time_is_before(clock->time, stop)) clock->time = stop;
  if (most_steps <= 0 || clock->time >= stop) return DPSBP_OK;
  const double start = omp_get_wtime();
  solver_survey(solver, OF_RATE, solver->arrays[0]);
  Findings findings = problem->dt > 0 ? (Findings){0} : solver_inspect(solver, solver->arrays[0]);
  DpsbpStatus status = DPSBP_OK;
  const int64_t last = most_steps < INT64_MAX - clock->steps ? clock->steps + most_steps : INT64_MAX;
  do {
    const bool in_runs = problem->dt > 0 && !solver->source.callback;
    if (in_runs)
      status = fixed_steps(solver, stop, pause, last, &findings);
    else if (problem->dt > 0 || (problem->cfl > 0 && !clock_is_controlled(*clock)))
      status = given_step(solver, stop, &findings);
    else
      status = solver_controlled_step(solver, stop, &findings);
    if (status == DPSBP_OK && !in_runs) status = observe(solver);
  } while (status == DPSBP_OK && clock->steps < last && clock->time < fmin(stop, pause));
  solver->stage_seconds += omp_get_wtime() - start;
  return status;
}

DpsbpStatus dpsbp_solver_advance(DpsbpSolver *solver, double stop, int64_t most_steps) {
  return solver_advance_until(solver, stop, stop, most_steps);
}

DpsbpStatus solver_foresee_step(DpsbpSolver *solver, double *dt, double *limit) {
  TRY(solver_require_start(solver));
  const DpsbpProblem *problem = &solver->info.problem;
  const Findings findings = solver_inspect(solver, solver->arrays[0]);
  double radius = 0, stable = INFINITY;
  TRY(solver_rough_radius(solver, &findings, &radius));
  *dt = problem->dt > 0 ? problem->dt : problem->cfl > 0 ? courant_step(solver, &findings) : INFINITY;
  const bool given = isfinite(*dt) && !clock_is_controlled(solver->clock);
  if (!given) *dt = solver->method->region.outer / radius;
  /* The rough radius may be a third too small. */
  if (given && 1.5 * *dt * radius > solver->method->region.inner)
    TRY(solver_stability_limit(solver, &findings, &stable));
  *limit = solver->unstable_from = *dt > stable ? STABILITY_MARGIN * stable : 0;
  return DPSBP_OK;
}

double dpsbp_solver_ns_per_node_stage(const DpsbpSolver *solver) {
  const double nodes = (double)mesh_total_nodes(&solver->mesh);
  return solver->stages > 0 ? 1e9 * solver->stage_seconds / ((double)solver->stages * nodes) : 0;
}

const char *dpsbp_solver_method(const DpsbpSolver *solver) { return solver->method->tableau.name; }

int64_t dpsbp_solver_rejected_steps(const DpsbpSolver *solver) { return solver->rejections; }

double solver_tolerance(const DpsbpSolver *solver) { return solver->tolerance; }

void solver_set_observer(DpsbpSolver *solver, Observer observer, void *context) {
  solver->observer = observer, solver->observer_context = context;
}

void solver_set_tolerance(DpsbpSolver *solver, double tolerance) { solver->tolerance = tolerance; }

const char *solver_method_spec(const DpsbpSolver *solver) { return text_string(&solver->method->spec); }
