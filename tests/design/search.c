/* The search, on small problems. */
#include "tests/design/measure.h"

static void it_finds_the_shipped_operator_again(void **state) {
  (void)state;
  const Figures found = figures("family = 'fd', order = 7, gaps = 2, max_radius = 2.3, starts = 1");
  assert_near(found.error / figures("fdopt7").error, 1, 0.01);
}

static void a_seed_fixes_the_result(void **state) {
  (void)state;
  static const char keys[] = "family = 'fd', order = 5, gaps = 1, starts = 2, seed = 5";
  assert_same_matrices(load_matrices(keys, 9), load_matrices(keys, 9));
}

static void the_cap_and_the_objective_steer_it(void **state) {
  (void)state;
  const Figures direct = figures("family = 'fd', order = 6");
  const Figures wave = figures("family = 'fd', order = 6, objective = 'wave', starts = 1");
  const Figures capped = figures("family = 'fd', order = 6, objective = 'wave', max_radius = 2, starts = 1");
  const Figures stiff = figures("family = 'fd', order = 6, objective = 'radius', starts = 1");
  assert_true(wave.error < direct.error && wave.error < capped.error);
  assert_true(stiff.radius < capped.radius && capped.radius <= 2 && 2 < wave.radius);
}

static void it_keeps_the_pins_and_chooses_the_rest(void **state) {
  (void)state;
  Matrices *m = load_matrices("family = 'fd', order = 4, rows = 5, objective = 'wave', starts = 1,"
                              "pins = { { 'h', 1, '1/3' }, { 5, 5, '-4/5' }, { 'h', 1, '2/6' } }",
                              11);
  assert_int_equal(mpq_cmp_si(m->h[0], 1, 3), 0);
  mpq_mul(m->h[4], m->h[4], m->d_plus[4 * 11 + 4]);
  assert_int_equal(mpq_cmp_si(m->h[4], -4, 5), 0);
  matrices_destroy(m);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(it_finds_the_shipped_operator_again),
                                     cmocka_unit_test(a_seed_fixes_the_result),
                                     cmocka_unit_test(the_cap_and_the_objective_steer_it),
                                     cmocka_unit_test(it_keeps_the_pins_and_chooses_the_rest)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
