/* Bad problems and invalid states, and what is said of them. */
#include "tests/kernel/schemes.h"

#include <math.h>

static DpsbpProblem sound_problem(void) {
  DpsbpProblem problem = dpsbp_problem_defaults();
  problem.equation = "swe2d", problem.operator_name = "fd4", problem.nodes = 9, problem.dimensions = 2;
  return problem;
}

#define REFUSED(change, text)                                                                                \
  do {                                                                                                       \
    DpsbpProblem p = sound_problem();                                                                        \
    DpsbpSolver *refused = NULL;                                                                             \
    change;                                                                                                  \
    assert_refused(dpsbp_solver_create(&p, &refused), text);                                                 \
    assert_null(refused);                                                                                    \
  } while (0)

static void bad_problems_name_the_key_and_the_fix(void **unused) {
  (void)unused;
  const DpsbpParameter unknown = {"gg", 1}, infinite = {"g", INFINITY};
  REFUSED(p.equation = "swe2", "did you mean \"swe2d\"");
  REFUSED(p.equation = NULL, "equation: ");
  REFUSED(p.operator_name = "dgg4", "did you mean \"dg4\"");
  REFUSED(p.form = "splt", "did you mean \"split\"");
  REFUSED(p.rule = "optimal", "upwind.rule: unknown rule");
  REFUSED(p.kernels = "avx", "kernels: unknown");
  REFUSED((p.parameters = &unknown, p.parameter_count = 1), "did you mean \"g\"");
  REFUSED((p.parameters = &infinite, p.parameter_count = 1), "parameters.g: inf is not finite");
  REFUSED(p.nodes = 7, "mesh.nodes: 7 is too few for the closures of fd4; use at least 8");
  REFUSED(p.nodes = 0, "set it to at least 8");
  REFUSED(p.operator_name = "dg4", "has 5 nodes, not 9");
  REFUSED(p.elements[1] = 0, "mesh.elements: there are 0 along y");
  REFUSED(p.elements[0] = p.elements[1] = 2000000, "GB of memory");
  REFUSED(p.domain[0][1] = -1, "mesh.domain: [0, -1] is no interval along x");
  REFUSED(p.domain[1][1] = INFINITY, "no interval along y");
  REFUSED(p.dimensions = 1, "the mesh is 1D and swe2d is 2D");
  REFUSED(p.volume = -1, "upwind.volume: -1 is negative");
  REFUSED(p.dt = NAN, "time.dt");
  REFUSED(p.dt = p.cfl = 0.1, "both dt and cfl");
}

static void an_invalid_start_names_the_field_and_the_place(void **unused) {
  (void)unused;
  const DpsbpProblem problem = sound_problem();
  double *state = NULL;
  DpsbpSolver *solver = rough_solver(&problem, &(Random){1}, &state);
  state[2 * 9 + 4] = -0.5;
  assert_refused(dpsbp_solver_start(solver, state),
                 "initial: h is -0.5 at x = 0.5, y = 0.25; it must be positive");
  assert_refused(dpsbp_solver_advance(solver, 1, 1), "call dpsbp_solver_start() first");
  state[2 * 81 + 1] = NAN;
  assert_refused(dpsbp_solver_start(solver, state), "hv is nan at x = 0.125, y = 0");
  test_free(state);
  dpsbp_solver_destroy(solver);
}

static DpsbpStatus drain(void *solver, double time, double *source) {
  (void)time;
  for (size_t k = 0; k < dpsbp_solver_info(solver)->nodes; k++) source[k] = -1;
  return DPSBP_OK;
}

/* h = 1 - t at rest. It turns negative after the last stage's input, so no NaN gives it away. */
static void a_run_stops_at_the_step_that_dries_it(void **unused) {
  (void)unused;
  const char *const operators[] = {"dg4", "fd4"};
  for (size_t k = 0; k < 2 * COUNT(operators); k++) {
    DpsbpProblem problem = sound_problem();
    problem.operator_name = operators[k / 2], problem.nodes = k / 2 ? 9 : 0,
    problem.kernels = k % 2 ? "plain" : NULL;
    problem.domain[0][1] = problem.domain[1][1] = 100, problem.dt = 0.1005;
    DpsbpSolver *solver = NULL;
    assert_ok(dpsbp_solver_create(&problem, &solver));
    double *state = new_state(solver);
    for (size_t i = 0; i < dpsbp_solver_info(solver)->nodes; i++) state[i] = 1;
    assert_ok(dpsbp_solver_start(solver, state));
    assert_ok(dpsbp_solver_set_source(solver, drain, solver));
    assert_fails(dpsbp_solver_advance(solver, 5, INT64_MAX), DPSBP_FAILED,
                 "t = 1.005 (step 10): h is -0.005 at x = 0, y = 0");
    test_free(state);
    dpsbp_solver_destroy(solver);
  }
}

static void a_step_too_long_ends_in_a_message(void **unused) {
  (void)unused;
  DpsbpProblem problem = sound_problem();
  problem.equation = "burgers", problem.dimensions = 1, problem.dt = 10;
  DpsbpSolver *solver = rough_solver(&problem, &(Random){2}, NULL);
  assert_fails(dpsbp_solver_advance(solver, 1e4, INT64_MAX), DPSBP_FAILED,
               "must be finite; try a smaller step");
  assert_true(dpsbp_solver_clock(solver).steps < 5);
  dpsbp_solver_destroy(solver);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(bad_problems_name_the_key_and_the_fix),
                                     cmocka_unit_test(an_invalid_start_names_the_field_and_the_place),
                                     cmocka_unit_test(a_run_stops_at_the_step_that_dries_it),
                                     cmocka_unit_test(a_step_too_long_ends_in_a_message)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
