/* Derived fields, integrals and rates of the present state. */
#include "runtime/solver/solver.h"

#include "common/names.h"

#include <math.h>

enum { MOST_QUANTITIES = 256 };

DpsbpStatus solver_visit(const DpsbpSolver *solver, const Formula *formula, Visitor visitor, void *context) {
  Plain *plain = NULL;
  DpsbpStatus status = plain_create(&solver->layout, formula, &plain);
  if (formula->term_count > 0) {
    status = ranks_agree(status);
    solver_exchange(solver);
  }
  const Mesh *mesh = &solver->mesh;
  const Stage stage = stage_of(solver, solver->state, NULL);
  for (int32_t e = 0; status == DPSBP_OK && e < mesh->owned; e++) {
    const double *outputs = plain_evaluate(plain, &stage, e);
    for (int32_t j = 0; j < mesh->nodes[1]; j++)
      for (int32_t i = 0; i < mesh->nodes[0]; i++)
        visitor(context, (Place){e, i, j}, outputs++, plain_stride(plain));
  }
  plain_destroy(plain);
  return status;
}

typedef struct {
  size_t count;
  double *maxima;
} Maxima;

static void raise_maxima(void *context, Place place, const double *outputs, size_t stride) {
  (void)place;
  const Maxima *m = context;
  for (size_t k = 0; k < m->count; k++)
    if (outputs[k * stride] > m->maxima[k]) m->maxima[k] = outputs[k * stride];
}

DpsbpStatus solver_maxima(const DpsbpSolver *solver, const Formula *formula, double *maxima) {
  Maxima m = {(size_t)formula->outputs, maxima};
  if (m.count == 0) return DPSBP_OK;
  for (size_t k = 0; k < m.count; k++) maxima[k] = -INFINITY;
  TRY(ranks_agree(solver_visit(solver, formula, raise_maxima, &m)));
  for (size_t k = 0; k < m.count; k++) maxima[k] = ranks_max(maxima[k]);
  return DPSBP_OK;
}

DpsbpStatus solver_upwind_speed(DpsbpSolver *solver, double *speed) {
  TRY(solver_require_start(solver));
  return solver_maxima(solver, solver->scheme->upwind_speed, speed);
}

typedef struct {
  const Mesh *mesh;
  double *values;
  size_t node;
} Destination;

static void store_value(void *context, Place place, const double *outputs, size_t stride) {
  (void)stride;
  Destination *to = context;
  if (place.i == 0) to->node = mesh_node_at(to->mesh, place);
  to->values[to->node++] = *outputs;
}

static void copy_field(const DpsbpSolver *solver, size_t field, double *values) {
  const Mesh *mesh = &solver->mesh;
  const double *array = solver->state + field * (size_t)solver->layout.lanes;
  Destination to = {mesh, values, 0};
  for (int32_t e = 0; e < mesh->owned; e++)
    for (int32_t j = 0; j < mesh->nodes[1]; j++)
      for (int32_t i = 0; i < mesh->nodes[0]; i++)
        store_value(&to, (Place){e, i, j}, array + layout_offset(&solver->layout, (Place){e, i, j}), 0);
}

DpsbpStatus dpsbp_solver_quantity(DpsbpSolver *solver, const char *name, double *values) {
  TRY(solver_require_start(solver));
  const Equation *equation = solver->equation;
  const size_t fields = (size_t)equation->fields, derived = (size_t)equation->derived;
  const char *names[MOST_QUANTITIES];
  for (size_t k = 0; k < fields; k++) names[k] = equation->field_names[k];
  for (size_t k = 0; k < derived; k++) names[fields + k] = equation->derived_names[k];
  names[fields + derived] = "entropy";
  size_t which = 0;
  TRY(names_find("field", name, names, fields + derived + 1, &which));
  if (which < fields) {
    copy_field(solver, which, values);
    return DPSBP_OK;
  }
  const Formula *formula =
      which < fields + derived ? equation->derived_formulas[which - fields] : equation->entropy;
  return ranks_agree(solver_visit(solver, formula, store_value, &(Destination){&solver->mesh, values, 0}));
}

/* Neumaier's compensated sum. */
typedef struct {
  double sum, lost;
} Sum;

static void add(Sum *s, double term) {
  const double sum = s->sum + term;
  s->lost += fabs(s->sum) >= fabs(term) ? (s->sum - sum) + term : (term - sum) + s->sum;
  s->sum = sum;
}

static double total(Sum s) { return ranks_sum(s.sum + s.lost); }

double dpsbp_solver_integral(const DpsbpSolver *solver, const double *values) {
  const Mesh *mesh = &solver->mesh;
  Sum sum = {0};
  for (size_t node = 0; node < solver->info.nodes;)
    for (Place place = mesh_place_of(mesh, node); place.i < mesh->nodes[0]; place.i++)
      add(&sum, mesh_weight(mesh, place) * values[node++]);
  return total(sum);
}

typedef struct {
  const Layout *layout;
  const double *rate;
  Sum sum;
} EntropyRate;

static void add_entropy_rate(void *context, Place place, const double *variables, size_t stride) {
  EntropyRate *e = context;
  const double *rate = e->rate + layout_offset(e->layout, place),
               weight = mesh_weight(e->layout->mesh, place);
  for (size_t c = 0; c < (size_t)e->layout->fields; c++)
    add(&e->sum, weight * variables[c * stride] * rate[c * (size_t)e->layout->lanes]);
}

DpsbpStatus dpsbp_solver_entropy_rate(DpsbpSolver *solver, double *rate) {
  TRY(solver_require_start(solver));
  solver_compute_rate(solver, 1, solver->scratch[0]);
  EntropyRate e = {.layout = &solver->layout, .rate = solver->scratch[0]};
  TRY(ranks_agree(solver_visit(solver, solver->equation->entropy_variables, add_entropy_rate, &e)));
  *rate = total(e.sum);
  return DPSBP_OK;
}
