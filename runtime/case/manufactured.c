#include "runtime/case/manufactured.h"

#include "common/equation/algebra.h"
#include "common/equation/calculus.h"

#include <stdlib.h>

typedef struct {
  bool needed[MOST_NODES];
  Expr images[MOST_NODES]; /* in the trace's graph, of the equation's expressions */
} Translation;

/* People write hu = h * u, and the equation then takes u = hu / h. Undoing that spares the quotient rule. */
static Expr multiply(Graph *graph, Expr a, Expr b) {
  for (int turn = 0; turn < 2; turn++) {
    const Node *product = graph_node(graph, turn ? a : b), *divisor = graph_node(graph, turn ? b : a);
    for (int k = 0; k < 2 && product->op == OP_MULTIPLY && divisor->op == OP_RECIPROCAL; k++)
      if (product->arguments[k] == divisor->arguments[0]) return product->arguments[1 - k];
  }
  return expr_multiply(graph, a, b);
}

static Expr translate(const Node *node, const Expr *images, const double *parameters, const List *fixed,
                      const Trace *trace) {
  Graph *graph = trace->graph;
  Expr arguments[4];
  for (size_t k = 0; k < COUNT(arguments); k++) arguments[k] = images[node->arguments[k]];
  switch (node->op) {
  case OP_PARAMETER: return graph_constant(graph, parameters[node->index]);
  case OP_INPUT: return (node->role == ROLE_FIXED ? fixed : &trace->fields)->items[node->index];
  case OP_DERIVATIVE:
  case OP_PLUS:
  case OP_MINUS:
    return expr_partial(graph, arguments[OPERAND], graph_input(graph, ROLE_COORDINATE, node->index));
  case OP_MULTIPLY: return multiply(graph, arguments[0], arguments[1]);
  case OP_UPWIND: return ZERO;
  default: return expr_rebuild(graph, node, arguments);
  }
}

DpsbpStatus manufacture_source(DpsbpSolver *solver, const List *fixed, Trace *trace) {
  if (graph_has_lookups(trace->graph))
    return FAIL(DPSBP_BAD_INPUT,
                "`exact` cannot be differentiated, since it calls a table of data(); write it "
                "as a formula, or give the source as a function");
  const Graph *equation = solver_equation(solver)->spec->graph;
  const List *rates = &solver_scheme(solver)->rates;
  Translation *t = calloc(1, sizeof *t);
  if (!t) return OUT_OF_MEMORY();
  graph_mark(equation, rates, NULL, t->needed);
  for (Expr e = 0; e < graph_size(equation); e++)
    if (t->needed[e])
      t->images[e] = translate(graph_node(equation, e), t->images, solver_parameters(solver), fixed, trace);
  for (int32_t c = 0; c < rates->count; c++) {
    const Expr change = expr_partial(trace->graph, trace->fields.items[c], graph_parameter(trace->graph, 0));
    trace->fields.items[c] = expr_subtract(trace->graph, change, t->images[rates->items[c]]);
  }
  free(t);
  if (graph_status(trace->graph) == DPSBP_OK) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "the derivatives of `exact` have over %d operations; simplify it", MOST_NODES);
}
