/* Walks through every operator, linked equation, form and rule, on rough random states. */
#ifndef TESTS_KERNEL_SCHEMES_H
#define TESTS_KERNEL_SCHEMES_H

#include "runtime/solver/inspect.h"
#include "tests/support/support.h"

typedef struct {
  const OperatorTable *table;
  const EquationSpec *equation;
  const SchemeSpec *scheme;
  DpsbpProblem problem; /* a small uneven mesh, uneven multipliers, and no parameter at 0 or 1 */
  Random *random;
} Combination;

/* A linked kernel, or for dg4 and fd4 one made on demand; the rest would take minutes to compile. */
const char *affordable_kernels(const char *operator_name, const char *equation, const char *form,
                               const char *rule);

void for_each_combination(void (*check)(Combination *));

/* Zeroed, as long as a state; free it with test_free(). */
double *new_state(const DpsbpSolver *solver);

/* Independent values at all nodes: h and rho from 1 to 2 times `scale`, E from 3 to 5, and all else of either
 * sign. */
double *rough_state(const DpsbpSolver *solver, Random *random, double scale);

/* Starts a solver on a rough state, which the caller may have. */
DpsbpSolver *rough_solver(const DpsbpProblem *problem, Random *random, double **state);

/* Parses a case and starts it. The overrides end with NULL. */
typedef struct {
  DpsbpCase *loaded;
  DpsbpSolver *solver;
} Started;

Started start_case(const char *text, ...) __attribute__((sentinel));
void end_case(Started started);

size_t state_size(const DpsbpSolver *solver);
double largest(const double *values, size_t count);

/* Fails, naming the solver's problem, unless the two agree to `tolerance` times the largest of `expected`. */
void assert_states_agree(const DpsbpSolver *solver, const char *what, const double *values,
                         const double *expected, double tolerance);

#endif
