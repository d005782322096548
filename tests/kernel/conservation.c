/* Conservation and entropy, on rough states with velocities of either sign. */
#include "tests/kernel/schemes.h"

#include <math.h>
#include <string.h>

static bool is(const char *name, const char *other) { return strcmp(name, other) == 0; }

/* The size of the terms whose sum should vanish. */
static double rate_scale(DpsbpSolver *solver, double *rate) {
  assert_ok(dpsbp_solver_rate(solver, rate));
  return largest(rate, state_size(solver));
}

static void check_totals(Combination *c) {
  DpsbpParameter no_coriolis = {"f", 0};
  if (is(c->equation->name, "swe2d")) c->problem.parameters = &no_coriolis, c->problem.parameter_count = 1;
  DpsbpSolver *solver = rough_solver(&c->problem, c->random, NULL);
  const size_t nodes = dpsbp_solver_info(solver)->nodes;
  double *rate = new_state(solver);
  const double scale = rate_scale(solver, rate);
  for (size_t first = 0; first < state_size(solver); first += nodes)
    assert_near(dpsbp_solver_integral(solver, rate + first), 0, 2e-15 * scale);
  test_free(rate);
  dpsbp_solver_destroy(solver);
}

static void check_entropy(Combination *c) {
  if (!is(c->scheme->form, "split") || is(c->scheme->rule, "lax-friedrichs")) return;
  DpsbpSolver *solver = rough_solver(&c->problem, c->random, NULL);
  double *rate = new_state(solver), neutral = 1, by_volume = 1, by_interface = 1;
  const double round_off = 1e-14 * rate_scale(solver, rate);
  assert_ok(dpsbp_solver_set_upwinding(solver, 0, 0));
  assert_ok(dpsbp_solver_entropy_rate(solver, &neutral));
  assert_near(neutral, 0, round_off);
  assert_ok(dpsbp_solver_set_upwinding(solver, 1, 0));
  assert_ok(dpsbp_solver_entropy_rate(solver, &by_volume));
  if (is(c->table->family, "central"))
    assert_near(by_volume, 0, round_off);
  else
    assert_true(by_volume < -round_off);
  assert_ok(dpsbp_solver_set_upwinding(solver, 0, 1));
  assert_ok(dpsbp_solver_entropy_rate(solver, &by_interface));
  assert_true(by_interface < -round_off);
  test_free(rate);
  dpsbp_solver_destroy(solver);
}

static void totals_are_conserved(void **unused) {
  (void)unused;
  for_each_combination(check_totals);
}

static void upwinding_alone_changes_the_entropy_and_lowers_it(void **unused) {
  (void)unused;
  for_each_combination(check_entropy);
}

static double total_entropy(DpsbpSolver *solver, double *room) {
  assert_ok(dpsbp_solver_quantity(solver, "entropy", room));
  return dpsbp_solver_integral(solver, room);
}

/* The flux form has an entropy rate to compare, and the comparison checks the derived entropy variables. */
static void the_entropy_rate_is_the_slope_of_the_entropy(void **unused) {
  (void)unused;
  DpsbpProblem problem = dpsbp_problem_defaults();
  problem.equation = "swe2d", problem.operator_name = "dg4", problem.form = "flux", problem.dimensions = 2;
  problem.dt = 1e-6;
  DpsbpSolver *solver = rough_solver(&problem, &(Random){5}, NULL);
  double *room = new_state(solver), rate = 0;
  const double before = total_entropy(solver, room);
  assert_ok(dpsbp_solver_advance(solver, 1, 1));
  assert_ok(dpsbp_solver_entropy_rate(solver, &rate));
  assert_ok(dpsbp_solver_advance(solver, 1, 1));
  assert_near((total_entropy(solver, room) - before) / (2 * problem.dt), rate, 1e-7 * fabs(rate));
  test_free(room);
  dpsbp_solver_destroy(solver);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(totals_are_conserved),
                                     cmocka_unit_test(upwinding_alone_changes_the_entropy_and_lowers_it),
                                     cmocka_unit_test(the_entropy_rate_is_the_slope_of_the_entropy)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
