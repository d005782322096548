/* The figures, against time stepping, closed forms and an independent implementation. */
#include "tests/design/measure.h"

enum { NODES = 20, STEPS = 4000 };

/* next = u + dt A v, with A written out from its definition. */
static void euler(const Matrices *m, const double complex *u, double dt, const double complex *v,
                  double complex *next) {
  for (int32_t i = 0; i < NODES; i++) {
    double complex rate = i == 0 ? -(v[0] - v[NODES - 1]) / mpq_get_d(m->h[0]) : 0;
    for (int32_t j = 0; j < NODES; j++)
      if (mpq_sgn(m->d_minus[i * NODES + j])) rate -= mpq_get_d(m->d_minus[i * NODES + j]) * v[j];
    next[i] = u[i] + dt * rate;
  }
}

static void wave_errors_match_time_stepping(void **state) {
  (void)state;
  Matrices *m = load_matrices("fdopt7", NODES);
  const int32_t wave = 2;
  double error = 0, sum = 0;
  assert_ok(wave_errors(m, &wave, 1, &error));
  matrices_to_unit_interval(m);
  double complex f[NODES], u[NODES], a[NODES], b[NODES];
  for (int32_t i = 0; i < NODES; i++) u[i] = f[i] = cexp(2 * M_PI * I * wave * mpq_get_d(m->x[i]));
  for (int32_t step = 0; step < STEPS; step++) {
    euler(m, u, 1.0 / STEPS / 4, u, a);
    euler(m, u, 1.0 / STEPS / 3, a, b);
    euler(m, u, 1.0 / STEPS / 2, b, a);
    euler(m, u, 1.0 / STEPS, a, u);
  }
  for (int32_t i = 0; i < NODES; i++) sum += mpq_get_d(m->h[i]) * pow(cabs(u[i] - f[i]), 2);
  assert_near(error, sqrt(sum), 1e-10);
  matrices_destroy(m);
}

/* On two nodes A = (-2, 2; 2, -2). */
static void the_radius_has_a_closed_form(void **state) {
  (void)state;
  assert_near(figures_of(load_matrices("fd1", 2)).radius, 4, 1e-14);
}

static void the_published_operators_have_their_known_figures(void **state) {
  (void)state;
  static const Figures known[] = {{3.67e-2, 2.61}, {1.17e-2, 1.61}, {4.75e-3, 2.02},
                                  {5.73e-3, 1.70}, {3.46e-3, 2.07}, {3.82e-3, 1.92}};
  static const double dispersion[] = {0.0621, 0.0493, 0.0428, 0.0422};
  for (int32_t order = 4; order <= 9; order++) {
    const Figures found = figures(numbered("fd", order));
    assert_near(found.error / known[order - 4].error, 1, 0.005);
    assert_near(found.radius, known[order - 4].radius, 0.005);
  }
  for (int32_t order = 4; order <= 7; order++) {
    Operator *op = load(numbered("drp", order));
    assert_near(dispersion_of(op), dispersion[order - 4], 5e-5);
    operator_destroy(op);
  }
}

/* |sigma| = 2 sin(kappa / 2) falls furthest short at pi. */
static void dispersion_has_a_closed_form(void **state) {
  (void)state;
  assert_near(dispersion_error((const double[]){-1, 1}, 0, 2), 1 - 2 / M_PI, 1e-14);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(wave_errors_match_time_stepping),
                                     cmocka_unit_test(the_radius_has_a_closed_form),
                                     cmocka_unit_test(the_published_operators_have_their_known_figures),
                                     cmocka_unit_test(dispersion_has_a_closed_form)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
