/* A case's functions on a solver's nodes: the initial state, the source, and the error. */
#include "runtime/case/grid.h"
#include "runtime/case/private.h"
#include "runtime/parallel/ranks.h"

#include <math.h>
#include <stdlib.h>

/* Sets the global `parameters` to those in use, defaults and overrides included. */
static int publish_parameters(lua_State *lua) {
  const DpsbpProblem *problem = lua_touserdata(lua, 1);
  lua_pushglobaltable(lua);
  lua_pushliteral(lua, "parameters");
  lua_newtable(lua);
  for (size_t i = 0; i < problem->parameter_count; i++) {
    lua_pushnumber(lua, problem->parameters[i].value);
    lua_setfield(lua, -2, problem->parameters[i].name);
  }
  lua_rawset(lua, -3);
  return 0;
}

static DpsbpStatus read_field(Value function, Value result, const char *name, double *number) {
  const Value field = value_field(result, name);
  if (!value_present(field))
    return VALUE_FAIL(function, "the field %s is missing; add `%s = ...` to the table it returns", name,
                      name);
  if (value_type(field) != LUA_TNUMBER)
    return VALUE_FAIL(function, "the field %s is a %s; return a number", name,
                      lua_typename(script_state(function.script), value_type(field)));
  *number = lua_tonumber(script_state(function.script), field.index);
  if (isfinite(*number)) return DPSBP_OK;
  return VALUE_FAIL(function, "the field %s is %s; return a finite number", name,
                    isnan(*number) ? "NaN" : "infinite");
}

/* Keys that are no fields are looked for at the first node alone, which keeps a source fast. */
static DpsbpStatus read_fields(Value function, Value result, const DpsbpInfo *info, bool first,
                               double *fields) {
  if (value_type(result) != LUA_TTABLE)
    return VALUE_FAIL(function, "it returns no table; return the fields by name, as in { %s = ... }",
                      info->field_names[0]);
  for (int32_t k = 0; k < info->fields; k++)
    TRY(read_field(function, result, info->field_names[k], &fields[k]));
  return first ? value_keys(result, info->field_names, (size_t)info->fields) : DPSBP_OK;
}

static DpsbpStatus name_the_place(DpsbpStatus status, const double *arguments, size_t dimensions,
                                  size_t count) {
  Text place = {0};
  for (size_t i = 0; i < count; i++)
    text_printf(&place, "%s%c = %g", i ? ", " : "", i < dimensions ? "xy"[i] : 't', arguments[i]);
  error_set("%s (at %s)", dpsbp_error_message(), text_string(&place));
  text_free(&place);
  return status;
}

typedef enum { STORE, SUBTRACT } Update;

/* Calls `function` at each of this rank's nodes, with the coordinates and then `*time`, if there is one. */
static DpsbpStatus evaluate_here(const DpsbpCase *loaded, Value function, const DpsbpSolver *solver,
                                 const double *time, Update update, double *state) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  DpsbpProblem problem = info->problem;
  if (loaded->shares_parameters) TRY(script_protect(loaded->script, publish_parameters, &problem, NULL));
  const size_t dimensions = (size_t)problem.dimensions, count = dimensions + (time ? 1 : 0);
  for (size_t i = 0; i < info->nodes; i++) {
    double arguments[3], fields[MOST_NAMES];
    dpsbp_solver_node_position(solver, i, arguments);
    if (time) arguments[dimensions] = *time;
    Value result;
    DpsbpStatus status = script_call(function, arguments, count, &result);
    if (status == DPSBP_OK) {
      status = read_fields(function, result, info, i == 0, fields);
      value_release(result);
    }
    if (status != DPSBP_OK) return name_the_place(status, arguments, dimensions, count);
    for (size_t k = 0; k < (size_t)info->fields; k++) {
      double *value = &state[k * info->nodes + i];
      *value = update == STORE ? fields[k] : *value - fields[k];
    }
  }
  return DPSBP_OK;
}

static DpsbpStatus evaluate(const DpsbpCase *loaded, Value function, const DpsbpSolver *solver,
                            const double *time, Update update, double *state) {
  return ranks_agree(evaluate_here(loaded, function, solver, time, update, state));
}

/* Not collective: the solver brings the ranks to agree on a failure. */
static DpsbpStatus evaluate_source(void *context, double time, double *source) {
  const SourceLink *link = context;
  return evaluate_here(link->loaded, link->loaded->source, link->solver, &time, STORE, source);
}

static DpsbpStatus attach_source(DpsbpCase *loaded, DpsbpSolver *solver) {
  SourceLink *link = malloc(sizeof *link);
  if (link) {
    *link = (SourceLink){loaded, solver, loaded->links};
    loaded->links = link;
  }
  TRY(ranks_agree(link ? DPSBP_OK : OUT_OF_MEMORY()));
  return dpsbp_solver_set_source(solver, evaluate_source, link);
}

/* Each function is tried at time 0, so that a mistake in `exact` does not wait for the end of the run. */
static DpsbpStatus start_from(const DpsbpCase *loaded, DpsbpSolver *solver, double *state) {
  const double zero = 0;
  if (value_present(loaded->source)) TRY(evaluate(loaded, loaded->source, solver, &zero, STORE, state));
  if (value_present(loaded->exact)) TRY(evaluate(loaded, loaded->exact, solver, &zero, STORE, state));
  if (value_present(loaded->initial)) TRY(evaluate(loaded, loaded->initial, solver, NULL, STORE, state));
  return case_blame(loaded, dpsbp_solver_start(solver, state));
}

static DpsbpStatus start(DpsbpCase *loaded, DpsbpSolver *solver) {
  double *state = NULL;
  DpsbpStatus status = grid_allocate(solver, dpsbp_solver_info(solver)->fields, &state);
  if (status == DPSBP_OK) status = start_from(loaded, solver, state);
  free(state);
  TRY(status);
  return value_present(loaded->source) ? attach_source(loaded, solver) : DPSBP_OK;
}

/* Only a solver knows its node gaps, so a step in terms of them takes two. */
static DpsbpStatus create(const DpsbpCase *loaded, DpsbpProblem problem, DpsbpSolver **solver) {
  TRY(dpsbp_solver_create(&problem, solver));
  if (loaded->dt_per_gap == 0 || problem.dt != 0 || problem.cfl != 0) return DPSBP_OK;
  const double *gap = dpsbp_solver_info(*solver)->smallest_gap;
  problem.dt = loaded->dt_per_gap * fmin(gap[0], gap[problem.dimensions - 1]);
  dpsbp_solver_destroy(*solver);
  *solver = NULL;
  return dpsbp_solver_create(&problem, solver);
}

DpsbpStatus dpsbp_case_start(DpsbpCase *loaded, const DpsbpProblem *problem, DpsbpSolver **solver) {
  *solver = NULL;
  TRY(case_blame(loaded, create(loaded, problem ? *problem : loaded->problem, solver)));
  const DpsbpStatus status =
      dpsbp_solver_info(*solver)->field_names == loaded->equation->field_names
          ? start(loaded, *solver)
          : case_blame(loaded, FAIL(DPSBP_BAD_INPUT, "equation: the problem has another; keep the case's"));
  if (status != DPSBP_OK) {
    dpsbp_solver_destroy(*solver);
    *solver = NULL;
  }
  return status;
}

DpsbpStatus dpsbp_case_l2_error(DpsbpCase *loaded, DpsbpSolver *solver, double *errors) {
  TRY(value_require(loaded->root, "exact", "function(x, t) return { ... } end"));
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  const double time = dpsbp_solver_clock(solver).time;
  double *state = NULL;
  TRY(grid_allocate(solver, info->fields, &state));
  dpsbp_solver_get_state(solver, state);
  const DpsbpStatus status = evaluate(loaded, loaded->exact, solver, &time, SUBTRACT, state);
  for (size_t k = 0; status == DPSBP_OK && k < (size_t)info->fields; k++) {
    double *error = &state[k * info->nodes];
    for (size_t i = 0; i < info->nodes; i++) error[i] *= error[i];
    errors[k] = sqrt(dpsbp_solver_integral(solver, error));
  }
  free(state);
  return status;
}

DpsbpStatus case_exact(DpsbpCase *loaded, const DpsbpSolver *solver, double *state) {
  const double time = dpsbp_solver_clock(solver).time;
  return evaluate(loaded, loaded->exact, solver, &time, STORE, state);
}
