/* The scheme at a caller's time and state, which take the place of the solver's own for one call. */
#include "runtime/solver/private.h"

/* Among the arrays; a tangent works in those before the one set aside. */
enum { RESULT = 2, SET_ASIDE, ARRAYS };
_Static_assert((int)ARRAYS <= 1 + (int)MOST_ARRAYS, "a solver has room for them");

/* An inspection is quick, and the search for the place is not. */
static DpsbpStatus check_state(const DpsbpSolver *solver, double time, double *state) {
  if (!(solver_inspect(solver, state).invalid > 0)) return DPSBP_OK;
  Fault fault;
  TRY(solver_find_fault(solver, state, &fault));
  if (!*fault.finding) return DPSBP_OK;
  return FAIL(DPSBP_FAILED, "state: at t = %.9g, %s; it must be %s everywhere", time, fault.finding,
              !fault.finite       ? "finite"
              : solver->film >= 0 ? "positive or zero"
                                  : "positive");
}

/* Exchanges the solver's state with the one set aside, and its time with the one given. */
static void exchange(DpsbpSolver *solver, double *time) {
  double *const state = solver->arrays[0];
  const double own = solver->clock.time;
  solver->arrays[0] = solver->arrays[SET_ASIDE], solver->arrays[SET_ASIDE] = state;
  solver->clock.time = *time, *time = own;
}

/* Checks the caller's state, and sets it aside. */
static DpsbpStatus admit(DpsbpSolver *solver, double time, const double *state) {
  TRY(solver_require_start(solver));
  if (!isfinite(time)) return FAIL(DPSBP_BAD_INPUT, "time: %g is not finite; give a number", time);
  TRY(solver_ensure_arrays(solver, ARRAYS));
  layout_import(&solver->layout, state, solver->arrays[SET_ASIDE]);
  return check_state(solver, time, solver->arrays[SET_ASIDE]);
}

static DpsbpStatus require_right_hand_side(const DpsbpSolver *solver) {
  if (!solver_limits(solver)) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT,
              "limiter: it acts on whole steps, so no rate describes this scheme; set limiter = false");
}

static DpsbpStatus ready_boundaries(DpsbpSolver *solver) {
  TRY(solver_ready(solver));
  return boundaries_question(solver, solver->arrays[0], PRESENT, solver->clock.time);
}

/* `rate` is a state, and serves as room for the source's own account. */
static DpsbpStatus check_rate(const DpsbpSolver *solver, double *rate) {
  const Source *source = &solver->source;
  const size_t count = solver->info.nodes * (size_t)solver->info.fields;
  size_t at = 0;
  while (at < count && isfinite(rate[at])) at++;
  if (ranks_max(at < count) == 0) return DPSBP_OK;
  if (source->explain) TRY(ranks_agree(source->explain(source->context, solver->clock.time, rate)));
  if (at == count) return ranks_agree(DPSBP_OK);
  Text place = {0};
  solver_name_place(solver, mesh_place_of(&solver->mesh, at % solver->info.nodes), &place);
  error_set("at t = %.9g the rate of %s is not finite at %s", solver->clock.time,
            solver->info.field_names[at / solver->info.nodes], text_string(&place));
  text_free(&place);
  return ranks_agree(DPSBP_FAILED);
}

static DpsbpStatus whole_rate(DpsbpSolver *solver, double *rate) {
  const Source *source = &solver->source;
  TRY(ready_boundaries(solver));
  if (source->callback) {
    TRY(ranks_agree(source->callback(source->context, solver->clock.time, source->values)));
    layout_import(&solver->layout, source->values, source->forcing);
  }
  Update update = {.out = solver->arrays[RESULT], .step = 1};
  Stage stage = stage_of(solver, OF_RATE, solver->arrays[0]);
  stage.updates = &update, stage.update_count = 1;
  stage.forcing = source->active ? source->forcing : NULL;
  Pass passes[4];
  int32_t count = 0;
  add_survey(solver, passes, &count, stage);
  add_source(solver, passes, &count, solver->clock.time);
  add_rate(solver, passes, &count, stage, PRESENT);
  sweep_run(solver, passes, count);
  layout_export(&solver->layout, update.out, rate);
  return check_rate(solver, rate);
}

DpsbpStatus dpsbp_solver_rate_at(DpsbpSolver *solver, double time, const double *state, double *rate) {
  TRY(require_right_hand_side(solver));
  TRY(admit(solver, time, state));
  exchange(solver, &time);
  const DpsbpStatus status = whole_rate(solver, rate);
  exchange(solver, &time);
  return status;
}

DpsbpStatus dpsbp_solver_tangent_at(DpsbpSolver *solver, double time, const double *state,
                                    const double *direction, double *product) {
  TRY(require_right_hand_side(solver));
  TRY(admit(solver, time, state));
  exchange(solver, &time);
  DpsbpStatus status = ready_boundaries(solver);
  if (status == DPSBP_OK) status = dpsbp_solver_tangent(solver, direction, product);
  exchange(solver, &time);
  return status;
}

DpsbpStatus dpsbp_solver_move_to(DpsbpSolver *solver, double time, const double *state) {
  if (time < 0) return FAIL(DPSBP_BAD_INPUT, "time: %g is negative; a run starts at 0", time);
  TRY(admit(solver, time, state));
  const int64_t steps = solver->clock.steps;
  exchange(solver, &(double){time});
  solver->clock = (DpsbpClock){time, steps, solver->info.problem.dt, time, steps};
  solver->unstable_from = 0, solver->strained_steps = 0;
  return DPSBP_OK;
}
