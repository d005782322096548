#include "generator/design/search.h"

#include "generator/design/direct.h"
#include "generator/design/figures.h"
#include "generator/design/minimise.h"
#include "generator/operator/closure.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { GRIDS = 2, COARSE_NODES = 25, WATCHED = 4, MOST_STEPS = 250 };

/* On one grid, a search would tune the boundary's error to cancel the interior's for just those waves. So the
 * objective adds a second grid and more waves to those of the wave error. The cap holds on both grids. */
static const int32_t waves[] = {1, 2, 3, 4, 5, 6, 8};
static const double emphasis[GRIDS][COUNT(waves)] = {{0.5, 1, 1, 1, 0.25, 1, 0.25}, {0.25, 0.25, 0.25, 0.25}};

static const double least_weight = 0.02, least_gap = 0.1, largest_gap = 2;

/* What one percent of radius over the cap costs, in percent of wave error. */
static const double radius_price = 30;

/* The unknowns are the model's parameters from `first` on, and then a bound on the radius. */
typedef struct {
  const OperatorSpec *spec;
  const Model *model;
  Advection grids[GRIDS];
  int32_t first, unknowns;
  double direct[MOST_PARAMETERS];
  double cap;
  uint64_t random;
} Search;

static double mean_log_error(const Search *search) {
  double sum = 0, total = 0, errors[COUNT(waves)];
  for (size_t grid = 0; grid < GRIDS; grid++) {
    advection_errors(&search->grids[grid], waves, COUNT(waves), errors);
    for (size_t w = 0; w < COUNT(waves); w++) {
      sum += emphasis[grid][w] * log(fmin(errors[w], 1e3) + 1e-12);
      total += emphasis[grid][w];
    }
  }
  return sum / total;
}

static int descending(const void *left, const void *right) {
  const double a = *(const double *)left, b = *(const double *)right;
  return (a < b) - (a > b);
}

/* The largest moduli, one for each conjugate pair. Their maximum has corners where two cross; they do not. */
static void largest_moduli(const Advection *grid, double moduli[FIGURE_NODES]) {
  double complex eigenvalues[FIGURE_NODES];
  const bool found = advection_eigenvalues(grid, eigenvalues);
  for (int32_t i = 0; i < grid->nodes; i++)
    moduli[i] = !found ? 1e3 : cimag(eigenvalues[i]) < 0 ? 0 : cabs(eigenvalues[i]);
  qsort(moduli, (size_t)grid->nodes, sizeof *moduli, descending);
}

static void evaluate(const void *context, const double *x, double *values) {
  const Search *search = context;
  const Model *model = search->model;
  double parameters[MOST_PARAMETERS], closure[MOST_PINS], moduli[FIGURE_NODES];
  memcpy(parameters, search->direct, (size_t)search->first * sizeof *x);
  memcpy(parameters + search->first, x, (size_t)(search->unknowns - 1) * sizeof *x);
  model_closure(model, parameters, closure);
  const double log_bound = x[search->unknowns - 1];
  double *objective = values++;
  for (size_t i = 0; i < GRIDS; i++) {
    Advection grid = search->grids[i];
    model_advection(model, parameters, closure, &grid);
    largest_moduli(&grid, moduli);
    for (int32_t j = 0; j < WATCHED; j++) *values++ = log(moduli[j]) - log_bound;
  }
  *objective = mean_log_error(search) + radius_price * (log_bound - log(search->cap));
  for (int32_t i = 0; i < model->rows; i++)
    *values++ = least_weight - closure[closure_index(model->rows, i, PIN_WEIGHT)];
  for (int32_t i = 0; i < search->spec->pin_count; i++) {
    const Pin *pin = &search->spec->pins[i];
    *values++ = closure[closure_index(model->rows, pin->row, pin->column)] - rational_double(pin->value);
  }
}

/* From -1 to 1, by Knuth's linear congruence. */
static double draw(Search *search) {
  search->random = search->random * 6364136223846793005U + 1442695040888963407U;
  return ldexp((double)(search->random >> 11), -52) - 1;
}

/* Good gaps grow from about a half towards 1, as those of Gauss-Lobatto nodes do. */
static DpsbpStatus choose_start(Search *search, double spread, double *parameters) {
  const Model *model = search->model;
  memset(parameters, 0, MOST_PARAMETERS * sizeof *parameters);
  const double shortfall = (model->interior.k > 3 ? 0.55 : 0.35) + 0.15 * spread * draw(search);
  for (int32_t i = 0; i < model->gap_count; i++)
    parameters[i] = i < search->first ? search->direct[i]
                                      : 1 - shortfall * pow(0.22, i) * (1 + 0.3 * i * spread * draw(search));
  double weight = 0;
  TRY(direct_closure(model, parameters, &weight));
  for (int32_t i = model->skew; i < model->count; i++) parameters[i] += 0.5 * spread * draw(search);
  return DPSBP_OK;
}

static DpsbpStatus descend(const Search *search, double *parameters, double *value) {
  const Model *model = search->model;
  const int32_t n = search->unknowns;
  double lower[MOST_PARAMETERS], upper[MOST_PARAMETERS], values[1 + GRIDS * WATCHED + MOST_ROWS + MOST_PINS];
  double *x = parameters + search->first;
  for (int32_t i = 0; i < n; i++) {
    const bool gap = search->first + i < model->gap_count;
    lower[i] = gap ? least_gap : -HUGE_VAL;
    upper[i] = gap ? largest_gap : HUGE_VAL;
  }
  x[n - 1] = lower[n - 1] = log(search->cap);
  evaluate(search, x, values);
  x[n - 1] += fmax(0, fmax(values[1], values[1 + WATCHED]));
  const Minimisation problem = {
      n, GRIDS * WATCHED + model->rows, search->spec->pin_count, evaluate, search, lower, upper, MOST_STEPS};
  return minimise(&problem, x, value);
}

/* A hair under the cap, which the rounded pins have to meet too. */
static double choose_cap(Search *search) {
  if (search->spec->objective == OBJECTIVE_RADIUS) return 0.5;
  if (search->spec->max_radius > 0) return search->spec->max_radius * (1 - 1e-4);
  double closure[MOST_PINS], moduli[FIGURE_NODES];
  model_closure(search->model, search->direct, closure);
  model_advection(search->model, search->direct, closure, &search->grids[0]);
  largest_moduli(&search->grids[0], moduli);
  return fmin(1.1 * moduli[0], 3.9);
}

static DpsbpStatus run(Search *search, double *best) {
  const OperatorSpec *spec = search->spec;
  search->cap = choose_cap(search);
  double least = INFINITY;
  for (int32_t start = 0; start < spec->starts; start++) {
    double parameters[MOST_PARAMETERS], value = 0;
    TRY(choose_start(search, start ? 1 : 0, parameters));
    TRY(descend(search, parameters, &value));
    if (!(value < least)) continue;
    least = value;
    memcpy(best, parameters, sizeof parameters);
  }
  if (isfinite(least)) return DPSBP_OK;
  if (spec->pin_count)
    return FAIL(DPSBP_BAD_INPUT,
                "pins: the search found no closure that meets them, A.1 and A.4; change or remove "
                "some, or raise `starts`");
  return FAIL(DPSBP_BAD_INPUT,
              "rows: the search found no positive weights with %d rows; leave `rows` out, or raise "
              "`starts`",
              spec->rows);
}

DpsbpStatus search_closure(const OperatorSpec *spec, const Model *model, double *parameters) {
  const int32_t first = spec->has_gaps ? model->gap_count : 0;
  Search search = {spec, model, .first = first, .unknowns = model->count - first + 1,
                   .random = (uint64_t)spec->seed};
  memcpy(search.direct, parameters, sizeof search.direct);
  DpsbpStatus status = advection_init(&search.grids[0], FIGURE_NODES);
  const int32_t coarse = 2 * model->rows < COARSE_NODES ? COARSE_NODES : 2 * model->rows + 1;
  if (status == DPSBP_OK) status = advection_init(&search.grids[1], coarse);
  if (status == DPSBP_OK) status = run(&search, parameters);
  for (size_t i = 0; i < GRIDS; i++) advection_clear(&search.grids[i]);
  return status;
}
