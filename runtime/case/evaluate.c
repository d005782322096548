/* A case on a solver: its fixed fields, initial state, boundaries and source, and its error. */
#include "runtime/case/fixed.h"
#include "runtime/case/function.h"
#include "runtime/case/grid.h"
#include "runtime/case/initial.h"
#include "runtime/case/manufactured.h"
#include "runtime/case/sides.h"
#include "runtime/parallel/ranks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* `time` is NULL for the initial state. */
static DpsbpStatus evaluate(const DpsbpCase *loaded, Value value, const DpsbpSolver *solver,
                            const double *time, double *state) {
  return function_evaluate_once(&(CaseFunction){loaded, solver, value, .timed = time != NULL},
                                time ? *time : 0, state);
}

/* ---- Sources ---- */

/* Not collective: the solver brings the ranks to agree on a failure. */
static DpsbpStatus interpret_source(void *context, double time, double *source) {
  const SourceLink *link = context;
  return function_interpret(&(CaseFunction){link->loaded, link->solver, link->loaded->source, .timed = true},
                            true, time, source);
}

static DpsbpStatus link_source(DpsbpCase *loaded, DpsbpSolver *solver, SourceLink **link) {
  *link = malloc(sizeof **link);
  if (*link) {
    **link = (SourceLink){loaded, solver, loaded->links};
    loaded->links = *link;
  }
  return ranks_agree(*link ? DPSBP_OK : OUT_OF_MEMORY());
}

static DpsbpStatus attach_manufactured(DpsbpCase *loaded, DpsbpSolver *solver, Trace *trace) {
  if (trace->reason)
    return VALUE_FAIL(
        loaded->source,
        "`exact` cannot be differentiated, since %s; write it with arithmetic and math alone, or give "
        "the source as a function",
        trace->reason);
  List fixed = {0};
  TRY(fixed_formulas(loaded, solver, trace, &fixed));
  if (ranks_agree(manufacture_source(solver, &fixed, trace)) != DPSBP_OK)
    return VALUE_FAIL(loaded->source, "%s", dpsbp_error_message());
  return solver_compile_source(solver, trace->graph, &trace->fields, !trace->smooth, NULL, NULL);
}

static DpsbpStatus attach_function(DpsbpCase *loaded, DpsbpSolver *solver, const CaseFunction *function,
                                   Trace *trace, double *state) {
  SourceLink *link = NULL;
  TRY(function_evaluate(function, trace, 0, state));
  TRY(link_source(loaded, solver, &link));
  if (!trace->reason)
    return solver_compile_source(solver, trace->graph, &trace->fields, !trace->smooth, interpret_source,
                                 link);
  function_note_interpretation(function, trace);
  return dpsbp_solver_set_source(solver, interpret_source, link);
}

static DpsbpStatus attach_source(DpsbpCase *loaded, DpsbpSolver *solver, double *state) {
  const bool manufactured = value_type(loaded->source) == LUA_TSTRING;
  const CaseFunction function = {loaded, solver, manufactured ? loaded->exact : loaded->source,
                                 .timed = true};
  const double times[] = {0, 0.382 * loaded->stop, loaded->stop};
  Trace trace;
  function_trace(&function, times, COUNT(times), &trace);
  const DpsbpStatus status = manufactured ? attach_manufactured(loaded, solver, &trace)
                                          : attach_function(loaded, solver, &function, &trace, state);
  graph_destroy(trace.graph);
  return status;
}

/* ---- The start and the error ---- */

/* Each function is tried at time 0, so that a mistake in `exact` does not wait for the end of the run. */
static DpsbpStatus start_from(DpsbpCase *loaded, DpsbpSolver *solver, double *state) {
  TRY(fixed_attach(loaded, solver, state));
  if (value_present(loaded->exact)) TRY(evaluate(loaded, loaded->exact, solver, &(double){0}, state));
  if (loaded->initial_file.stream)
    TRY(initial_read(loaded, solver, state));
  else if (value_present(loaded->initial))
    TRY(evaluate(loaded, loaded->initial, solver, NULL, state));
  TRY(case_blame(loaded, dpsbp_solver_start(solver, state)));
  TRY(sides_attach(loaded, solver));
  return value_present(loaded->source) ? attach_source(loaded, solver, state) : DPSBP_OK;
}

static DpsbpStatus start(DpsbpCase *loaded, DpsbpSolver *solver) {
  const OpenEquation *own = &loaded->equation, *used = solver_equation(solver);
  if (strcmp(own->spec->name, used->spec->name) != 0 ||
      strcmp(catalogue_equation_text(own), catalogue_equation_text(used)) != 0)
    return case_blame(loaded, FAIL(DPSBP_BAD_INPUT, "equation: the problem has another; keep the case's"));
  double *state = NULL;
  TRY(grid_allocate(solver, dpsbp_solver_info(solver)->fields, &state));
  const DpsbpStatus status = start_from(loaded, solver, state);
  free(state);
  return status;
}

DpsbpStatus dpsbp_case_start(DpsbpCase *loaded, const DpsbpProblem *problem, DpsbpSolver **solver) {
  return case_start_refined(loaded, problem ? problem : &loaded->problem, 1, solver);
}

DpsbpStatus case_start_refined(DpsbpCase *loaded, const DpsbpProblem *problem, int32_t factor,
                               DpsbpSolver **solver) {
  DpsbpProblem refined = *problem;
  Settings settings = loaded->settings;
  refined.elements[0] *= factor, refined.elements[1] *= factor, settings.box.elements[2] *= factor;
  TRY(case_blame(loaded, solver_create(&refined, &settings, solver)));
  const DpsbpStatus status = start(loaded, *solver);
  if (status != DPSBP_OK) {
    dpsbp_solver_destroy(*solver);
    *solver = NULL;
  }
  return status;
}

DpsbpStatus case_exact(DpsbpCase *loaded, const DpsbpSolver *solver, double *state) {
  const double time = dpsbp_solver_clock(solver).time;
  return evaluate(loaded, loaded->exact, solver, &time, state);
}

DpsbpStatus dpsbp_case_l2_error(DpsbpCase *loaded, DpsbpSolver *solver, double *errors) {
  TRY(case_require_exact(loaded));
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  double *exact = NULL;
  TRY(grid_allocate(solver, info->fields + 1, &exact));
  double *error = exact + (size_t)info->fields * info->nodes;
  DpsbpStatus status = case_exact(loaded, solver, exact);
  for (size_t k = 0; status == DPSBP_OK && k < (size_t)info->fields; k++) {
    status = dpsbp_solver_quantity(solver, info->field_names[k], error);
    for (size_t i = 0; i < info->nodes; i++) error[i] -= exact[k * info->nodes + i], error[i] *= error[i];
    errors[k] = sqrt(dpsbp_solver_integral(solver, error));
  }
  free(exact);
  return status;
}
