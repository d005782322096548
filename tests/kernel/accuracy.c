/* An operator's table, as the mesh unfolds it, still differentiates and integrates polynomials. */
#include "tests/kernel/schemes.h"

#include <math.h>

static void check_operator(const OperatorTable *table, int32_t nodes) {
  DpsbpProblem problem = dpsbp_problem_defaults();
  problem.equation = "burgers", problem.operator_name = table->name, problem.nodes = nodes;
  DpsbpSolver *solver = NULL;
  assert_ok(dpsbp_solver_create(&problem, &solver));
  const double *x = dpsbp_solver_info(solver)->axis[0];
  const int32_t degree = table->boundary_order > 1 ? table->boundary_order : 1;
  double *u = new_state(solver), *gradient = new_state(solver);
  for (int32_t i = 0; i < nodes; i++) u[i] = pow(x[i], degree);
  assert_ok(dpsbp_solver_start(solver, u));
  assert_ok(dpsbp_solver_quantity(solver, "transport_gradient", gradient));
  /* The end nodes also see the jump of the periodic mesh. */
  for (int32_t i = 1; i + 1 < nodes; i++) assert_near(gradient[i], degree * pow(x[i], degree - 1), 1e-12);
  assert_near(dpsbp_solver_integral(solver, u), 1.0 / (degree + 1), 1e-15);
  test_free(u);
  test_free(gradient);
  dpsbp_solver_destroy(solver);
}

static void polynomials_are_exact(void **unused) {
  (void)unused;
  assert_non_null(catalogue_operator(0));
  for (size_t k = 0; catalogue_operator(k); k++) {
    const OperatorTable *table = catalogue_operator(k);
    check_operator(table, table->least_nodes);
    if (table->nodes == 0) check_operator(table, 2 * table->least_nodes + 3);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(polynomials_are_exact)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
