/* Derived fields, integrals and rates of the present state. */
#include "runtime/solver/private.h"

#include "common/equation/algebra.h"
#include "common/equation/calculus.h"

#include <stdlib.h>
#include <string.h>

enum { ELEMENTS_A_CALL = 256 };

/* Knuth's error-free sum, with the errors added up. */
typedef struct {
  double sum, lost;
} Sum;

static void add(Sum *s, double term) {
  const double sum = s->sum + term, part = sum - s->sum;
  s->lost += (s->sum - (sum - part)) + (term - part);
  s->sum = sum;
}

static double total(Sum s) { return isfinite(s.sum) ? s.sum + s.lost : s.sum; }

/* Is shown one formula's values on one element, and the k-th part of the caller's array. */
typedef void (*Visitor)(const Mesh *mesh, int32_t element, const double *values, size_t k, double *out);

static void store_element(const Mesh *mesh, int32_t element, const double *values, size_t k, double *out) {
  const size_t n = (size_t)mesh->nodes[0];
  for (int32_t layer = 0; layer < mesh->nodes[2]; layer++) {
    const size_t first = mesh_node_at(mesh, (Place){element, {0, 0, layer}});
    const size_t pitch = mesh_node_at(mesh, (Place){element, {0, 1, layer}}) - first;
    for (size_t row = 0; row < (size_t)mesh->nodes[1]; row++, values += n)
      memcpy(out + k * mesh_owned_nodes(mesh) + first + row * pitch, values, n * sizeof *out);
  }
}

static void integrate_element(const Mesh *mesh, int32_t element, const double *values, size_t k,
                              double *out) {
  Sum sum = {0};
  for (int32_t layer = 0; layer < mesh->nodes[2]; layer++)
    for (int32_t row = 0; row < mesh->nodes[1]; row++) {
      double line = 0;
      for (int32_t i = 0; i < mesh->nodes[0]; i++) line += mesh->weights[0][i] * *values++;
      add(&sum, mesh->weights[1][row] * mesh->weights[2][layer] * line);
    }
  out[k * (size_t)mesh->owned + (size_t)element] = total(sum);
}

static void visit_elements(const Mesh *mesh, Plain *plain, const Stage *stage, Span elements, size_t outputs,
                           Visitor visit, double *out) {
  int32_t list[ELEMENTS_A_CALL];
  for (int32_t e = elements.first; e < elements.end;) {
    size_t count = 0;
    for (; count < COUNT(list) && e + (int32_t)count < elements.end; count++)
      list[count] = e + (int32_t)count;
    const Evaluation found = plain_evaluate(plain, stage, list, count);
    for (size_t i = 0; i < found.elements; i++, e++)
      for (size_t k = 0; k < outputs; k++)
        visit(mesh, e, found.values + k * found.stride + i * mesh_element_nodes(mesh), k, out);
  }
}

static DpsbpStatus visit_all(const DpsbpSolver *solver, double *state, const List *formulas, Visitor visit,
                             double *out) {
  const int64_t owned = solver->mesh.owned;
  const int32_t threads =
      solver->info.problem.threads < owned ? solver->info.problem.threads : (int32_t)owned;
  Graph *graph = solver->equation.spec->graph;
  Plain **plains = calloc((size_t)threads, sizeof(Plain *));
  DpsbpStatus status = plains ? DPSBP_OK : OUT_OF_MEMORY();
  for (int32_t t = 0; status == DPSBP_OK && t < threads; t++)
    status = plain_create(&solver->layout, graph, formulas, MATH_VECTOR, &plains[t]);
  status = ranks_agree(status);
  if (status == DPSBP_OK && plains) {
    if (graph_terms(graph, formulas).count > 0)
      halo_begin(solver->halo, state), halo_end(solver->halo, state);
    const Stage stage = stage_of(solver, OF_RATE, state);
#pragma omp parallel for num_threads(threads) schedule(static)
    for (int32_t t = 0; t < threads; t++)
      visit_elements(&solver->mesh, plains[t], &stage,
                     (Span){(int32_t)(owned * t / threads), (int32_t)(owned * (t + 1) / threads)},
                     (size_t)formulas->count, visit, out);
  }
  for (int32_t t = 0; plains && t < threads; t++) plain_destroy(plains[t]);
  free((void *)plains);
  return status;
}

DpsbpStatus solver_evaluate(const DpsbpSolver *solver, double *state, const List *formulas, double *values) {
  return visit_all(solver, state, formulas, store_element, values);
}

DpsbpStatus solver_allocate(const DpsbpSolver *solver, size_t functions, double **values) {
  *values = calloc(functions * solver->info.nodes + 1, sizeof **values);
  const DpsbpStatus status = ranks_agree(*values ? DPSBP_OK : OUT_OF_MEMORY());
  if (status != DPSBP_OK) free(*values), *values = NULL;
  return *values ? DPSBP_OK : DPSBP_BAD_INPUT;
}

DpsbpStatus solver_maxima(const DpsbpSolver *solver, const List *formulas, double *maxima) {
  double *values = NULL;
  if (formulas->count == 0) return DPSBP_OK;
  TRY(solver_allocate(solver, (size_t)formulas->count, &values));
  const DpsbpStatus status = solver_evaluate(solver, solver->arrays[0], formulas, values);
  for (size_t k = 0; status == DPSBP_OK && k < (size_t)formulas->count; k++) {
    double largest = -INFINITY;
    for (const double *value = values + k * solver->info.nodes, *end = value + solver->info.nodes;
         value < end; value++)
      largest = *value > largest ? *value : largest;
    maxima[k] = ranks_max(largest);
  }
  free(values);
  return status;
}

DpsbpStatus solver_upwind_speed(DpsbpSolver *solver, double *speed) {
  TRY(solver_require_start(solver));
  Graph *graph = solver->equation.spec->graph;
  const List terms = graph_terms(graph, &solver->scheme->rates);
  Expr largest = ZERO;
  for (int32_t k = 0; k < terms.count; k++) {
    const Node *term = graph_node(graph, terms.items[k]);
    if (term->op == OP_UPWIND) largest = expr_max(graph, largest, term->arguments[SPEED]);
  }
  return solver_maxima(solver, &(List){1, {largest}}, speed);
}

DpsbpStatus solver_find_formulas(const DpsbpSolver *solver, const char *const *wanted, size_t count,
                                 List *formulas) {
  TRY(solver_require_start(solver));
  const EquationSpec *spec = solver->equation.spec;
  const size_t fields = (size_t)spec->fields, derived = (size_t)spec->derived.values.count;
  const char *names[MOST_FIELDS + MOST_NAMED + 2];
  for (size_t k = 0; k < fields; k++) names[k] = spec->field_names[k];
  for (size_t k = 0; k < derived; k++) names[fields + k] = spec->derived.names[k];
  names[fields + derived] = "entropy", names[fields + derived + 1] = LIMITED_FIELD;
  for (size_t k = 0, which = 0; k < count; k++) {
    TRY(names_find("field", wanted[k], names, fields + derived + 1 + solver->limited, &which));
    list_add(spec->graph, formulas,
             which < fields              ? graph_input(spec->graph, ROLE_STATE, (int32_t)which)
             : which < fields + derived  ? spec->derived.values.items[which - fields]
             : which == fields + derived ? spec->entropy
                                         : graph_input(spec->graph, ROLE_FIXED, FIXED_LIMITED));
  }
  return DPSBP_OK;
}

DpsbpStatus dpsbp_solver_quantity(DpsbpSolver *solver, const char *name, double *values) {
  List formula = {0};
  TRY(solver_find_formulas(solver, &name, 1, &formula));
  return solver_evaluate(solver, solver->arrays[0], &formula, values);
}

DpsbpStatus solver_totals(DpsbpSolver *solver, const char *const *names, size_t count, double *totals) {
  const size_t elements = (size_t)solver->mesh.owned, nodes = mesh_element_nodes(&solver->mesh);
  List formulas = {0};
  double *parts = NULL;
  TRY(solver_find_formulas(solver, names, count, &formulas));
  TRY(solver_allocate(solver, (count + nodes - 1) / nodes, &parts));
  const DpsbpStatus status = visit_all(solver, solver->arrays[0], &formulas, integrate_element, parts);
  for (size_t k = 0; status == DPSBP_OK && k < count; k++) {
    Sum sum = {0};
    for (size_t e = 0; e < elements; e++) add(&sum, parts[k * elements + e]);
    totals[k] = ranks_sum(total(sum));
  }
  free(parts);
  return status;
}

double dpsbp_solver_integral(const DpsbpSolver *solver, const double *values) {
  const Mesh *mesh = &solver->mesh;
  Sum sum = {0};
  for (size_t node = 0; node < solver->info.nodes;) {
    const Place place = mesh_place_of(mesh, node);
    const double across = mesh->weights[1][place.at[1]] * mesh->weights[2][place.at[2]];
    for (const size_t end = node + mesh_line_left(mesh, place); node < end;)
      for (int32_t i = 0; i < mesh->nodes[0]; i++) add(&sum, mesh->weights[0][i] * across * values[node++]);
  }
  return ranks_sum(total(sum));
}

DpsbpStatus dpsbp_solver_entropy_rate(DpsbpSolver *solver, double *rate) {
  TRY(solver_ready(solver));
  const EquationSpec *spec = solver->equation.spec;
  const size_t fields = (size_t)spec->fields, nodes = solver->info.nodes;
  List variables = {0};
  for (int32_t c = 0; c < spec->fields; c++)
    list_add(spec->graph, &variables,
             expr_partial(spec->graph, spec->entropy, graph_input(spec->graph, ROLE_STATE, c)));
  double *products = NULL;
  TRY(solver_allocate(solver, fields + 1, &products));
  double *rates = products + fields * nodes;
  solver_apply(solver, OF_RATE, solver->arrays[0], 1, solver->arrays[1]);
  const DpsbpStatus status = solver_evaluate(solver, solver->arrays[0], &variables, products);
  for (size_t c = 0; status == DPSBP_OK && c < fields; c++) {
    layout_export_field(&solver->layout, solver->arrays[1], (int32_t)c, rates);
    for (size_t i = 0; i < nodes; i++)
      products[i] = (c ? products[i] : 0) + products[c * nodes + i] * rates[i];
  }
  if (status == DPSBP_OK) *rate = dpsbp_solver_integral(solver, products);
  free(products);
  return status;
}
