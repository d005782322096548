/* Right-hand sides and gamma_opt from an independent implementation. */
#include "tests/kernel/schemes.h"

#include <math.h>
#include <string.h>

static json_t *reference;

static const char *text_at(const json_t *object, const char *key) {
  return json_string_value(json_object_get(object, key));
}

static double number_at(const json_t *object, const char *key) {
  return json_number_value(json_object_get(object, key));
}

static DpsbpProblem problem_of(const json_t *entry, DpsbpParameter *parameters) {
  const json_t *upwind = json_object_get(entry, "upwind"), *domain = json_object_get(entry, "domain");
  DpsbpProblem problem = {.equation = text_at(entry, "equation"),
                          .parameters = parameters,
                          .operator_name = text_at(entry, "operator"),
                          .form = text_at(entry, "form"),
                          .rule = text_at(upwind, "rule"),
                          .volume = number_at(upwind, "volume"),
                          .interface = number_at(upwind, "interface"),
                          .dimensions = (int32_t)json_array_size(domain),
                          .nodes = (int32_t)number_at(entry, "nodes")};
  for (size_t d = 0; d < json_array_size(domain); d++) {
    problem.elements[d] = (int32_t)json_integer_value(json_array_get(json_object_get(entry, "elements"), d));
    for (size_t end = 0; end < 2; end++)
      problem.domain[d][end] = json_number_value(json_array_get(json_array_get(domain, d), end));
  }
  const char *name = NULL;
  json_t *value = NULL;
  json_object_foreach(json_object_get(entry, "parameters"), name, value) {
    parameters[problem.parameter_count++] = (DpsbpParameter){name, json_number_value(value)};
  }
  return problem;
}

static void check_rate(const json_t *entry, const char *kernels) {
  DpsbpParameter parameters[4];
  DpsbpProblem problem = problem_of(entry, parameters);
  problem.kernels = kernels;
  DpsbpSolver *solver = NULL;
  assert_ok(dpsbp_solver_create(&problem, &solver));
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  double *state = new_state(solver), *rate = new_state(solver), *expected = new_state(solver);
  for (size_t i = 0; i < info->nodes; i++) {
    double at[2];
    dpsbp_solver_node_position(solver, i, at);
    const double x = at[0], y = at[1];
    const double fields[] = {(info->fields == 1 ? 0.5 : 2) + sin(5 * x + y), cos(4 * x - y), sin(x + 2 * y)};
    for (size_t c = 0; c < (size_t)info->fields && c < COUNT(fields); c++) {
      const json_t *list = json_array_get(json_object_get(entry, "rate"), c);
      assert_int_equal(json_array_size(list), info->nodes);
      state[c * info->nodes + i] = fields[c];
      expected[c * info->nodes + i] = json_number_value(json_array_get(list, i));
    }
  }
  assert_ok(dpsbp_solver_start(solver, state));
  assert_ok(dpsbp_solver_rate(solver, rate));
  assert_states_agree(solver, "rate", rate, expected, 1e-12);
  test_free(state);
  test_free(rate);
  test_free(expected);
  dpsbp_solver_destroy(solver);
}

static void rates_match(void **unused) {
  (void)unused;
  const json_t *rates = json_object_get(reference, "rates");
  assert_true(json_array_size(rates) > 0);
  for (size_t k = 0; k < json_array_size(rates); k++) {
    check_rate(json_array_get(rates, k), NULL);
    check_rate(json_array_get(rates, k), "plain");
  }
}

static void gamma_opt_matches(void **unused) {
  (void)unused;
  const json_t *studies = json_object_get(reference, "growth");
  int checked = 0;
  for (size_t k = 0; k < json_array_size(studies); k++) {
    const json_t *study = json_array_get(studies, k);
    if (!json_object_get(study, "gamma_opt")) continue;
    DpsbpProblem problem = dpsbp_problem_defaults();
    problem.equation = "burgers", problem.rule = "optimal",
    problem.operator_name = text_at(study, "operator");
    problem.domain[0][0] = -1, problem.elements[0] = (int32_t)number_at(study, "elements");
    problem.nodes = strncmp(problem.operator_name, "dg", 2) == 0 ? 0 : 16;
    DpsbpSolver *solver = NULL;
    assert_ok(dpsbp_solver_create(&problem, &solver));
    double *state = new_state(solver), gamma = 0;
    for (size_t i = 0; i < state_size(solver); i++)
      state[i] = 2 + sin(M_PI * (dpsbp_solver_info(solver)->axis[0][i] - 0.7));
    assert_ok(dpsbp_solver_start(solver, state));
    assert_ok(solver_upwind_speed(solver, &gamma));
    assert_near(gamma, number_at(study, "gamma_opt"), 1e-8);
    checked++;
    test_free(state);
    dpsbp_solver_destroy(solver);
  }
  assert_true(checked > 0);
}

int main(void) {
  reference = reference_open("values.json");
  const struct CMUnitTest tests[] = {cmocka_unit_test(rates_match), cmocka_unit_test(gamma_opt_matches)};
  const int failures = cmocka_run_group_tests(tests, NULL, NULL);
  json_decref(reference);
  return failures;
}
