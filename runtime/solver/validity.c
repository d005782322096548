/* Finds where a state is invalid. An inspection only notices that it is. */
#include "runtime/solver/private.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  size_t node;
  const char *name;
  double value;
} Sighting;

/* The first node wins, so that the report does not depend on the layout; and there, the first quantity. */
static DpsbpStatus search(const DpsbpSolver *solver, double *state, Expr formula, const char *name,
                          bool positive, Sighting *first) {
  double *values = NULL;
  TRY(solver_allocate(solver, 1, &values));
  const DpsbpStatus status = solver_evaluate(solver, state, &(List){1, {formula}}, values);
  for (size_t node = 0; status == DPSBP_OK && node < first->node; node++)
    if (positive ? !(values[node] > 0) : !isfinite(values[node]))
      *first = (Sighting){node, name, values[node]};
  free(values);
  return status;
}

static DpsbpStatus describe(const DpsbpSolver *solver, const Sighting *first) {
  Text place = {0};
  solver_name_place(solver, mesh_place_of(&solver->mesh, first->node), &place);
  error_set("%s is %g at %s", first->name, isnan(first->value) ? NAN : first->value, text_string(&place));
  text_free(&place);
  return isfinite(first->value) ? DPSBP_FAILED : DPSBP_BAD_INPUT;
}

/* The rank with the least key tells the others through the message; the status says whether it is finite. */
static void announce(const DpsbpSolver *solver, const Sighting *own, double key, Fault *fault) {
  const bool here = key == -ranks_max(-key) && own->name;
  const DpsbpStatus told = ranks_agree(here ? describe(solver, own) : DPSBP_OK);
  snprintf(fault->finding, sizeof fault->finding, "%.*s", (int)sizeof fault->finding - 1,
           told == DPSBP_OK ? "" : dpsbp_error_message());
  fault->finite = told == DPSBP_FAILED;
}

DpsbpStatus solver_find_fault(const DpsbpSolver *solver, double *state, Fault *fault) {
  const EquationSpec *spec = solver->equation.spec;
  Sighting first = {.node = solver->info.nodes};
  for (int32_t c = 0; c < spec->fields; c++)
    TRY(search(solver, state, graph_input(spec->graph, ROLE_STATE, c), spec->field_names[c], false, &first));
  for (int32_t k = 0; k < spec->positive.values.count; k++) {
    const Node *node = graph_node(spec->graph, spec->positive.values.items[k]);
    if (node->op == OP_PARAMETER && node->index >= PARAMETER_OWN && !(solver->parameters[node->index] > 0))
      return FAIL(DPSBP_BAD_INPUT, "parameters.%s: %g is not allowed; it must be positive",
                  spec->parameter_names[node->index - PARAMETER_OWN], solver->parameters[node->index]);
    TRY(search(solver, state, spec->positive.values.items[k], spec->positive.names[k], true, &first));
  }
  announce(solver, &first, first.name ? (double)dpsbp_solver_node_index(solver, first.node) : INFINITY,
           fault);
  return DPSBP_OK;
}

DpsbpStatus solver_find_least(const DpsbpSolver *solver, Fault *fault) {
  const Named *positive = &solver->equation.spec->positive;
  Sighting least = {.value = INFINITY};
  double *values = NULL, depth = INFINITY; /* of the least value, as a fraction of the largest */
  TRY(solver_allocate(solver, 1, &values));
  DpsbpStatus status = DPSBP_OK;
  for (int32_t k = 0; status == DPSBP_OK && k < positive->values.count; k++) {
    const List formula = {1, {positive->values.items[k]}};
    double largest = 0;
    status = solver_maxima(solver, &formula, &largest);
    if (status == DPSBP_OK) status = solver_evaluate(solver, solver->arrays[0], &formula, values);
    for (size_t node = 0; status == DPSBP_OK && node < solver->info.nodes; node++)
      if (values[node] / largest < depth)
        depth = values[node] / largest, least = (Sighting){node, positive->names[k], values[node]};
  }
  free(values);
  announce(solver, &least, depth, fault);
  return status;
}
