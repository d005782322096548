#include "runtime/solver/selection.h"

DpsbpStatus selection_compile(Selection *selection, const DpsbpSolver *solver, const char *const *names,
                              size_t count) {
  Graph *graph = solver->equation.spec->graph;
  List formulas = {0};
  TRY(solver_find_formulas(solver, names, count, &formulas));
  for (size_t k = 0; k < count; k++) {
    const Expr formula = formulas.items[k];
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
