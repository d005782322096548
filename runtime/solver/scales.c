/* Sizes that come from the equation and the state, so that nothing depends on the fields' units. A field that
 * is zero, or round-off, has the size of what the other fields can make of it. */
#include "runtime/solver/private.h"

#include "common/equation/algebra.h"
#include "common/equation/calculus.h"

#include <stdlib.h>

double findings_frequency(const DpsbpSolver *solver, const Findings *findings) {
  double frequency = 0;
  for (int32_t d = 0; d < solver->mesh.dimensions; d++)
    frequency += findings->speeds[d] / solver->mesh.smallest_gap[d];
  return frequency;
}

/* Of a tangent at a uniform state: D of a change is that change over the gap, and all other terms vanish. */
static Expr rough_rule(Graph *g, Expr e, const Expr *images, const void *context) {
  const DpsbpSolver *solver = context;
  const Node *node = graph_node(g, e);
  if (node->op == OP_INPUT && node->role == ROLE_FIXED)
    return graph_parameter(g, PARAMETER_SAMPLE + solver->info.fields + node->index);
  if (!op_is_term(node->op)) return expr_rebuild(g, node, images);
  if (node->op == OP_UPWIND || !node->has_tangents) return ZERO;
  return expr_scale(g, 1 / solver->mesh.smallest_gap[node->index], images[OPERAND]);
}

static DpsbpStatus compile(DpsbpSolver *solver) {
  const EquationSpec *spec = solver->equation.spec;
  List inputs = {0}, rates = expr_tangents(spec->graph, &solver->scheme->rates, &spec->positive.values);
  for (int32_t k = 0; k < 2 * spec->fields; k++)
    list_add(spec->graph, &inputs,
             graph_input(spec->graph, k < spec->fields ? ROLE_STATE : ROLE_TANGENT, k % spec->fields));
  for (int32_t c = 0; c < spec->fields; c++)
    rates.items[c] = graph_map(spec->graph, rates.items[c], rough_rule, solver);
  TRY(bytecode_compile(spec->graph, &inputs, &rates, MATH_LIBM, &solver->coupling));
  solver->coupling_registers = bytecode_allocate_registers(solver->coupling);
  return solver->coupling_registers ? DPSBP_OK : OUT_OF_MEMORY();
}

DpsbpStatus coupling_create(DpsbpSolver *solver) { return ranks_agree(compile(solver)); }

/* Node j of the evaluation has each field at its largest, and the change of field j alone. */
void coupling_rates(const DpsbpSolver *solver, const Findings *findings, const double *changes,
                    double *rates) {
  const int32_t fields = solver->info.fields;
  double in[2 * MOST_FIELDS][MOST_FIELDS] = {{0}}, out[MOST_FIELDS][MOST_FIELDS];
  for (int32_t c = 0; c < fields; c++) {
    const double high = findings->fields[c].high, minus_low = findings->fields[c].minus_low;
    for (int32_t j = 0; j < MOST_FIELDS; j++) in[c][j] = high >= minus_low ? high : -minus_low;
    in[fields + c][c] = changes[c];
  }
  bytecode_prepare(solver->coupling, solver->coupling_registers, solver->parameters);
  bytecode_run(solver->coupling, solver->coupling_registers, (size_t)fields, (double *)in, MOST_FIELDS,
               (double *)out, MOST_FIELDS);
  for (int32_t c = 0; c < fields; c++) {
    rates[c] = 0;
    for (int32_t j = 0; j < fields; j++) rates[c] += isfinite(out[c][j]) ? fabs(out[c][j]) : 0;
  }
}

void solver_scales(const DpsbpSolver *solver, const Findings *findings, double *scales) {
  double sizes[MOST_FIELDS] = {0}, rates[MOST_FIELDS] = {0};
  for (int32_t c = 0; c < solver->info.fields; c++) sizes[c] = findings_size(findings, c);
  coupling_rates(solver, findings, sizes, rates);
  const double frequency = findings_frequency(solver, findings);
  for (int32_t c = 0; c < solver->info.fields; c++) {
    const double scale = fmax(sizes[c], frequency > 0 ? rates[c] / frequency : 0);
    scales[c] = scale > 1e-100 && scale < 1e100 ? scale : 1;
  }
}
