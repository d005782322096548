/* The sides that are boundaries: their nodes, their values at each stage's time, and what has crossed them.
 */
#include "runtime/solver/private.h"

#include <stdlib.h>
#include <string.h>

static size_t border_values(const DpsbpSolver *solver) {
  return (size_t)solver->layout.border_count * (size_t)solver->info.fields;
}

static DpsbpStatus list_nodes(const DpsbpSolver *solver, int32_t which, Side *side) {
  const Layout *layout = &solver->layout;
  side->before = calloc((size_t)layout->border_count + 1, sizeof *side->before);
  if (!side->before) return OUT_OF_MEMORY();
  for (int32_t k = 0; k < layout->border_count; k++)
    side->before[k + 1] = side->count += layout->borders[k].side == which;
  side->stride = bytecode_padded((size_t)side->count);
  side->nodes = calloc(side->stride + 1, sizeof *side->nodes);
  side->values =
      calloc((1 + MOST_STAGES) * (size_t)side->kind->values * (size_t)side->count + 1, sizeof(double));
  if (!side->nodes || !side->values) return OUT_OF_MEMORY();
  for (int32_t k = 0; k < layout->border_count; k++) {
    const BorderNode *node = &layout->borders[k];
    const double area = mesh_weight(&solver->mesh, node->place) / solver->mesh.weights[which / 2][0];
    if (node->side == which)
      side->nodes[side->before[k]] = (SideNode){k, node->offset, node->repeat ? 0 : area};
  }
  return DPSBP_OK;
}

DpsbpStatus boundaries_create(DpsbpSolver *solver) {
  solver->penalties = calloc(border_values(solver) + 1, sizeof(double));
  solver->entering = calloc(border_values(solver) + 1, sizeof(double));
  solver->flux_penalties =
      calloc((size_t)solver->layout.border_count * (size_t)solver->passes[OF_TANGENT].fluxes.count + 1,
             sizeof(double));
  if (!solver->penalties || !solver->entering || !solver->flux_penalties) return OUT_OF_MEMORY();
  for (int32_t which = 0; which < SIDES; which++) {
    if (!solver->sides[which].kind) continue;
    TRY(list_nodes(solver, which, &solver->sides[which]));
    TRY(penalty_compile(solver, which));
  }
  return DPSBP_OK;
}

void boundaries_destroy(DpsbpSolver *solver) {
  for (Side *side = solver->sides; side < solver->sides + SIDES; side++) {
    for (size_t k = 0; k < COUNT(side->penalties); k++) bytecode_destroy(side->penalties[k].code);
    free(side->before), free(side->nodes), free(side->values);
  }
  free(solver->penalties), free(solver->flux_penalties), free(solver->entering);
}

const BoundarySpec *solver_boundary(const DpsbpSolver *solver, int32_t side) {
  return solver->sides[side].kind;
}

bool solver_is_periodic(const DpsbpSolver *solver) {
  for (int32_t d = 0; d < MOST_DIMENSIONS; d++)
    if (solver->mesh.bounded[d]) return false;
  return true;
}

size_t solver_side_nodes(const DpsbpSolver *solver, int32_t side) {
  return (size_t)solver->sides[side].count;
}

Place solver_side_place(const DpsbpSolver *solver, int32_t side, size_t node) {
  return solver->layout.borders[solver->sides[side].nodes[node].border].place;
}

/* ---- Values ---- */

void boundaries_start(DpsbpSolver *solver) {
  const EquationSpec *spec = solver->equation.spec;
  memset(solver->entered, 0, sizeof solver->entered);
  double signature = 0;
  for (Side *side = solver->sides; side < solver->sides + SIDES; side++)
    for (int32_t i = 0; side->kind == &spec->boundaries[BOUNDARY_OPEN] && i < side->count; i++) {
      const BorderNode *node = &solver->layout.borders[side->nodes[i].border];
      uint64_t key = (uint64_t)mesh_global_index(&solver->mesh, node->place) * MOST_FIELDS;
      for (ptrdiff_t c = 0; c < spec->fields; c++) {
        const double value = solver->arrays[0][node->offset + c * solver->layout.lanes];
        side->values[c * side->count + i] = value;
        signature += node->repeat ? 0 : signature_term(key++, value);
      }
    }
  solver->signatures.open = ranks_sum(signature);
}

bool boundaries_vary(const DpsbpSolver *solver) {
  for (const Side *side = solver->sides; side < solver->sides + SIDES; side++)
    if (side->fill) return !solver->frozen;
  return false;
}

DpsbpStatus boundaries_fill(const DpsbpSolver *solver, int32_t slot, double time) {
  for (const Side *side = solver->sides; side < solver->sides + SIDES; side++)
    if (side->fill) TRY(side->fill(side->context, time, side_values(side, slot)));
  return DPSBP_OK;
}

DpsbpStatus solver_ready(DpsbpSolver *solver) {
  TRY(solver_require_start(solver));
  penalty_prepare(solver);
  if (!boundaries_vary(solver) || solver->boundaries_time == solver->clock.time) return DPSBP_OK;
  solver->boundaries_time = NAN;
  TRY(ranks_agree(boundaries_fill(solver, PRESENT, solver->clock.time)));
  solver->boundaries_time = solver->clock.time;
  return DPSBP_OK;
}

/* ---- Outer states that are not valid ---- */

static DpsbpStatus judge(const DpsbpSolver *solver, int32_t which, const double *values, double time) {
  const EquationSpec *spec = solver->equation.spec;
  const Side *side = &solver->sides[which];
  for (int32_t k = 0; k < spec->positive.values.count + spec->fields; k++)
    for (int32_t i = 0; i < side->count; i++) {
      const bool positive = k < spec->positive.values.count;
      const double value = values[(size_t)k * side->stride + (size_t)i];
      if (positive ? value > 0 : isfinite(value)) continue;
      Text place = {0};
      solver_name_place(solver, solver_side_place(solver, which, (size_t)i), &place);
      error_set("boundary.%c[%d]: outside this \"%s\", %s is %g at %s, t = %.9g; give values that keep it %s",
                "xyz"[which / 2], which % 2 + 1, side->kind->name,
                positive ? spec->positive.names[k] : spec->field_names[k - spec->positive.values.count],
                isnan(value) ? NAN : value, text_string(&place), time, positive ? "positive" : "finite");
      text_free(&place);
      return DPSBP_FAILED;
    }
  return DPSBP_OK;
}

static DpsbpStatus question(const DpsbpSolver *solver, int32_t which, const Expr *beyond, double *state,
                            int32_t slot, double time) {
  const EquationSpec *spec = solver->equation.spec;
  const Side *side = &solver->sides[which];
  const Replacements outer = penalty_state(solver, beyond);
  List list = {0};
  for (int32_t k = 0; k < spec->positive.values.count; k++)
    list_add(spec->graph, &list, expr_replace(spec->graph, spec->positive.values.items[k], &outer));
  for (int32_t c = 0; c < spec->fields; c++) list_add(spec->graph, &list, outer.to.items[c]);
  SideFormulas formulas = {0};
  TRY(side_formulas_create(solver, &list, &formulas));
  void *registers = bytecode_allocate_registers(formulas.code);
  double *values = calloc((size_t)list.count * side->stride + 1, sizeof *values);
  DpsbpStatus status = registers && values ? DPSBP_OK : OUT_OF_MEMORY();
  if (registers && values) {
    const Stage stage = stage_of(solver, OF_RATE, state);
    bytecode_prepare(formulas.code, registers, solver->parameters);
    side_formulas_run(&formulas, registers, side, &stage, slot, (Span){0, side->count}, values, side->stride);
    status = judge(solver, which, values, time);
  }
  bytecode_destroy(formulas.code);
  free(registers), free(values);
  return status;
}

static DpsbpStatus question_side(const DpsbpSolver *solver, int32_t which, double *state, int32_t slot,
                                 double time) {
  const BoundarySpec *kind = solver->sides[which].kind;
  TRY(question(solver, which, kind->outer[which], state, slot, time));
  return solver->passes[OF_RATE].fluxes.count ? question(solver, which, kind->value[which], state, slot, time)
                                              : DPSBP_OK;
}

DpsbpStatus boundaries_question(const DpsbpSolver *solver, double *state, int32_t slot, double time) {
  for (int32_t which = 0; which < SIDES; which++)
    if (solver->sides[which].kind) TRY(ranks_agree(question_side(solver, which, state, slot, time)));
  return DPSBP_OK;
}

DpsbpStatus solver_set_boundary(DpsbpSolver *solver, int32_t which, BoundaryValues fill, void *context,
                                bool steady) {
  Side *side = &solver->sides[which];
  side->fill = steady ? NULL : fill, side->context = context;
  solver->boundaries_time = NAN;
  return ranks_agree(fill(context, solver->clock.time, side_values(side, PRESENT)));
}

DpsbpStatus solver_check_boundary(const DpsbpSolver *solver, int32_t which) {
  const DpsbpStatus status = question_side(solver, which, solver->arrays[0], PRESENT, solver->clock.time);
  return ranks_agree(status) == DPSBP_OK ? DPSBP_OK : DPSBP_BAD_INPUT;
}

/* ---- What has entered ---- */

void boundaries_begin_step(const DpsbpSolver *solver) {
  memset(solver->entering, 0, border_values(solver) * sizeof *solver->entering);
}

/* In the order of the nodes, so that threads change no bit. */
void boundaries_accept_step(DpsbpSolver *solver) {
  const size_t fields = (size_t)solver->info.fields;
  for (size_t c = 0; c < fields; c++) {
    double sum = 0;
    for (size_t at = c; at < border_values(solver); at += fields) sum += solver->entering[at];
    solver->entered[c] += sum;
  }
}

void solver_inflows(const DpsbpSolver *solver, double *inflows) {
  for (int32_t c = 0; c < solver->info.fields; c++) inflows[c] = ranks_sum(solver->entered[c]);
}

void solver_set_inflows(DpsbpSolver *solver, const double *inflows) {
  for (int32_t c = 0; c < solver->info.fields; c++) solver->entered[c] = ranks_self() == 0 ? inflows[c] : 0;
}
