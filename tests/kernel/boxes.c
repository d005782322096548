/* Rates of water and gases, with boundaries, beds and viscosity, from an independent implementation. */
#include "tests/kernel/schemes.h"

#include <stdlib.h>
#include <string.h>

static json_t *reference;

static void add_lua(Text *text, const json_t *value) {
  const char *key = NULL;
  const json_t *item = NULL;
  if (json_is_string(value)) text_printf(text, "'%s'", json_string_value(value));
  if (json_is_number(value)) text_printf(text, "%.17g", json_number_value(value));
  if (!json_is_array(value) && !json_is_object(value)) return;
  text_add(text, "{");
  for (size_t k = 0; k < json_array_size(value); k++)
    add_lua(text, json_array_get(value, k)), text_add(text, ",");
  json_object_foreach((json_t *)value, key, item) {
    text_printf(text, "%s = ", key), add_lua(text, item), text_add(text, ",");
  }
  text_add(text, "}");
}

static double *grid_functions(const DpsbpSolver *solver, const json_t *lists) {
  const size_t nodes = dpsbp_solver_info(solver)->nodes;
  double *values = new_state(solver);
  for (size_t c = 0; c < json_array_size(lists); c++) {
    assert_int_equal(json_array_size(json_array_get(lists, c)), nodes);
    for (size_t i = 0; i < nodes; i++)
      values[c * nodes + i] = json_number_value(json_array_get(json_array_get(lists, c), i));
  }
  return values;
}

static void check_rate(const json_t *entry, const char *kernels) {
  Text text = {0};
  text_add(&text, "local e = ");
  add_lua(&text, entry);
  text_add(
      &text,
      " return { equation = e.equation, operator = e.operator, parameters = e.parameters, fixed = e.b and { "
      "b = 0 },"
      "mesh = { domain = #e.domain == 1 and e.domain[1] or e.domain, elements = e.elements, nodes = e.nodes "
      "},"
      "boundary = e.boundary, upwind = { volume = 1.5, interface = 0.5 },"
      "initial = function() return e.b and { h = 1, hu = 0, hv = e.state[3] and 0 } or"
      "{ rho = 1, rho_u = 0, rho_v = e.state[4] and 0, rho_w = e.state[5] and 0, E = 1 } end }");
  const Started run = start_case(text_string(&text), kernels, NULL);
  json_t *beds = json_pack("[O*]", json_object_get(entry, "b"));
  double *bed = grid_functions(run.solver, beds),
         *state = grid_functions(run.solver, json_object_get(entry, "state"));
  double *expected = grid_functions(run.solver, json_object_get(entry, "rate"));
  if (json_array_size(beds)) solver_set_fixed(run.solver, 0, bed);
  assert_ok(dpsbp_solver_start(run.solver, state));
  assert_ok(dpsbp_solver_rate(run.solver, state));
  assert_states_agree(run.solver, "rate", state, expected, 1e-12);
  test_free(bed), test_free(state), test_free(expected), text_free(&text), json_decref(beds);
  end_case(run);
}

static void rates_match(void **unused) {
  (void)unused;
  const json_t *rates = json_object_get(reference, "rates");
  for (size_t k = 0; k < json_array_size(rates); k++) {
    const json_t *entry = json_array_get(rates, k);
    check_rate(entry, NULL), check_rate(entry, "kernels=plain");
  }
  assert_int_equal(json_array_size(rates), 12);
}

int main(void) {
  reference = reference_open("boxes.json");
  const struct CMUnitTest tests[] = {cmocka_unit_test(rates_match)};
  const int failures = cmocka_run_group_tests(tests, NULL, NULL);
  json_decref(reference);
  return failures;
}
