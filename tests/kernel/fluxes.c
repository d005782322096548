/* The finite-volume fluxes telescope to the right-hand side, for every operator and every 1D scheme. */
#include "tests/kernel/schemes.h"

static int schemes_checked;

static void check_combination(Combination *c) {
  if (c->scheme->pair_flux.count == 0) return;
  DpsbpSolver *solver = rough_solver(&c->problem, c->random, NULL);
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  const size_t n = (size_t)info->problem.nodes, fields = (size_t)info->fields,
               points = info->nodes / n * (n + 1);
  double *fluxes = test_calloc(FLUX_PARTS * fields * points, sizeof *fluxes);
  double *rate = new_state(solver), *telescoped = new_state(solver);
  assert_ok(solver_finite_volume_fluxes(solver, fluxes));
  assert_ok(dpsbp_solver_rate(solver, rate));
  for (size_t list = 0; list < FLUX_PARTS * fields; list++)
    for (size_t i = 0; i < info->nodes; i++) {
      const double *before = fluxes + list * points + i + i / n;
      telescoped[list % fields * info->nodes + i] +=
          (before[0] - before[1]) / dpsbp_solver_node_weight(solver, i);
    }
  assert_states_agree(solver, "fluxes", telescoped, rate, 1e-13);
  schemes_checked++;
  test_free(fluxes);
  test_free(rate);
  test_free(telescoped);
  dpsbp_solver_destroy(solver);
}

static void fluxes_telescope(void **unused) {
  (void)unused;
  for_each_combination(check_combination);
  assert_true(schemes_checked > 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(fluxes_telescope)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
