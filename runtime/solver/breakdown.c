/* What a breakdown was, and what might avoid it. */
#include "runtime/solver/private.h"

#include <stdlib.h>

const char *solver_dry_advice(const DpsbpSolver *solver) {
  if (!solver->equation.spec->limiter.film || solver->film >= 0) return "";
  return solver->op.table->nodes
             ? "Dry land needs limiter = true"
             : "Finite differences cannot have dry land: use a DG operator, such as dg3, with limiter = true";
}

static void advise_on_state(const DpsbpSolver *solver, bool finite, Text *message) {
  const DpsbpProblem *problem = &solver->info.problem;
  if (finite && !solver->limited) {
    text_add(message, "the solution may have a jump, or be close to zero there: set limiter = true");
    if (problem->volume < 1 || problem->interface < 1) text_add(message, ", or try more upwinding");
    return;
  }
  if (finite) {
    text_add(message,
             "the limiter keeps the fluxes from doing this, so look at the sources and the boundaries");
    if (*solver_dry_advice(solver)) text_printf(message, ". %s", solver_dry_advice(solver));
    return;
  }
  if (problem->volume < 1 || problem->interface < 1) text_add(message, "try more upwinding. Failing that, ");
  text_add(message, "the solution itself may grow without bound; look at the equation");
  if (solver->source.active) text_add(message, " and the source");
}

DpsbpStatus solver_advise(DpsbpSolver *solver, bool finite) {
  Text message = {0};
  text_printf(&message, "%s; ", dpsbp_error_message());
  double limit = INFINITY;
  const bool given = !clock_is_controlled(solver->clock) && solver->clock.dt > 0;
  const double longest = limiting_step(solver);
  if (given && solver->unstable_from == 0 && dpsbp_solver_stable_step(solver, &limit) != DPSBP_OK)
    limit = INFINITY;
  if (given && solver->clock.dt > longest) {
    text_printf(&message, "try a smaller step, or none: the limiter needs one under %.3g", longest);
  } else if (solver->unstable_from > 0) {
    text_printf(&message,
                "try a smaller step, or none: it was past the stability limit of %.3g from the start",
                solver->unstable_from);
  } else {
    if (given && solver->clock.dt > limit)
      text_printf(&message, "try a smaller step, or none: the stability limit has fallen to %.3g. Otherwise ",
                  limit);
    advise_on_state(solver, finite, &message);
  }
  error_set("%s", text_string(&message));
  text_free(&message);
  return DPSBP_FAILED;
}

/* Compiled code makes NaN where the interpreter would have stopped with a message. */
static DpsbpStatus question_source(const DpsbpSolver *solver, double time) {
  double *values = NULL;
  if (!solver->source.explain) return DPSBP_OK;
  TRY(solver_allocate(solver, (size_t)solver->info.fields, &values));
  const DpsbpStatus status = solver->source.explain(solver->source.context, time, values);
  free(values);
  return ranks_agree(status);
}

/* By the end of a step, one negative pressure has made NaN of all around it. So each stage is looked at. */
DpsbpStatus solver_explain_breakdown(DpsbpSolver *solver, const Step *step) {
  const Schedule *schedule = step->schedule;
  Fault fault = {.finding = ""};
  limiting_review(solver);
  for (int32_t k = 0; k < schedule->stage_count && !*fault.finding; k++) {
    const double time = step->time + schedule->stages[k].fraction * step->dt;
    TRY(step_run(solver, step, k, k + 1, false));
    const int32_t made = k + 1 < schedule->stage_count ? schedule->stages[k + 1].in : schedule->result;
    TRY(solver_find_fault(solver, step->arrays[made], &fault));
    if (!*fault.finding) continue;
    TRY(question_source(solver, time));
    TRY(boundaries_question(solver, step->arrays[schedule->stages[k].in], step_slot(solver, k), time));
  }
  error_set("the state went invalid at t = %.9g (step %lld): %s, and must be %s", step->time + step->dt,
            (long long)solver->clock.steps + 1,
            *fault.finding ? fault.finding : "the estimate of the error is nan",
            fault.finite ? "positive" : "finite");
  return solver_advise(solver, fault.finite);
}
