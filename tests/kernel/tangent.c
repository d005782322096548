/* Tangents against a central difference quotient of the rate. */
#include "tests/kernel/schemes.h"

#include <string.h>

/* Small enough that no max or abs changes its branch on these seeded states. */
static const double STEP = 1e-7;

static void rate_at(DpsbpSolver *solver, const double *state, const double *direction, double step,
                    double *rate) {
  for (size_t k = 0; k < state_size(solver); k++) rate[k] = state[k] + step * direction[k];
  assert_ok(dpsbp_solver_set_state(solver, rate));
  assert_ok(dpsbp_solver_rate(solver, rate));
}

static void check_at_scale(DpsbpSolver *solver, Random *random, double scale) {
  double *state = rough_state(solver, random, scale), *direction = rough_state(solver, random, scale);
  double *tangent = new_state(solver), *ahead = new_state(solver), *behind = new_state(solver);
  assert_ok(dpsbp_solver_start(solver, state));
  assert_ok(dpsbp_solver_tangent(solver, direction, tangent));
  rate_at(solver, state, direction, STEP, ahead);
  rate_at(solver, state, direction, -STEP, behind);
  for (size_t k = 0; k < state_size(solver); k++) ahead[k] = (ahead[k] - behind[k]) / (2 * STEP);
  assert_states_agree(solver, "tangent", tangent, ahead, 1e-7);
  double *const arrays[] = {state, direction, tangent, ahead, behind};
  for (size_t k = 0; k < COUNT(arrays); k++) test_free(arrays[k]);
}

static void check_combination(Combination *c) {
  const char *name = c->table->name;
  if (strcmp(name, "dg4") != 0 && strcmp(name, "fd4") != 0 && strcmp(name, "drp5") != 0) return;
  DpsbpSolver *solver = NULL;
  assert_ok(dpsbp_solver_create(&c->problem, &solver));
  static const double scales[] = {1e-3, 1e-1, 1, 1e2, 1e4};
  for (size_t k = 0; k < COUNT(scales); k++) check_at_scale(solver, c->random, scales[k]);
  dpsbp_solver_destroy(solver);
}

static void tangents_equal_difference_quotients(void **unused) {
  (void)unused;
  for_each_combination(check_combination);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(tangents_equal_difference_quotients)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
