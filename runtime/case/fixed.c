#include "runtime/case/fixed.h"

#include "common/equation/algebra.h"
#include "runtime/case/function.h"

DpsbpStatus fixed_read(DpsbpCase *loaded) {
  const EquationSpec *spec = loaded->equation.spec;
  const Optional *fields = &spec->optional_fields;
  const Value table = value_field(loaded->root, "fixed");
  if (value_present(table) && fields->count == 0)
    return VALUE_FAIL(table, "%s has no fixed fields; declare them in its spec, or remove the key",
                      spec->name);
  TRY(value_keys(table, fields->names, (size_t)fields->count));
  for (int32_t k = 0, given = 0; k < fields->count; k++) {
    const Value value = value_field(table, fields->names[k]);
    if (value_type(value) != LUA_TFUNCTION && value_number(value, &(double){0}) != DPSBP_OK)
      return FAIL(DPSBP_BAD_INPUT, "%s, or a function of the coordinates", dpsbp_error_message());
    if (value_present(value))
      loaded->settings.fixed[given] = fields->names[k], loaded->fixed[given++] = value;
  }
  return DPSBP_OK;
}

DpsbpStatus fixed_attach(const DpsbpCase *loaded, DpsbpSolver *solver, double *values) {
  for (int32_t k = 0; k < solver_equation(solver)->spec->first_coordinate; k++) {
    if (value_type(loaded->fixed[k]) == LUA_TFUNCTION) {
      TRY(function_evaluate_once(&(CaseFunction){loaded, solver, loaded->fixed[k], .scalar = true}, 0,
                                 values));
    } else {
      TRY(value_number(loaded->fixed[k], values));
      for (size_t node = 1; node < dpsbp_solver_info(solver)->nodes; node++) values[node] = values[0];
    }
    solver_set_fixed(solver, k, values);
  }
  return DPSBP_OK;
}

static Expr copying_rule(Graph *g, Expr e, const Expr *images, const void *into) {
  return expr_rebuild((Graph *)into, graph_node(g, e), images);
}

static DpsbpStatus add_formula(const CaseFunction *function, Trace *into, List *formulas) {
  Trace own;
  function_trace(function, &(double){0}, 1, &own);
  const char *reason = own.reason                     ? own.reason
                       : graph_has_lookups(own.graph) ? "it calls a table of data()"
                                                      : NULL;
  if (!reason)
    list_add(into->graph, formulas, graph_map(own.graph, own.fields.items[0], copying_rule, into->graph));
  into->smooth &= own.smooth;
  graph_destroy(own.graph);
  if (!reason) return DPSBP_OK;
  return VALUE_FAIL(function->value,
                    "a manufactured source needs its derivative, but %s; write it with arithmetic and math "
                    "alone, or give the source as a function",
                    reason);
}

DpsbpStatus fixed_formulas(const DpsbpCase *loaded, const DpsbpSolver *solver, Trace *trace, List *formulas) {
  const EquationSpec *spec = solver_equation(solver)->spec;
  for (int32_t k = 0; k < spec->fixed; k++) {
    double number = 0;
    if (k >= spec->first_coordinate) {
      list_add(trace->graph, formulas,
               graph_input(trace->graph, ROLE_COORDINATE, k - spec->first_coordinate));
    } else if (value_type(loaded->fixed[k]) == LUA_TFUNCTION) {
      TRY(add_formula(&(CaseFunction){loaded, solver, loaded->fixed[k], .scalar = true}, trace, formulas));
    } else {
      TRY(value_number(loaded->fixed[k], &number));
      list_add(trace->graph, formulas, graph_constant(trace->graph, number));
    }
  }
  return DPSBP_OK;
}
