/* The estimate of the largest stable step, against all the eigenvalues of the Jacobian. */
#include "tests/kernel/schemes.h"

#include <complex.h>
#include <lapacke.h>
#include <math.h>
#include <stdio.h>

/* R(z) from the published stages, in scalar arithmetic. */
static double complex ketcheson(double complex z) {
  const double complex euler = 1 + z / 6, five = cpow(euler, 5);
  return 1.0 / 25 + 9.0 / 25 * five + 3.0 / 5 * five * (3.0 / 5 + 2.0 / 5 * five);
}
static double complex classical(double complex z) { return 1 + z * (1 + z / 2 * (1 + z / 3 * (1 + z / 4))); }
static double complex spiteri_ruuth(double complex z) {
  return classical(z) + 0.004477718303076 * cpow(z, 5);
}

static const struct {
  const char *setting;
  double complex (*factor)(double complex);
} methods[] = {{"time.method=ssprk104", ketcheson},
               {"time.method=rk4", classical},
               {"time.method=ssprk54", spiteri_ruuth}};

/* The real parts, and then the imaginary ones. */
static double *eigenvalues_of(DpsbpSolver *solver) {
  const size_t n = state_size(solver);
  double *matrix = test_calloc(n * n, sizeof *matrix), *values = test_calloc(2 * n, sizeof *values);
  for (size_t k = 0; k < n; k++) {
    matrix[k * n + k] = 1;
    assert_ok(dpsbp_solver_tangent(solver, matrix + k * n, matrix + k * n));
  }
  assert_int_equal(
      LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', (int)n, matrix, (int)n, values, values + n, NULL, 1, NULL, 1),
      0);
  test_free(matrix);
  return values;
}

/* What grows in the scheme itself is not the method's fault. */
static double true_limit(const double *values, size_t n, double complex (*factor)(double complex)) {
  const double first = 1 / largest(values, 2 * n);
  for (int trial = 0;; trial++) {
    const double dt = first * pow(1.002, trial);
    for (size_t k = 0; k < n; k++)
      if (cabs(factor(dt * (fmin(values[k], 0) + I * values[n + k]))) > 1 + 1e-9) return dt;
  }
}

static const char LINE[] = "return { equation = 'swe1d', operator = 'dg4', kernels = 'plain', mesh = { "
                           "domain = { 0, 1 }, elements = 5 },"
                           "initial = function(x) return { h = 2 + math.sin(2 * math.pi * x), hu = "
                           "math.cos(4 * math.pi * x) } end }";
static const char PLANE[] =
    "return { equation = 'swe2d', operator = 'dg4', kernels = 'plain', parameters = { g = 9.81 },"
    "mesh = { domain = { { 0, 1 }, { 0, 1.2 } }, elements = 2 }, initial = function(x, y) return {"
    "h = 100 + 10 * math.sin(2 * math.pi * x), hu = 300 * math.cos(2 * math.pi * y / 1.2), hv = 0 } end }";

static double least_ratio = INFINITY, most_ratio;

static void check_limit(const char *text, const char *const settings[3], double upwinding) {
  char upwind[64];
  snprintf(upwind, sizeof upwind, "upwind={ volume = %g, interface = %g }", upwinding, upwinding);
  double *values = NULL;
  for (size_t m = 0; m < COUNT(methods); m++) {
    const Started run =
        start_case(text, settings[0], settings[1], settings[2], upwind, methods[m].setting, NULL);
    if (!values) values = eigenvalues_of(run.solver);
    double estimate = 0;
    assert_ok(dpsbp_solver_stable_step(run.solver, &estimate));
    const double ratio = estimate / true_limit(values, state_size(run.solver), methods[m].factor);
    least_ratio = fmin(least_ratio, ratio), most_ratio = fmax(most_ratio, ratio);
    /* The automatic step takes 0.96 of the estimate. */
    if (!(ratio > 0.97 && 0.96 * ratio < 1))
      fail_msg("%s, %s, %s: %.3f of the limit", settings[0], upwind, methods[m].setting, ratio);
    end_case(run);
  }
  test_free(values);
}

static void the_estimate_is_near_the_true_limit(void **unused) {
  (void)unused;
  static const char *const lines[][3] = {{"operator=dg1", "mesh.elements=20", "form=split"},
                                         {"operator=dg3", "mesh.elements=12", "form=flux"},
                                         {"operator=dg6", "mesh.elements=8", "form=split"},
                                         {"operator=dg8", "mesh.elements=5", "upwind.rule=wave"},
                                         {"operator=fd2", "mesh.nodes=12", "form=split"},
                                         {"operator=fd5", "mesh.nodes=16", "form=split"},
                                         {"operator=fd6", "mesh.nodes=20", "form=flux"},
                                         {"operator=fd9", "mesh.nodes=20", "form=split"},
                                         {"operator=drp6", "mesh.nodes=20", "form=split"},
                                         {"operator=central4", "mesh.nodes=12", "form=split"},
                                         {"operator=fdopt7", "mesh.nodes=20", "form=split"}};
  static const char *const planes[][3] = {{"operator=dg3", "mesh.elements=3", "form=split"},
                                          {"operator=dg6", "mesh.elements=2", "form=split"},
                                          {"operator=fd5", "mesh.elements=1", "mesh.nodes=13"}};
  static const double multipliers[] = {0, 0.1, 0.3, 0.6, 1, 30};
  for (size_t k = 0; k < COUNT(multipliers); k++) {
    for (size_t i = 0; i < COUNT(lines); i++) check_limit(LINE, lines[i], multipliers[k]);
    for (size_t i = 0; i < COUNT(planes); i++) check_limit(PLANE, planes[i], multipliers[k]);
  }
  print_message("estimates are %.3f to %.3f of the limit\n", least_ratio, most_ratio);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(the_estimate_is_near_the_true_limit)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
