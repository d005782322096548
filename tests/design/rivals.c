/* fdopt against the tables of Mattsson, Niemelä and Winters 2026, on grids that no search saw. */
#include "tests/design/measure.h"
#include "tests/operator/published.h"

static json_t *reference;

static void the_gain_holds_on_other_grids(void **state) {
  (void)state;
  /* At orders 5 and 7, coarse grids show little but the error of the interior, which both share. */
  static const int32_t grids[] = {37, 64, 101};
  static const double share[][COUNT(grids)] = {{1, 1, 1}, {1.01, 1, 1},      {1, 1, 1},
                                               {1, 1, 1}, {0.9, 0.85, 0.85}, {0.7, 0.5, 0.5}};
  for (int32_t order = 4; order <= 9; order++) {
    Operator *op = load(numbered("fdopt", order));
    const char *rival = numbered("shifted", order);
    assert_at_most(figures_of(matrices_of(op, FIGURE_NODES)).error,
                   figures_of(published_matrices(reference, rival, FIGURE_NODES)).error);
    for (size_t i = 0; i < COUNT(grids); i++)
      assert_at_most(unseen_error(matrices_of(op, grids[i])),
                     share[order - 4][i] * unseen_error(published_matrices(reference, rival, grids[i])));
    operator_destroy(op);
  }
}

int main(void) {
  reference = reference_open("operators.json");
  const struct CMUnitTest tests[] = {cmocka_unit_test(the_gain_holds_on_other_grids)};
  const int failures = cmocka_run_group_tests(tests, NULL, NULL);
  json_decref(reference);
  return failures;
}
