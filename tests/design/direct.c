/* Operators from a family and an order alone. */
#include "tests/design/measure.h"

static void check_family(const char *keys, int32_t least, int32_t most, int32_t step) {
  for (int32_t order = least; order <= most; order += step) {
    Operator *op = load(numbered(keys, order));
    const Verification *v = operator_verification(op);
    assert_true(v->holds && v->exact && v->interior_order >= order && v->boundary_order >= order / 2);
    assert_verified_on(op, operator_info(op)->least_nodes);
    if (order >= 3) assert_at_most(figures_of(matrices_of(op, FIGURE_NODES)).radius, 3.1);
    operator_destroy(op);
  }
}

static void every_order_gives_a_sound_operator(void **state) {
  (void)state;
  check_family("family = 'fd', order = ", 1, 12, 1);
  check_family("family = 'central', order = ", 2, 12, 2);
  check_family("family = 'drp', order = ", 3, 9, 1);
}

static void closures_are_as_good_as_the_published_ones(void **state) {
  (void)state;
  for (int32_t order = 2; order <= 9; order++) {
    const double published = figures(numbered("fd", order)).error;
    assert_at_most(figures(numbered("family = 'fd', order = ", order)).error, 1.05 * published);
  }
}

/* The minimax errors are those of an independent implementation. */
static void stencils_reach_the_minimax_error(void **state) {
  (void)state;
  static const double minimax[] = {0.0315, 0.0317, 0.0255, 0.0257};
  for (int32_t order = 4; order <= 7; order++) {
    Operator *op = load(numbered("family = 'drp', order = ", order));
    assert_near(dispersion_of(op), minimax[order - 4], 1e-4);
    operator_destroy(op);
  }
}

static void wider_stencils_disperse_less(void **state) {
  (void)state;
  double before = INFINITY;
  for (int32_t width = 6; width <= 16; width += 2) {
    Operator *op = load(numbered("family = 'drp', order = 4, width = ", width));
    assert_int_equal(operator_info(op)->width, width);
    assert_verified_on(op, 70);
    const double error = dispersion_of(op);
    assert_at_most(error, 0.95 * before);
    before = error;
    operator_destroy(op);
  }
}

static void rows_and_gaps_are_as_asked(void **state) {
  (void)state;
  static const char keys[] = "family = 'fd', order = 6, rows = 9, gaps = { 0.5, '7/8' }";
  Operator *op = load(keys);
  assert_int_equal(operator_info(op)->rows, 9);
  Matrices *m = matrices_of(op, 20);
  assert_near(mpq_get_d(m->x[2]), 1.375, 0);
  assert_near(mpq_get_d(m->x[19]), 17.75, 0);
  assert_same_matrices(m, load_matrices(keys, 20));
  operator_destroy(op);
}

static void spare_rows_do_no_harm(void **state) {
  (void)state;
  const double published = figures("fd4").error;
  for (int32_t rows = 5; rows <= 17; rows += 4)
    assert_at_most(figures(numbered("family = 'fd', order = 4, rows = ", rows)).error, 1.02 * published);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(every_order_gives_a_sound_operator),
                                     cmocka_unit_test(closures_are_as_good_as_the_published_ones),
                                     cmocka_unit_test(stencils_reach_the_minimax_error),
                                     cmocka_unit_test(wider_stencils_disperse_less),
                                     cmocka_unit_test(rows_and_gaps_are_as_asked),
                                     cmocka_unit_test(spare_rows_do_no_harm)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
