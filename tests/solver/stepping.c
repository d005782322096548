/* The time stepper: its order, its choice of step, and what must not change a bit. */
#include "tests/kernel/schemes.h"

#include <math.h>
#include <string.h>

static int allocations;

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
int __real_posix_memalign(void **pointer, size_t alignment, size_t size);
void *__wrap_malloc(size_t size) { return allocations++, __real_malloc(size); }
void *__wrap_calloc(size_t count, size_t size) { return allocations++, __real_calloc(count, size); }
int __wrap_posix_memalign(void **pointer, size_t alignment, size_t size) {
  return allocations++, __real_posix_memalign(pointer, alignment, size);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static DpsbpProblem problem_of(const char *equation, const char *operator_name, int32_t elements,
                               int32_t nodes) {
  DpsbpProblem problem = dpsbp_problem_defaults();
  problem.equation = equation, problem.operator_name = operator_name, problem.nodes = nodes;
  problem.dimensions = strcmp(equation, "swe2d") == 0 ? 2 : 1;
  problem.elements[0] = problem.elements[1] = elements;
  return problem;
}

/* With a constant state the rate vanishes, and this source makes the solution exp(sin t). */
static DpsbpStatus cosine_source(void *solver, double time, double *source) {
  for (size_t k = 0; k < state_size(solver); k++) source[k] = exp(sin(time)) * cos(time);
  return DPSBP_OK;
}

static double source_error(double dt) {
  DpsbpProblem problem = problem_of("advection", "dg1", 1, 0);
  problem.dt = dt;
  DpsbpSolver *solver = NULL;
  double u[] = {1, 1};
  assert_ok(dpsbp_solver_create(&problem, &solver));
  assert_ok(dpsbp_solver_start(solver, u));
  assert_ok(dpsbp_solver_set_source(solver, cosine_source, solver));
  assert_ok(dpsbp_solver_advance(solver, 2, INT64_MAX));
  dpsbp_solver_get_state(solver, u);
  dpsbp_solver_destroy(solver);
  return fabs(u[0] - exp(sin(2)));
}

static void sources_are_integrated_to_fourth_order(void **unused) {
  (void)unused;
  assert_near(log2(source_error(0.05) / source_error(0.025)), 4, 0.1);
}

/* Noise on water deep enough that it cannot run dry. */
static DpsbpSolver *deep_solver(const DpsbpProblem *problem, Random *random) {
  double *state = NULL;
  DpsbpSolver *solver = rough_solver(problem, random, &state);
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  for (size_t i = 0; info->fields > 1 && i < info->nodes; i++) state[i] += 4;
  assert_ok(dpsbp_solver_start(solver, state));
  test_free(state);
  return solver;
}

static double *state_at(DpsbpProblem problem, double stop, int64_t steps_a_call) {
  DpsbpSolver *solver = deep_solver(&problem, &(Random){7});
  double *state = new_state(solver);
  assert_true(problem.threads == 0 || dpsbp_solver_info(solver)->problem.threads == problem.threads);
  while (dpsbp_solver_clock(solver).time < stop) assert_ok(dpsbp_solver_advance(solver, stop, steps_a_call));
  assert_true(dpsbp_solver_clock(solver).time == stop);
  dpsbp_solver_get_state(solver, state);
  dpsbp_solver_destroy(solver);
  return state;
}

static void a_nonlinear_scheme_is_integrated_to_fourth_order(void **unused) {
  (void)unused;
  DpsbpProblem problem = problem_of("burgers", "dg4", 2, 0);
  problem.rule = "constant";
  double *u[3], change[2] = {0};
  for (int k = 0; k < 3; k++) {
    problem.dt = ldexp(2e-3, -k);
    u[k] = state_at(problem, 0.1, INT64_MAX);
  }
  for (int k = 0; k < 2; k++)
    for (size_t i = 0; i < 10; i++) change[k] += fabs(u[k][i] - u[k + 1][i]);
  assert_near(log2(change[0] / change[1]), 4, 0.1);
  for (int k = 0; k < 3; k++) test_free(u[k]);
}

static void threads_and_pauses_change_no_bit(void **unused) {
  (void)unused;
  const DpsbpProblem problems[] = {problem_of("swe2d", "dg4", 41, 0), problem_of("swe2d", "fd4", 3, 75)};
  const size_t nodes[] = {42025, 50625};
  for (size_t k = 0; k < COUNT(problems); k++) {
    DpsbpProblem problem = problems[k];
    problem.threads = 1;
    double *alone = state_at(problem, 0.002, INT64_MAX);
    problem.threads = 2;
    double *shared = state_at(problem, 0.002, 3);
    assert_memory_equal(alone, shared, 3 * nodes[k] * sizeof(double));
    test_free(alone);
    test_free(shared);
  }
}

static void steps_allocate_nothing(void **unused) {
  (void)unused;
  DpsbpProblem problem = problem_of("swe1d", "fd4", 6, 16);
  problem.dt = 1e-4;
  allocations = 0;
  DpsbpSolver *solver = rough_solver(&problem, &(Random){3}, NULL);
  assert_true(allocations > 0);
  allocations = 0;
  assert_ok(dpsbp_solver_advance(solver, 1, 100));
  assert_int_equal(allocations, 0);
  dpsbp_solver_destroy(solver);
}

static void a_courant_number_counts_the_smallest_gap(void **unused) {
  (void)unused;
  DpsbpProblem problem = problem_of("advection", "dg2", 5, 0);
  problem.cfl = 0.3, problem.parameters = &(DpsbpParameter){"a", -4}, problem.parameter_count = 1;
  DpsbpSolver *solver = rough_solver(&problem, &(Random){1}, NULL);
  assert_ok(dpsbp_solver_advance(solver, 1, 1));
  assert_near(dpsbp_solver_clock(solver).time, 0.3 * 0.1 / 4, 1e-17);
  dpsbp_solver_destroy(solver);
}

static void a_frozen_state_stays(void **unused) {
  (void)unused;
  DpsbpProblem problem = problem_of("burgers", "fd4", 2, 12);
  problem.dt = 1e-3;
  double *before = NULL;
  DpsbpSolver *solver = rough_solver(&problem, &(Random){9}, &before);
  double *after = new_state(solver);
  assert_ok(dpsbp_solver_freeze(solver));
  assert_ok(dpsbp_solver_advance(solver, 0.1, INT64_MAX));
  dpsbp_solver_get_state(solver, after);
  assert_states_agree(solver, "frozen state", after, before, 1e-14);
  test_free(before);
  test_free(after);
  dpsbp_solver_destroy(solver);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(sources_are_integrated_to_fourth_order),
                                     cmocka_unit_test(a_nonlinear_scheme_is_integrated_to_fourth_order),
                                     cmocka_unit_test(threads_and_pauses_change_no_bit),
                                     cmocka_unit_test(steps_allocate_nothing),
                                     cmocka_unit_test(a_courant_number_counts_the_smallest_gap),
                                     cmocka_unit_test(a_frozen_state_stays)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
