/* What a boundary adds to the rate. Kernels see no jump there, so all of it is worked out here, node by node:
 *
 *   D gains n [a] / (2 h), as at an interface whose other copy is the outer state.
 *   At a mirror U does too. Elsewhere the fields gain max(a_inner, a_outer) [q] / (2 h) instead. */
#include "runtime/solver/private.h"

#include "common/equation/algebra.h"
#include "common/equation/calculus.h"
#include "common/equation/interface.h"

#include <stdlib.h>

enum { BATCH = 64 };

Replacements penalty_outer_state(const DpsbpSolver *solver, int32_t side) {
  const EquationSpec *spec = solver->equation.spec;
  Replacements outer = {0};
  for (int32_t c = 0; c < spec->fields; c++) {
    list_add(spec->graph, &outer.from, graph_input(spec->graph, ROLE_STATE, c));
    list_add(spec->graph, &outer.to, solver->sides[side].kind->outer[side][c]);
  }
  return outer;
}

static List penalties_of(const DpsbpSolver *solver, int32_t side) {
  const EquationSpec *spec = solver->equation.spec;
  const Replacements outer = penalty_outer_state(solver, side);
  const int32_t d = side / 2;
  Graph *g = spec->graph;
  const Expr inner_speed = spec->wave_speeds.items[d];
  const Expr speed = expr_max(g, inner_speed, expr_replace(g, inner_speed, &outer));
  List penalties = {0};
  for (int32_t c = 0; c < spec->fields; c++) {
    const Expr rate = solver->scheme->rates.items[c];
    const Expr central = expr_scale(g, side % 2 ? 1 : -1, expr_jumps(g, rate, OP_DERIVATIVE, d, &outer));
    const Expr upwind =
        solver->sides[side].kind->mirror
            ? expr_multiply(g, graph_parameter(g, PARAMETER_INTERFACE),
                            expr_jumps(g, rate, OP_UPWIND, d, &outer))
            : expr_multiply(g, speed, expr_subtract(g, outer.to.items[c], outer.from.items[c]));
    list_add(g, &penalties, expr_scale(g, solver->mesh.lift[d], expr_add(g, central, upwind)));
  }
  return penalties;
}

/* Whether the differences of a field's flux add up to zero round three arbitrary nodes. Over a bed, those of
 * the momentum do not. */
static bool has_flux(const DpsbpSolver *solver, int32_t field, int32_t d) {
  const EquationSpec *spec = solver->equation.spec;
  Graph *g = spec->graph;
  const List inputs = equation_inputs(spec, false);
  const Replacements across = replacements_across(g, &inputs);
  const Expr difference = expr_flux_difference(g, solver->scheme->rates.items[field], d, &across);
  double sum = 0, size = 0;
  for (int32_t leg = 0; leg < 3; leg++) {
    Replacements numbers = {0};
    for (int32_t k = 0; k < 2 * inputs.count; k++) {
      const int32_t input = k / 2, node = (leg + k % 2) % 3;
      list_add(g, &numbers.from, (k % 2 ? across.to : inputs).items[input]);
      list_add(g, &numbers.to,
               graph_constant(g, 1 + (double)(scramble((uint64_t)input * 3 + (uint64_t)node) >> 56) / 999));
    }
    for (int32_t k = 0; k < equation_first_frozen(spec); k++)
      list_add(g, &numbers.from, graph_parameter(g, k)),
          list_add(g, &numbers.to, graph_constant(g, solver->parameters[k]));
    const double value = graph_node(g, expr_replace(g, difference, &numbers))->value;
    sum += value, size += fabs(value);
  }
  return !(fabs(sum) > 1e-10 * size);
}

/* What enters through a unit of the side is h times the penalty, less n times the flux. A split form gives
 * only differences of the flux, here from that at the sample node; opposite sides cancel the rest. Where the
 * fixed fields exert a force, they stay out of the difference. */
static void add_inflows(const DpsbpSolver *solver, int32_t side, List *formulas) {
  const EquationSpec *spec = solver->equation.spec;
  Graph *g = spec->graph;
  for (int32_t c = 0; c < spec->fields; c++) {
    Replacements sample = {.from = equation_inputs(spec, false)};
    if (spec->fixed > 0 && !has_flux(solver, c, side / 2)) sample.from.count = spec->fields;
    for (int32_t k = 0; k < sample.from.count; k++)
      list_add(g, &sample.to, graph_parameter(g, PARAMETER_SAMPLE + k));
    const Expr difference = expr_flux_difference(g, solver->scheme->rates.items[c], side / 2, &sample);
    const Expr penalty = expr_scale(g, solver->mesh.weights[side / 2][0], formulas->items[c]);
    list_add(g, formulas, expr_add(g, penalty, expr_scale(g, side % 2 ? 1 : -1, difference)));
  }
}

DpsbpStatus side_formulas_create(const DpsbpSolver *solver, const List *formulas, SideFormulas *made) {
  Graph *graph = solver->equation.spec->graph;
  const List inputs = graph_inputs(graph, formulas);
  TRY(bytecode_compile(graph, &inputs, formulas, MATH_VECTOR, &made->code));
  for (; made->input_count < inputs.count; made->input_count++)
    made->inputs[made->input_count] = *graph_node(graph, inputs.items[made->input_count]);
  return DPSBP_OK;
}

void side_formulas_run(const SideFormulas *formulas, void *registers, const Side *side, const Stage *stage,
                       int32_t slot, Span nodes, double *out, size_t stride) {
  _Alignas(64) double in[COUNT(formulas->inputs)][BATCH];
  const double *given = side_values(side, slot);
  for (int32_t first = nodes.first; first < nodes.end; first += BATCH, out += BATCH) {
    const size_t count = (size_t)(nodes.end - first < BATCH ? nodes.end - first : BATCH);
    for (int32_t k = 0; k < formulas->input_count; k++) {
      const Node *input = &formulas->inputs[k];
      const double *from = input->role == ROLE_LOCAL ? given + (ptrdiff_t)input->index * side->count + first
                                                     : plain_input(stage, input);
      for (size_t i = 0; i < count; i++)
        in[k][i] = from[input->role == ROLE_LOCAL ? (ptrdiff_t)i : side->nodes[(size_t)first + i].offset];
      for (size_t i = count; i < bytecode_padded(count); i++) in[k][i] = in[k][0];
    }
    bytecode_run(formulas->code, registers, count, (double *)in, BATCH, out, stride);
  }
}

DpsbpStatus penalty_compile(DpsbpSolver *solver, int32_t side) {
  const EquationSpec *spec = solver->equation.spec;
  SideFormulas *formulas = solver->sides[side].penalties;
  List rates = penalties_of(solver, side);
  const List tangents = expr_tangents(spec->graph, &rates, &spec->positive.values);
  add_inflows(solver, side, &rates);
  TRY(side_formulas_create(solver, &rates, &formulas[OF_RATE]));
  TRY(side_formulas_create(solver, &tangents, &formulas[OF_TANGENT]));
  for (Worker *worker = solver->workers; worker < solver->workers + solver->info.problem.threads; worker++)
    for (Purpose purpose = OF_RATE; purpose <= OF_TANGENT; purpose++) {
      worker->side_registers[side][purpose] = bytecode_allocate_registers(formulas[purpose].code);
      if (!worker->side_registers[side][purpose]) return OUT_OF_MEMORY();
    }
  return DPSBP_OK;
}

void penalty_prepare(DpsbpSolver *solver) {
  solver->parameters[PARAMETER_INTERFACE] = solver->info.problem.interface;
  for (Worker *worker = solver->workers; worker < solver->workers + solver->info.problem.threads; worker++)
    for (int32_t side = 0; side < SIDES; side++)
      for (Purpose purpose = OF_RATE; solver->sides[side].kind && purpose <= OF_TANGENT; purpose++)
        bytecode_prepare(solver->sides[side].penalties[purpose].code, worker->side_registers[side][purpose],
                         solver->parameters);
}

static void run_batch(const DpsbpSolver *solver, const Pass *pass, Worker *worker, int32_t which,
                      Span nodes) {
  _Alignas(64) double out[2 * MOST_FIELDS][BATCH];
  const Side *side = &solver->sides[which];
  const Purpose purpose = pass->stage.tangent ? OF_TANGENT : OF_RATE;
  const size_t fields = (size_t)solver->info.fields;
  side_formulas_run(&side->penalties[purpose], worker->side_registers[which][purpose], side, &pass->stage,
                    pass->slot, nodes, (double *)out, BATCH);
  for (int32_t i = 0; i < span_length(nodes); i++) {
    const SideNode *node = &side->nodes[nodes.first + i];
    const size_t at = (size_t)node->border * fields;
    for (size_t c = 0; c < fields; c++) solver->penalties[at + c] = out[c][i];
    for (size_t c = 0; pass->weight != 0 && c < fields; c++)
      solver->entering[at + c] += pass->weight * node->area * out[fields + c][i];
  }
}

void penalty_run(const DpsbpSolver *solver, const Pass *pass, Worker *worker, const int32_t *tasks,
                 size_t count) {
  const int32_t first = layout_task_borders(&solver->layout, tasks[0]).first;
  const int32_t end = layout_task_borders(&solver->layout, tasks[count - 1]).end;
  for (int32_t which = 0; first < end && which < SIDES; which++) {
    const Side *side = &solver->sides[which];
    if (!side->kind) continue;
    for (int32_t i = side->before[first], last = side->before[end]; i < last; i += BATCH)
      run_batch(solver, pass, worker, which, (Span){i, i + BATCH < last ? i + BATCH : last});
  }
}
