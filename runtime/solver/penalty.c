/* What a boundary adds to the rate. Kernels see no jump there, so all of it is worked out here, node by node:
 *
 *   D gains n [a] / (2 h), as at an interface whose other copy is the outer state.
 *   At a mirror U does too. Elsewhere the fields gain max(a_inner, a_outer) [q] / (2 h) instead.
 *   Dplus and Dminus of something pointwise are as at that interface.
 *
 * Of a second derivative, the gradient gains l = n (z* - z) / h, with z* from the boundary's value. The
 * divergence gains (what enters - n F) / h. Unless the boundary says otherwise, what enters is n F with one
 * more l in the gradient. */
#include "runtime/solver/private.h"

#include "common/equation/algebra.h"
#include "common/equation/calculus.h"
#include "common/equation/interface.h"

#include <stdlib.h>

enum { BATCH = 64 };

Replacements penalty_state(const DpsbpSolver *solver, const Expr *state) {
  const EquationSpec *spec = solver->equation.spec;
  Replacements outer = {0};
  for (int32_t c = 0; c < spec->fields; c++) {
    list_add(spec->graph, &outer.from, graph_input(spec->graph, ROLE_STATE, c));
    list_add(spec->graph, &outer.to, state[c]);
  }
  return outer;
}

static List flux_penalties_of(const DpsbpSolver *solver, int32_t side) {
  Graph *g = solver->equation.spec->graph;
  const Replacements value = penalty_state(solver, solver->sides[side].kind->value[side]);
  const double factor = (side % 2 ? 2 : -2) * solver->mesh.lift[side / 2];
  List penalties = solver->passes[OF_RATE].fluxes;
  for (int32_t k = 0; k < penalties.count; k++)
    penalties.items[k] =
        expr_scale(g, factor, expr_jumps(g, penalties.items[k], JUMP_CENTRAL, side / 2, &value));
  return penalties;
}

/* n F for each field, where its second derivatives along the side's direction are dF/dx. With `gains`, each
 * flux has that much more. */
static List normal_fluxes(const DpsbpSolver *solver, int32_t side, const List *gains) {
  Graph *g = solver->equation.spec->graph;
  List fluxes = solver->passes[OF_RATE].rates;
  const List terms = graph_terms(g, &fluxes);
  Replacements operands = {0};
  for (int32_t k = 0; k < terms.count; k++) {
    const Node *term = graph_node(g, terms.items[k]), *operand = graph_node(g, term->arguments[OPERAND]);
    if (term->index != side / 2 || operand->op != OP_INPUT || operand->role != ROLE_FLUX) continue;
    list_add(g, &operands.from, terms.items[k]);
    list_add(g, &operands.to,
             expr_add(g, term->arguments[OPERAND], gains ? gains->items[operand->index] : ZERO));
  }
  for (int32_t c = 0; c < fluxes.count; c++)
    fluxes.items[c] = expr_scale(g, side % 2 ? 1 : -1, expr_linear_part(g, fluxes.items[c], &operands));
  return fluxes;
}

static void add_divergences(const DpsbpSolver *solver, int32_t side, const List *gains, List *penalties) {
  Graph *g = solver->equation.spec->graph;
  const List own = normal_fluxes(solver, side, NULL);
  Replacements entering = {.to = normal_fluxes(solver, side, gains)};
  for (int32_t c = 0; c < own.count; c++) list_add(g, &entering.from, graph_input(g, ROLE_FLUX, c));
  for (int32_t c = 0; c < own.count; c++) {
    const Expr inflow = expr_replace(g, solver->sides[side].kind->inflow[side][c], &entering);
    penalties->items[c] =
        expr_add(g, penalties->items[c],
                 expr_scale(g, 2 * solver->mesh.lift[side / 2], expr_subtract(g, inflow, own.items[c])));
  }
}

static List penalties_of(const DpsbpSolver *solver, int32_t side) {
  const EquationSpec *spec = solver->equation.spec;
  const Replacements outer = penalty_state(solver, solver->sides[side].kind->outer[side]);
  const int32_t d = side / 2;
  Graph *g = spec->graph;
  const Expr inner_speed = spec->wave_speeds.items[d];
  const Expr speed = expr_max(g, inner_speed, expr_replace(g, inner_speed, &outer));
  List penalties = {0};
  for (int32_t c = 0; c < spec->fields; c++) {
    const Expr rate = solver->passes[OF_RATE].rates.items[c];
    Expr central = expr_scale(g, side % 2 ? 1 : -1, expr_jumps(g, rate, JUMP_CENTRAL, d, &outer));
    central = expr_add(g, central, expr_jumps(g, rate, JUMP_BIASED, d, &outer));
    const Expr upwind =
        solver->sides[side].kind->mirror
            ? expr_multiply(g, graph_parameter(g, PARAMETER_INTERFACE),
                            expr_jumps(g, rate, JUMP_UPWIND, d, &outer))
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
  const Expr difference = expr_flux_difference(g, solver->passes[OF_RATE].rates.items[field], d, &across);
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
  const List viscous = normal_fluxes(solver, side, NULL);
  for (int32_t c = 0; c < spec->fields; c++) {
    Replacements sample = {.from = equation_inputs(spec, false)};
    if (spec->fixed > 0 && !has_flux(solver, c, side / 2)) sample.from.count = spec->fields;
    for (int32_t k = 0; k < sample.from.count; k++)
      list_add(g, &sample.to, graph_parameter(g, PARAMETER_SAMPLE + k));
    const Expr difference =
        expr_flux_difference(g, solver->passes[OF_RATE].rates.items[c], side / 2, &sample);
    const Expr penalty =
        expr_add(g, expr_scale(g, solver->mesh.weights[side / 2][0], formulas->items[c]), viscous.items[c]);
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
      for (size_t i = 0; i < bytecode_padded(count); i++) {
        const size_t node = i < count ? i : 0;
        in[k][i] =
            from[input->role == ROLE_LOCAL ? (ptrdiff_t)node : side->nodes[(size_t)first + node].offset];
      }
    }
    bytecode_run(formulas->code, registers, count, (double *)in, BATCH, out, stride);
  }
}

DpsbpStatus penalty_compile(DpsbpSolver *solver, int32_t side) {
  const EquationSpec *spec = solver->equation.spec;
  List lists[OF_INSPECTION] = {[OF_RATE] = penalties_of(solver, side)};
  const List *gains = &lists[OF_FLUXES];
  lists[OF_FLUXES] = flux_penalties_of(solver, side);
  if (gains->count > 0) add_divergences(solver, side, gains, &lists[OF_RATE]);
  lists[OF_TANGENT] = scheme_tangents(spec, solver->scheme, &lists[OF_RATE]);
  lists[OF_TANGENT_FLUXES] = expr_tangents(spec->graph, gains, &spec->positive.values);
  for (int32_t k = gains->count; k < solver->passes[OF_TANGENT].fluxes.count; k++)
    list_add(spec->graph, &lists[OF_TANGENT_FLUXES], gains->items[k - gains->count]);
  add_inflows(solver, side, &lists[OF_RATE]);
  for (Purpose purpose = OF_RATE; purpose < OF_INSPECTION && lists[purpose].count > 0; purpose++) {
    SideFormulas *formulas = &solver->sides[side].penalties[purpose];
    TRY(side_formulas_create(solver, &lists[purpose], formulas));
    for (Worker *worker = solver->workers; worker < solver->workers + solver->info.problem.threads;
         worker++) {
      worker->side_registers[side][purpose] = bytecode_allocate_registers(formulas->code);
      if (!worker->side_registers[side][purpose]) return OUT_OF_MEMORY();
    }
  }
  return DPSBP_OK;
}

void penalty_prepare(DpsbpSolver *solver) {
  solver->parameters[PARAMETER_INTERFACE] = solver->info.problem.interface;
  for (Worker *worker = solver->workers; worker < solver->workers + solver->info.problem.threads; worker++)
    for (int32_t side = 0; side < SIDES; side++)
      for (Purpose purpose = OF_RATE; purpose < OF_INSPECTION && solver->sides[side].penalties[purpose].code;
           purpose++)
        bytecode_prepare(solver->sides[side].penalties[purpose].code, worker->side_registers[side][purpose],
                         solver->parameters);
}

static void run_batch(const DpsbpSolver *solver, const Pass *pass, Worker *worker, int32_t which,
                      Span nodes) {
  _Alignas(64) double out[MOST_KERNEL_FLUXES][BATCH];
  const Side *side = &solver->sides[which];
  const Purpose purpose = purpose_of(&pass->stage);
  const size_t fields =
      (size_t)(purpose < OF_FLUXES ? solver->info.fields : solver->passes[purpose - OF_FLUXES].fluxes.count);
  double *penalties = purpose < OF_FLUXES ? solver->penalties : solver->flux_penalties;
  side_formulas_run(&side->penalties[purpose], worker->side_registers[which][purpose], side, &pass->stage,
                    pass->slot, nodes, (double *)out, BATCH);
  for (int32_t i = 0; nodes.first + i < nodes.end; i++) {
    const SideNode *node = &side->nodes[nodes.first + i];
    const size_t at = (size_t)node->border * fields;
    for (size_t c = 0; c < fields; c++) penalties[at + c] = out[c][i];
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
