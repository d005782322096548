/* The growth rates and the critical upwinding of the paper's 1D studies, against an independent
 * implementation. */
#include "runtime/analysis/critical.h"
#include "runtime/analysis/spectrum.h"
#include "runtime/solver/inspect.h"
#include "tests/analysis/fixture.h"

static json_t *rows;

static const char *text_at(const json_t *row, const char *key) {
  return json_string_value(json_object_get(row, key));
}

static double number_at(const json_t *row, const char *key) {
  assert_true(json_is_number(json_object_get(row, key)));
  return json_number_value(json_object_get(row, key));
}

static Fixture start(const json_t *row, const char *scheme) {
  char overrides[256];
  const char *name = text_at(row, "operator");
  snprintf(overrides, sizeof overrides, "operator=%s mesh.elements=%g %s %s", name,
           number_at(row, "elements"), strncmp(name, "dg", 2) == 0 ? "" : "mesh.nodes=16", scheme);
  return fixture_start(text_at(row, "equation"), overrides);
}

static double growth_of(DpsbpSolver *solver) {
  Spectrum spectrum = {0};
  assert_ok(spectrum_dense(solver, 1, &spectrum));
  const double growth = spectrum.values[0].re;
  spectrum_free(&spectrum);
  return growth;
}

static void growth_rates_match(void **state) {
  (void)state;
  static const char *const schemes[][3] = {
      {"burgers", "flux", "form=flux" NO_UPWINDING},
      {"burgers", "split", NO_UPWINDING},
      {"burgers", "optimal_volume_only", "upwind.interface=0"},
      {"burgers", "optimal", ""},
      {"swe1d", "flux", "form=flux upwind.rule=lax-friedrichs" NO_UPWINDING},
      {"swe1d", "split", NO_UPWINDING},
      {"swe1d", "interface_only", "upwind.volume=0 upwind.interface=1"},
      {"swe1d", "volume_only", ""},
      {"swe1d", "both", "upwind.interface=1"}};
  int compared = 0;
  for (size_t i = 0; i < json_array_size(rows); i++)
    for (size_t s = 0; s < COUNT(schemes); s++) {
      const json_t *row = json_array_get(rows, i);
      if (strcmp(text_at(row, "equation"), schemes[s][0]) != 0) continue;
      const Fixture fixture = start(row, schemes[s][2]);
      assert_near(growth_of(fixture.solver), number_at(row, schemes[s][1]), 1e-5);
      fixture_end(fixture);
      compared++;
    }
  assert_int_equal(compared, 54);
}

static void critical_values_match(void **state) {
  (void)state;
  int compared = 0;
  for (size_t i = 0; i < json_array_size(rows); i++) {
    const json_t *row = json_array_get(rows, i);
    if (!json_object_get(row, "gamma_critical")) continue;
    const Fixture fixture = start(row, "");
    double gamma_opt = 0;
    assert_ok(solver_upwind_speed(fixture.solver, &gamma_opt));
    assert_near(gamma_opt, number_at(row, "gamma_opt"), 1e-8);
    Critical critical;
    assert_ok(critical_find(fixture.solver, 0, 1, &critical));
    assert_true(critical.found);
    assert_near(critical.factor * gamma_opt / number_at(row, "gamma_critical"), 1, 0.02);
    assert_ok(dpsbp_solver_set_upwinding(fixture.solver, critical.factor, critical.factor));
    assert_near(growth_of(fixture.solver), 0, 1e-9);
    fixture_end(fixture);
    compared++;
  }
  assert_int_equal(compared, 6);
}

int main(void) {
  json_t *values = reference_open("values.json");
  rows = json_object_get(values, "growth");
  const struct CMUnitTest tests[] = {cmocka_unit_test(growth_rates_match),
                                     cmocka_unit_test(critical_values_match)};
  const int failures = cmocka_run_group_tests(tests, NULL, NULL);
  json_decref(values);
  return failures;
}
