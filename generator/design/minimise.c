#include "generator/design/minimise.h"

#include <math.h>
#include <nlopt.h>
#include <stdlib.h>
#include <string.h>

static const double difference_step = 1e-5, slack = 1e-7;

/* NLopt asks for the objective and the constraints apart, so the last point's results are kept. */
typedef struct {
  const Minimisation *problem;
  size_t unknowns, count;
  double *point, *best;           /* [unknowns] */
  double *values, *above, *below; /* [count] */
  double *jacobian;               /* [count][unknowns] */
  bool has_values, has_jacobian;
  double least;
} Memo;

static void note_point(Memo *memo) {
  const size_t inequalities = (size_t)memo->problem->inequalities;
  for (size_t i = 1; i < memo->count; i++)
    if (!((i <= inequalities ? memo->values[i] : fabs(memo->values[i])) <= slack)) return;
  if (!(memo->values[0] < memo->least)) return;
  memo->least = memo->values[0];
  memcpy(memo->best, memo->point, memo->unknowns * sizeof(double));
}

static void differentiate(Memo *memo) {
  const Minimisation *problem = memo->problem;
  for (size_t j = 0; j < memo->unknowns; j++) {
    const double centre = memo->point[j];
    memo->point[j] = centre + difference_step;
    problem->evaluate(problem->context, memo->point, memo->above);
    memo->point[j] = centre - difference_step;
    problem->evaluate(problem->context, memo->point, memo->below);
    memo->point[j] = centre;
    for (size_t i = 0; i < memo->count; i++)
      memo->jacobian[i * memo->unknowns + j] = (memo->above[i] - memo->below[i]) / (2 * difference_step);
  }
  memo->has_jacobian = true;
}

static void recall(Memo *memo, const double *x, size_t first, size_t count, double *values,
                   double *gradient) {
  const size_t size = memo->unknowns * sizeof *x;
  if (!memo->has_values || memcmp(x, memo->point, size) != 0) {
    memcpy(memo->point, x, size);
    memo->problem->evaluate(memo->problem->context, x, memo->values);
    memo->has_values = true;
    memo->has_jacobian = false;
    note_point(memo);
  }
  memcpy(values, memo->values + first, count * sizeof *values);
  if (gradient && !memo->has_jacobian) differentiate(memo);
  if (gradient) memcpy(gradient, memo->jacobian + first * memo->unknowns, count * size);
}

static double objective(unsigned n, const double *x, double *gradient, void *memo) {
  (void)n;
  double value = 0;
  recall(memo, x, 0, 1, &value, gradient);
  return value;
}

static void inequalities(unsigned m, double *values, unsigned n, const double *x, double *gradient,
                         void *memo) {
  (void)n;
  recall(memo, x, 1, m, values, gradient);
}

static void equalities(unsigned m, double *values, unsigned n, const double *x, double *gradient,
                       void *memo) {
  (void)n;
  recall(memo, x, ((Memo *)memo)->count - m, m, values, gradient);
}

/* However NLopt ends, the memo has the best point; only a lack of memory is an error. */
static bool run(nlopt_opt solver, Memo *memo, double *x) {
  const Minimisation *problem = memo->problem;
  nlopt_set_min_objective(solver, objective, memo);
  if (nlopt_add_inequality_mconstraint(solver, (unsigned)problem->inequalities, inequalities, memo, NULL) <
          0 ||
      nlopt_add_equality_mconstraint(solver, (unsigned)problem->equalities, equalities, memo, NULL) < 0)
    return false;
  if (problem->lower) nlopt_set_lower_bounds(solver, problem->lower);
  if (problem->upper) nlopt_set_upper_bounds(solver, problem->upper);
  nlopt_set_ftol_abs(solver, 1e-8);
  nlopt_set_maxeval(solver, problem->most_steps);
  double value = 0;
  return nlopt_optimize(solver, x, &value) != NLOPT_OUT_OF_MEMORY;
}

DpsbpStatus minimise(const Minimisation *problem, double *x, double *least) {
  const size_t n = (size_t)problem->unknowns;
  const size_t count = 1 + (size_t)problem->inequalities + (size_t)problem->equalities;
  double *all = calloc(2 * n + count * (3 + n), sizeof *all);
  if (!all) return OUT_OF_MEMORY();
  double *values = all + 2 * n;
  Memo memo = {problem,
               n,
               count,
               .point = all,
               .best = all + n,
               .values = values,
               .above = values + count,
               .below = values + 2 * count,
               .jacobian = values + 3 * count,
               .least = INFINITY};
  memcpy(memo.best, x, n * sizeof *x);
  nlopt_opt solver = nlopt_create(NLOPT_LD_SLSQP, (unsigned)n);
  const bool ran = solver && run(solver, &memo, x);
  nlopt_destroy(solver);
  memcpy(x, memo.best, n * sizeof *x);
  *least = memo.least;
  free(all);
  return ran ? DPSBP_OK : OUT_OF_MEMORY();
}
