/* The order conditions and the pins give the published tables, to the last digit. */
#include "tests/operator/published.h"
#include "tests/operator/load.h"

static json_t *reference;

static void derived_operators_equal_the_tables(void **state) {
  (void)state;
  static const char *const names[] = {"fd2", "fd3", "fd4",  "fd5",  "fd6",  "fd7",
                                      "fd8", "fd9", "drp4", "drp5", "drp6", "drp7"};
  for (size_t i = 0; i < COUNT(names); i++) {
    Operator *op = load(names[i]);
    const int32_t least = operator_info(op)->least_nodes, counts[] = {least, least + 1, 33};
    for (size_t j = 0; j < COUNT(counts); j++)
      assert_same_matrices(matrices_of(op, counts[j]), published_matrices(reference, names[i], counts[j]));
    operator_destroy(op);
  }
}

static void tables_of_fifteen_digits_hold_to_fifteen_digits(void **state) {
  (void)state;
  for (int32_t order = 2; order <= 9; order++) {
    char name[32];
    (void)snprintf(name, sizeof name, "shifted%d", order);
    Matrices *m = published_matrices(reference, name, 25);
    Verification v;
    assert_ok(verify_matrices(m, &(Claims){.tolerance = 1e-14}, &v));
    assert_ok(verification_status(&v));
    assert_int_equal(v.interior_order, order);
    assert_int_equal(v.boundary_order, order / 2);
    assert_ok(verify_matrices(m, &(Claims){.tolerance = 1e-18}, &v));
    assert_false(v.holds);
    matrices_destroy(m);
  }
}

int main(void) {
  reference = reference_open("operators.json");
  const struct CMUnitTest tests[] = {cmocka_unit_test(derived_operators_equal_the_tables),
                                     cmocka_unit_test(tables_of_fifteen_digits_hold_to_fifteen_digits)};
  const int failures = cmocka_run_group_tests(tests, NULL, NULL);
  json_decref(reference);
  return failures;
}
