/* The automatic step, on flows whose answers are known and that a stable step alone gets wrong. */
#include "tests/kernel/schemes.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const char REST[] =
    "return { equation = 'burgers', operator = 'dg4', mesh = { domain = { 0, 1 }, elements = 16 },"
    "initial = function() return { u = 0 } end }";

static const char *const METHODS[] = {"time.method=ssprk104", "time.method=ssprk54", "time.method=rk4",
                                      "time.method=upwind144"};

/* The first node of a field at a time. */
static double value_at(Started run, double stop, size_t field) {
  assert_ok(dpsbp_solver_advance(run.solver, stop, 200000));
  assert_true(dpsbp_solver_clock(run.solver).time == stop);
  double *state = new_state(run.solver);
  dpsbp_solver_get_state(run.solver, state);
  const double value = state[field * dpsbp_solver_info(run.solver)->nodes];
  test_free(state);
  return value;
}

static double final_value(Started run, double stop) {
  const double value = value_at(run, stop, 0);
  end_case(run);
  return value;
}

/* The characteristic that ends at x = 0 follows x'' = 1 + 0.1 sin(2 pi x) from rest, and arrives at 0.94263.
 */
static void a_flow_starts_from_rest(void **unused) {
  (void)unused;
  static const char push[] = "source=function(x) return { u = 1 + 0.1 * math.sin(2 * math.pi * x) } end";
  static const char nearly[] = "initial=function() return { u = 1e-9 } end";
  for (size_t m = 0; m < COUNT(METHODS); m++)
    assert_near(final_value(start_case(REST, push, METHODS[m], NULL), 1), 0.94263, 1e-5);
  assert_near(final_value(start_case(REST, push, "time.cfl=0.5", NULL), 1), 0.94263, 1e-5);
  assert_near(final_value(start_case(REST, push, nearly, "time.cfl=0.5", NULL), 1), 0.94263, 1e-5);
  assert_near(
      final_value(start_case(REST, push, "initial=function() return { u = 0.01 } end", "time.cfl=0.5", NULL),
                  1),
      final_value(start_case(REST, push, "initial=function() return { u = 0.01 } end", "time.dt=1e-3", NULL),
                  1),
      1e-5);
}

/* On a uniform state, u is the integral of the source. */
static void sources_that_oscillate_or_start_late(void **unused) {
  (void)unused;
  const struct {
    const char *formula;
    double integral, tolerance;
  } sources[] = {{"math.cos(500 * t)", sin(500) / 500, 1e-7},
                 {"t > 0.7 and 1 or 0", 0.3, 1e-5},
                 {"math.max(0, t - 0.9) ^ 3", 0.25e-4, 1e-9},
                 {"math.exp(-((t - 0.63) / 0.002) ^ 2)", 0.002 * sqrt(M_PI), 1e-7},
                 {"6 * t ^ 5", 1, 1e-5}};
  for (size_t k = 0; k < COUNT(sources); k++)
    for (size_t m = 0; m < COUNT(METHODS); m++) {
      char source[128];
      snprintf(source, sizeof source, "source=function(_, t) return { u = %s } end", sources[k].formula);
      assert_near(final_value(start_case(REST, source, METHODS[m], "mesh.elements=2", NULL), 1),
                  sources[k].integral, sources[k].tolerance);
    }
}

static void a_current_turns_with_the_earth(void **unused) {
  (void)unused;
  const Started run = start_case(
      "return { equation = 'swe2d', parameters = { g = 0.02, f = 1e-4 }, operator = 'dg4', initial = "
      "function() return"
      "{ h = 50, hu = 5, hv = 0 } end, mesh = { domain = { { 0, 4e6 }, { 0, 4e6 } }, elements = 4 } }",
      NULL);
  assert_near(value_at(run, 864000, 1), 5 * cos(86.4), 5e-3);
  assert_near(value_at(run, 864000, 2), -5 * sin(86.4), 5e-3);
  end_case(run);
}

static const char *reaction(const char *term) {
  static char setting[PATH_SIZE + 16];
  char spec[512];
  snprintf(
      spec, sizeof spec,
      "return { name = 'reaction', fields = { 'u' }, forms = { flux = function(q) local u = q.u return { u = "
      "%s - D(u) } end },"
      "rules = { wave = function(q) return { u = U(1, q.u) } end }, entropy = function(q) return q.u ^ 2 end,"
      "wave_speeds = function() return { 1 } end }",
      term);
  snprintf(setting, sizeof setting, "equation=%s", scratch_file("reaction.lua", spec));
  return setting;
}

static Started start_reaction(const char *term) {
  return start_case(REST, reaction(term), "kernels=plain", "mesh.elements=3",
                    "initial=function() return { u = 0.5 } end", NULL);
}

static void stiff_terms_are_followed(void **unused) {
  (void)unused;
  const Started logistic = start_reaction("1000 * u * (1 - u)");
  assert_near(value_at(logistic, 0.003, 0), 1 / (1 + exp(-3)), 1e-5);
  assert_near(value_at(logistic, 1, 0), 1, 1e-9);
  assert_true(dpsbp_solver_clock(logistic.solver).steps < 150); /* stability alone takes 72 */
  end_case(logistic);
  assert_near(final_value(start_reaction("-1e4 * u ^ 3"), 2) * sqrt(4 + 4e4), 1, 1e-4);
  assert_near(final_value(start_reaction("-2000 * u"), 1), 0, 1e-280);
}

static void a_solution_that_blows_up_ends_there(void **unused) {
  (void)unused;
  const Started run = start_reaction("u ^ 2");
  assert_fails(dpsbp_solver_advance(run.solver, 3, 200000), DPSBP_FAILED, "may grow without bound");
  assert_null(strstr(dpsbp_error_message(), "smaller step"));
  assert_near(dpsbp_solver_clock(run.solver).time, 2, 1e-4);
  end_case(run);
}

static double distance(Started a, Started b, double stop) {
  value_at(a, stop, 0), value_at(b, stop, 0);
  double *first = new_state(a.solver), *second = new_state(b.solver);
  dpsbp_solver_get_state(a.solver, first), dpsbp_solver_get_state(b.solver, second);
  for (size_t k = 0; k < state_size(a.solver); k++) first[k] -= second[k];
  const double result = largest(first, state_size(a.solver));
  test_free(first), test_free(second);
  end_case(a), end_case(b);
  return result;
}

/* The ripple is far below the tolerance, so only the stability limit keeps noise out of it. */
static void a_flow_that_speeds_up_tenfold_seeds_no_noise(void **unused) {
  (void)unused;
  static const char ripple[] = "initial=function(x) return { u = 1 + 1e-9 * math.sin(2 * math.pi * x) } end";
  static const char push[] = "source=function() return { u = 3 } end";
  static const char *const upwinding[] = {"upwind.volume=1", "upwind={ volume = 0, interface = 0 }"};
  for (size_t k = 0; k < COUNT(upwinding); k++)
    assert_near(
        distance(start_case(REST, ripple, push, upwinding[k], "mesh.elements=32", NULL),
                 start_case(REST, ripple, push, upwinding[k], "mesh.elements=32", "time.dt=1e-4", NULL), 3),
        0, 2e-11);
}

static void the_error_follows_the_tolerance(void **unused) {
  (void)unused;
  static const char wave[] = "source=function(x, t) return { u = math.cos(300 * t + 2 * math.pi * x) } end";
  for (int k = 0; k < 3; k++) {
    const double tolerance = pow(10, -4 - 3 * k);
    char setting[64];
    snprintf(setting, sizeof setting, "time.tolerance=%g", tolerance);
    assert_near(
        distance(start_case(REST, wave, setting, NULL), start_case(REST, wave, "time.dt=2e-5", NULL), 0.5) *
            300,
        0, 30 * tolerance);
  }
}

/* The same ridge of water in any units. hu starts at zero, and hv is never more than round-off. */
static int64_t steps_in_units(double length, double depth, double time, double ridge) {
  char text[600];
  snprintf(text, sizeof text,
           "local L, H, T = %.17g, %.17g, %.17g return { equation = 'swe2d', operator = 'dg4', parameters = "
           "{ g = L * L / T / T / H },"
           "mesh = { domain = { { 0, L }, { 0, L } }, elements = { 12, 6 } }, initial = function(x) return"
           "{ h = H * (1 + %g * math.sin(2 * math.pi * x / L)), hu = 0, hv = 0 } end }",
           length, depth, time, ridge);
  const Started run = start_case(text, "time.tolerance=1e-4", NULL);
  value_at(run, 2 * time, 0);
  double stable = 0;
  assert_ok(dpsbp_solver_stable_step(run.solver, &stable));
  const int64_t steps = dpsbp_solver_clock(run.solver).steps + dpsbp_solver_rejected_steps(run.solver);
  assert_true((double)steps < 1.25 * 2 * time / stable);
  end_case(run);
  return steps;
}

static void units_and_zero_fields_make_no_difference(void **unused) {
  (void)unused;
  for (int k = 0; k < 2; k++) {
    const double ridge = 0.01 * k;
    const int64_t steps = steps_in_units(1, 1, 1, ridge);
    assert_in_range(steps_in_units(4e7, 1e4, 86400, ridge), steps - 1, steps + 1);
    assert_in_range(steps_in_units(1e-6, 1e-9, 1e3, ridge), steps - 1, steps + 1);
  }
}

/* In a new solver each time, as after a restart. */
static void the_clock_and_the_state_are_all_that_it_remembers(void **unused) {
  (void)unused;
  static const char push[] =
      "source=function(x, t) return { u = math.sin(2 * math.pi * x + 9 * t) + 4 * t } end";
  static const char *const steps[] = {"time.tolerance=1e-6", "time.cfl=0.8"};
  for (size_t k = 0; k < COUNT(steps); k++) {
    Started pieces = start_case(REST, push, steps[k], NULL);
    double *state = new_state(pieces.solver);
    while (dpsbp_solver_clock(pieces.solver).time < 1.5) {
      assert_ok(dpsbp_solver_advance(pieces.solver, 1.5, 7));
      const Started next = start_case(REST, push, steps[k], NULL);
      dpsbp_solver_get_state(pieces.solver, state);
      assert_ok(dpsbp_solver_set_state(next.solver, state));
      dpsbp_solver_set_clock(next.solver, dpsbp_solver_clock(pieces.solver));
      end_case(pieces);
      pieces = next;
    }
    test_free(state);
    assert_near(distance(pieces, start_case(REST, push, steps[k], NULL), 1.5), 0, 0);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(a_flow_starts_from_rest),
                                     cmocka_unit_test(sources_that_oscillate_or_start_late),
                                     cmocka_unit_test(a_current_turns_with_the_earth),
                                     cmocka_unit_test(stiff_terms_are_followed),
                                     cmocka_unit_test(a_solution_that_blows_up_ends_there),
                                     cmocka_unit_test(a_flow_that_speeds_up_tenfold_seeds_no_noise),
                                     cmocka_unit_test(the_error_follows_the_tolerance),
                                     cmocka_unit_test(units_and_zero_fields_make_no_difference),
                                     cmocka_unit_test(the_clock_and_the_state_are_all_that_it_remembers)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
