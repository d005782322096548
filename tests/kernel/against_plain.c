/* Every generated kernel, linked or made on demand, on every instruction set that runs here, against the
 * plain path. */
#include "tests/kernel/schemes.h"

#include "common/isa.h"

#include <string.h>

static int kernels_checked;

enum { RATE, TANGENT, STEPS, FROZEN_STEPS, TANGENT_STEPS, RESULTS };

static void exercise(DpsbpSolver *solver, const double *state, const double *direction, double **results) {
  for (int k = 0; k < RESULTS; k++) results[k] = new_state(solver);
  assert_ok(dpsbp_solver_start(solver, state));
  assert_ok(dpsbp_solver_rate(solver, results[RATE]));
  assert_ok(dpsbp_solver_tangent(solver, direction, results[TANGENT]));
  for (size_t k = 0; k < state_size(solver); k++) results[TANGENT_STEPS][k] = direction[k];
  assert_ok(dpsbp_solver_advance_tangent(solver, results[TANGENT_STEPS], 1e-4, 1));
  assert_ok(dpsbp_solver_advance(solver, 1, 1));
  dpsbp_solver_get_state(solver, results[STEPS]);
  assert_ok(dpsbp_solver_freeze(solver));
  assert_ok(dpsbp_solver_set_state(solver, state));
  assert_ok(dpsbp_solver_advance(solver, 1, 1));
  dpsbp_solver_get_state(solver, results[FROZEN_STEPS]);
}

static void compare_on_mesh(const Combination *c, const char *isa, int32_t across, int32_t up,
                            int32_t nodes) {
  static const char *const names[] = {"rate", "tangent", "a step", "a frozen step", "a tangent step"};
  DpsbpProblem problem = c->problem;
  problem.elements[0] = across, problem.elements[1] = up, problem.nodes = nodes, problem.dt = 1e-4;
  problem.kernels = isa, problem.domain[0][1] = across, problem.domain[1][1] = 1.3 * up;
  double *state = NULL, *fused_results[RESULTS], *plain_results[RESULTS];
  DpsbpSolver *fused = rough_solver(&problem, c->random, &state), *plain = NULL;
  assert_non_null(solver_kernel(fused));
  problem.kernels = "plain";
  assert_ok(dpsbp_solver_create(&problem, &plain));
  double *direction = rough_state(fused, c->random, 1);
  exercise(fused, state, direction, fused_results);
  exercise(plain, state, direction, plain_results);
  for (int k = 0; k < RESULTS; k++) {
    assert_states_agree(fused, names[k], fused_results[k], plain_results[k], 1e-13);
    test_free(fused_results[k]);
    test_free(plain_results[k]);
  }
  test_free(state);
  test_free(direction);
  dpsbp_solver_destroy(fused);
  dpsbp_solver_destroy(plain);
}

/* Enough packs that all five stages of a step are under way at once. */
static void compare_wavefront(const Combination *c, const char *isa) {
  const int32_t n = c->table->nodes;
  if (c->equation->dimensions == 1)
    compare_on_mesh(c, isa, 25000 / n, 1, 0);
  else
    compare_on_mesh(c, isa, 9, 5000 / (n * n), 0);
}

static void compare_kernel(const Combination *c, const char *isa) {
  const int32_t least = c->table->least_nodes;
  /* On one periodic element of two nodes D vanishes, and without volume upwinding there may be no rate. */
  if (least > 2 || strcmp(c->scheme->rule, "optimal") != 0) compare_on_mesh(c, isa, 1, 1, least);
  if (c->table->nodes) {
    compare_on_mesh(c, isa, 5, 3, 0); /* a vector not filled */
    if (strcmp(c->scheme->rule, "wave") == 0) compare_wavefront(c, isa);
    compare_on_mesh(c, isa, c->equation->dimensions == 1 ? 32 : 16, 3, 0); /* neighbours in the same lane */
    return;
  }
  compare_on_mesh(c, isa, 3, 2, least + 1);
  compare_on_mesh(c, isa, 2, 1, random_integer(c->random, least + 2, least + 24));
  /* Several tiles along x, and for the default rule along y too. */
  const bool tall = c->equation->dimensions == 1 || strcmp(c->scheme->rule, "wave") == 0;
  compare_on_mesh(c, isa, 1, 1, (tall ? TILE_HEIGHT : TILE_WIDTH) + random_integer(c->random, 1, 8));
}

/* Two operators, one of each skeleton, stand for all on the lesser instruction sets. */
static void compare_instruction_sets(Combination *c) {
  if (!c->problem.kernels) compare_kernel(c, NULL), kernels_checked++;
  if (!c->scheme->is_default || (strcmp(c->table->name, "dg2") != 0 && strcmp(c->table->name, "fd3") != 0))
    return;
  for (Isa isa = isa_best(); isa < ISA_COUNT; isa++) compare_kernel(c, isa_names[isa]), kernels_checked++;
}

static void kernels_equal_the_plain_path(void **unused) {
  (void)unused;
  for_each_combination(compare_instruction_sets);
  print_message("%d kernels, each with its tangent\n", kernels_checked);
  assert_true(kernels_checked > 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(kernels_equal_the_plain_path)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
