#include "runtime/solver/selection.h"

#include <string.h>

static DpsbpStatus formula_named(const EquationSpec *spec, const char *name, Expr *formula) {
  *formula = strcmp(name, "entropy") == 0 ? spec->entropy : -1;
  for (int32_t k = 0; k < spec->derived.values.count; k++)
    if (strcmp(name, spec->derived.names[k]) == 0) *formula = spec->derived.values.items[k];
  for (int32_t k = 0; k < spec->fields; k++)
    if (strcmp(name, spec->field_names[k]) == 0) *formula = graph_input(spec->graph, ROLE_STATE, k);
  if (*formula >= 0) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "%s has no field \"%s\"; name a conserved or a derived one", spec->name, name);
}

DpsbpStatus selection_compile(Selection *selection, const DpsbpSolver *solver, const char *const *names,
                              size_t count) {
  Graph *graph = solver->equation.spec->graph;
  for (size_t k = 0; k < count; k++) {
    Expr formula = ZERO;
    TRY(formula_named(solver->equation.spec, names[k], &formula));
    Group *group = graph_node(graph, formula)->has_terms ? &selection->coupled : &selection->pointwise;
    list_add(graph, &group->formulas, formula);
    group->positions[group->formulas.count - 1] = k;
  }
  selection->inputs = graph_inputs(graph, &selection->pointwise.formulas);
  return bytecode_compile(graph, &selection->inputs, &selection->pointwise.formulas, MATH_VECTOR,
                          &selection->code);
}

void selection_free(Selection *selection) { bytecode_destroy(selection->code); }

void selection_find_inputs(const Selection *selection, const DpsbpSolver *solver, const Stage *stage,
                           const double **inputs) {
  for (int32_t k = 0; k < selection->inputs.count; k++)
    inputs[k] = plain_input(stage, graph_node(solver->equation.spec->graph, selection->inputs.items[k]));
}
