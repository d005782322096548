/* Derived fields, integrals and rates of the present state. */
#include "runtime/solver/private.h"

#include "common/equation/algebra.h"
#include "common/equation/calculus.h"

#include <stdlib.h>
#include <string.h>

enum { ELEMENTS_A_CALL = 256 };

static void evaluate_elements(const DpsbpSolver *solver, Plain *plain, const Stage *stage, Span elements,
                              int32_t outputs, double *values) {
  const Mesh *mesh = &solver->mesh;
  const size_t n = (size_t)mesh->nodes[0];
  int32_t list[ELEMENTS_A_CALL];
  for (int32_t e = elements.first; e < elements.end;) {
    size_t count = 0;
    for (; count < COUNT(list) && e + (int32_t)count < elements.end; count++)
      list[count] = e + (int32_t)count;
    const Evaluation found = plain_evaluate(plain, stage, list, count);
    const double *from = found.values;
    for (const int32_t end = e + (int32_t)found.elements; e < end; e++)
      for (int32_t row = 0; row < solver->layout.rows; row++, from += n) {
        double *to = values + mesh_node_at(mesh, mesh_row_place(mesh, e, row));
        for (size_t k = 0; k < (size_t)outputs; k++)
          memcpy(to + k * solver->info.nodes, from + k * found.stride, n * sizeof *to);
      }
  }
}

DpsbpStatus solver_evaluate(const DpsbpSolver *solver, double *state, const List *formulas, double *values) {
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
      evaluate_elements(solver, plains[t], &stage,
                        (Span){(int32_t)(owned * t / threads), (int32_t)(owned * (t + 1) / threads)},
                        formulas->count, values);
  }
  for (int32_t t = 0; plains && t < threads; t++) plain_destroy(plains[t]);
  free((void *)plains);
  return status;
}

DpsbpStatus solver_allocate(const DpsbpSolver *solver, size_t functions, double **values) {
  *values = malloc((functions * solver->info.nodes + 1) * sizeof **values);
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

DpsbpStatus dpsbp_solver_quantity(DpsbpSolver *solver, const char *name, double *values) {
  TRY(solver_require_start(solver));
  const EquationSpec *spec = solver->equation.spec;
  const size_t fields = (size_t)spec->fields, derived = (size_t)spec->derived.values.count;
  const char *names[MOST_FIELDS + MOST_NAMED + 1];
  for (size_t k = 0; k < fields; k++) names[k] = spec->field_names[k];
  for (size_t k = 0; k < derived; k++) names[fields + k] = spec->derived.names[k];
  names[fields + derived] = "entropy";
  size_t which = 0;
  TRY(names_find("field", name, names, fields + derived + 1, &which));
  const Expr formula = which < fields             ? graph_input(spec->graph, ROLE_STATE, (int32_t)which)
                       : which < fields + derived ? spec->derived.values.items[which - fields]
                                                  : spec->entropy;
  return solver_evaluate(solver, solver->arrays[0], &(List){1, {formula}}, values);
}

/* Knuth's error-free sum, with the errors added up. */
typedef struct {
  double sum, lost;
} Sum;

static void add(Sum *s, double term) {
  const double sum = s->sum + term, part = sum - s->sum;
  s->lost += (s->sum - (sum - part)) + (term - part);
  s->sum = sum;
}

double dpsbp_solver_integral(const DpsbpSolver *solver, const double *values) {
  const Mesh *mesh = &solver->mesh;
  Sum sum = {0};
  for (size_t node = 0; node < solver->info.nodes;) {
    /* The same line goes on through this rank's elements of a row. */
    const Place place = mesh_place_of(mesh, node);
    const double across = mesh->weights[1][place.at[1]] * mesh->weights[2][place.at[2]];
    const int32_t left = mesh->elements[0] - (mesh->first + place.element) % mesh->elements[0];
    for (int32_t e = 0; e < left && place.element + e < mesh->owned; e++)
      for (int32_t i = 0; i < mesh->nodes[0]; i++) add(&sum, mesh->weights[0][i] * across * values[node++]);
  }
  return ranks_sum(isfinite(sum.sum) ? sum.sum + sum.lost : sum.sum);
}

DpsbpStatus dpsbp_solver_entropy_rate(DpsbpSolver *solver, double *rate) {
  TRY(solver_require_start(solver));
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
