/* Eigenvalues, modes and verdicts, against what is known in closed form. */
#include "runtime/analysis/verdict.h"
#include "tests/analysis/fixture.h"

#include <math.h>

static Fixture start_advection(const char *overrides) {
  return fixture_start(scratch_file("advection.lua",
                                    "return { equation = 'advection', parameters = { a = 3 },\n"
                                    "  operator = 'dg5', mesh = { domain = { 0, 2 }, elements = 12 },\n"
                                    "  initial = function(x) return { u = 0 } end }"),
                       overrides);
}

static double distance(const Spectrum *spectrum, double re, double im) {
  double least = INFINITY;
  for (size_t i = 0; i < spectrum->count; i++)
    least = fmin(least, hypot(spectrum->values[i].re - re, spectrum->values[i].im - im));
  return least;
}

static void advection_has_the_frequencies_of_its_waves(void **state) {
  (void)state;
  const Fixture fixture = start_advection("");
  Spectrum spectrum = {0};
  Verdict verdict;
  assert_ok(spectrum_dense(fixture.solver, 1, &spectrum));
  assert_int_equal(spectrum.count, 72);
  for (int k = -2; k <= 2; k++) assert_near(distance(&spectrum, 0, 3 * M_PI * k), 0, 1e-6);
  assert_ok(verdict_reach(fixture.solver, &spectrum, &verdict));
  assert_false(verdict.grows);
  spectrum_free(&spectrum);
  fixture_end(fixture);
}

static void arnoldi_agrees_with_the_dense_method(void **state) {
  (void)state;
  const Fixture fixture = fixture_start("swe1d", NO_UPWINDING);
  Spectrum all = {0}, few = {0};
  assert_ok(spectrum_dense(fixture.solver, 1, &all));
  assert_ok(spectrum_rightmost(fixture.solver, 5, DEFAULT_RESTARTS, &few));
  assert_near(all.values[0].re, 1.067318, 1e-6);
  assert_near(all.values[0].residual, 0, 1e-9);
  assert_int_equal(few.count, 5);
  for (size_t i = 0; i < few.count; i++) {
    assert_near(few.values[i].re, all.values[i].re, 1e-6);
    assert_near(few.values[i].im, all.values[i].im, 1e-6);
    assert_near(few.values[i].residual, 0, 1e-5);
  }
  for (size_t i = 0; i < all.count; i++) assert_near(cabs(few.mode[i]), cabs(all.mode[i]), 1e-5);
  spectrum_free(&all), spectrum_free(&few);
  fixture_end(fixture);
}

static void check_bound(const char *overrides, double rate, double factor) {
  const Fixture fixture = fixture_start("burgers", overrides);
  ContinuousBound bound;
  assert_ok(continuous_bound(fixture.solver, &bound));
  assert_true(bound.known);
  assert_near(bound.rate, rate, 2e-3);
  assert_near(bound.factor, factor, 2e-3);
  fixture_end(fixture);
}

static void continuous_bound_follows_the_sign_of_the_base_flow(void **state) {
  (void)state;
  check_bound("", 0, sqrt(3));
  check_bound("initial=function(x)return{u=-3+math.sin(math.pi*x)}end", 0, sqrt(2));
  check_bound("initial=function(x)return{u=math.sin(math.pi*x)}end", M_PI / 2, 1);
}

static void wavelength_is_that_of_a_plane_wave(void **state) {
  (void)state;
  enum { NX = 24, NY = 12 };
  const Mesh mesh = {.dimensions = 2, .elements = {1, 1, 1}, .nodes = {NX, NY, 1}};
  static const double waves[][3] = {{1, 0, 24}, {12, 0, 2}, {3, 1, 8}, {1, 4, 3}};
  for (size_t w = 0; w < COUNT(waves); w++) {
    double complex mode[NY][NX];
    for (int j = 0; j < NY; j++)
      for (int i = 0; i < NX; i++)
        mode[j][i] = cexp(2 * M_PI * I * (waves[w][0] * i / NX + waves[w][1] * j / NY));
    assert_near(nodes_per_wavelength(&mesh, 1, &mode[0][0]), waves[w][2], 1e-6);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(advection_has_the_frequencies_of_its_waves),
                                     cmocka_unit_test(arnoldi_agrees_with_the_dense_method),
                                     cmocka_unit_test(continuous_bound_follows_the_sign_of_the_base_flow),
                                     cmocka_unit_test(wavelength_is_that_of_a_plane_wave)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
