/* Cases through the public interface. */
#include "tests/support/support.h"

#include <math.h>

static const char wave[] = "return { equation = 'swe2d', operator = 'fd4',\n"
                           "  mesh = { domain = { { 0, 2 }, { 1, 4 } }, elements = { 2, 1 }, nodes = 9 },\n"
                           "  initial = function(x, y) return { h = parameters.g, hu = x, hv = y } end,\n"
                           "  time = { stop = 0.5, dt = 0.01 } }";

static DpsbpCase *load(const char *const *overrides, size_t count) {
  DpsbpCase *loaded = NULL;
  assert_ok(dpsbp_case_load(scratch_file("wave.lua", wave), overrides, count, &loaded));
  return loaded;
}

#define LOAD(...) load((const char *const[]){__VA_ARGS__}, COUNT(((const char *const[]){__VA_ARGS__})))

static double total(DpsbpSolver *solver, const char *name) {
  double values[1000];
  assert_true(dpsbp_solver_info(solver)->nodes <= COUNT(values));
  assert_ok(dpsbp_solver_quantity(solver, name, values));
  return dpsbp_solver_integral(solver, values);
}

static void overrides_take_numbers_words_and_tables(void **unused) {
  (void)unused;
  DpsbpCase *loaded = LOAD("mesh.elements=20", "form=flux",
                           "upwind={ rule = 'lax-friedrichs', volume = 0.5 }", "mesh.domain[2]={ -1, 1 }");
  const DpsbpProblem problem = dpsbp_case_problem(loaded);
  assert_true(problem.elements[0] == 20 && problem.elements[1] == 20 && problem.nodes == 9);
  assert_string_equal(problem.form, "flux");
  assert_string_equal(problem.rule, "lax-friedrichs");
  assert_true(problem.volume == 0.5 && problem.interface == 1);
  assert_true(problem.domain[0][1] == 2 && problem.domain[1][0] == -1 && dpsbp_case_stop(loaded) == 0.5);
  dpsbp_case_destroy(loaded);
}

static void an_override_displaces_what_it_contradicts(void **unused) {
  (void)unused;
  DpsbpCase *loaded = LOAD("time.cfl=0.3", "operator=dg2");
  const DpsbpProblem problem = dpsbp_case_problem(loaded);
  assert_true(problem.cfl == 0.3 && problem.dt == 0 && problem.nodes == 0);
  dpsbp_case_destroy(loaded);

  /* The smallest gap is along x: an eighth of an element of width 1. */
  loaded = LOAD("time.dt_per_gap=0.1");
  DpsbpSolver *solver = NULL;
  assert_ok(dpsbp_case_start(loaded, NULL, &solver));
  assert_near(dpsbp_solver_info(solver)->problem.dt, 0.0125, 1e-16);
  dpsbp_solver_destroy(solver);
  dpsbp_case_destroy(loaded);
}

static void functions_see_the_parameters_in_use(void **unused) {
  (void)unused;
  DpsbpCase *loaded = LOAD("parameters.g=3");
  DpsbpSolver *own = NULL, *other = NULL;
  assert_ok(dpsbp_case_start(loaded, NULL, &own));
  DpsbpProblem problem = dpsbp_case_problem(loaded);
  problem.parameters = &(DpsbpParameter){"g", 5};
  assert_ok(dpsbp_case_start(loaded, &problem, &other));
  assert_near(total(own, "h"), 18, 1e-13);
  assert_near(total(other, "h"), 30, 1e-13);
  assert_near(total(own, "hu"), 6, 1e-13);
  assert_near(total(own, "hv"), 15, 1e-13);
  dpsbp_solver_destroy(own), dpsbp_solver_destroy(other);
  dpsbp_case_destroy(loaded);
}

/* h = 1 + t^4 is within the order of the time stepper, if the source is called at the stages' times. */
static void the_source_and_the_error_follow_the_time(void **unused) {
  (void)unused;
  DpsbpCase *loaded = LOAD("initial=nil", "parameters.f=0",
                           "exact=function(x, y, t) return { h = 1 + t^4, hu = 0, hv = 2 * t } end",
                           "source=function(x, y, t) return { h = 4 * t^3, hu = 0, hv = 0 } end");
  DpsbpSolver *solver = NULL;
  assert_ok(dpsbp_case_start(loaded, NULL, &solver));
  assert_ok(dpsbp_solver_advance(solver, dpsbp_case_stop(loaded), INT64_MAX));
  double errors[3];
  assert_ok(dpsbp_case_l2_error(loaded, solver, errors));
  assert_near(errors[0], 0, 1e-13);
  assert_near(errors[2], sqrt(6), 1e-13);
  dpsbp_solver_destroy(solver);
  dpsbp_case_destroy(loaded);
}

static void failures_leave_no_handle(void **unused) {
  (void)unused;
  DpsbpCase *loaded = LOAD("initial=function() return { h = -1, hu = 0, hv = 0 } end");
  DpsbpSolver *solver = NULL;
  assert_refused(dpsbp_case_start(loaded, NULL, &solver), "wave.lua: initial: h is -1");
  assert_null(solver);
  DpsbpProblem problem = dpsbp_case_problem(loaded);
  problem.equation = "burgers", problem.dimensions = 1;
  assert_refused(dpsbp_case_start(loaded, &problem, &solver), "equation");
  assert_null(solver);
  dpsbp_case_destroy(loaded);
  assert_refused(dpsbp_case_load("turbulance", NULL, 0, &loaded), "turbulence");
  assert_null(loaded);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(overrides_take_numbers_words_and_tables),
      cmocka_unit_test(an_override_displaces_what_it_contradicts),
      cmocka_unit_test(functions_see_the_parameters_in_use),
      cmocka_unit_test(the_source_and_the_error_follow_the_time),
      cmocka_unit_test(failures_leave_no_handle),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
