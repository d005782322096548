/* The fast printing of numbers, against printf. */
#include "common/digits.h"
#include "tests/support/support.h"

#include <math.h>

static void check(double value) {
  char ours[DIGITS_SIZE + 1], theirs[DIGITS_SIZE];
  ours[digits_format(ours, value)] = '\0';
  snprintf(theirs, sizeof theirs, "%.17g", value);
  assert_string_equal(ours, theirs);
}

static void the_digits_are_those_of_printf(void **unused) {
  (void)unused;
  Random random = {17};
  check(0), check(-0.0), check(INFINITY), check(NAN), check(5e-324);
  for (int power = -20; power <= 20; power++) {
    const double ten = pow(10, power);
    check(ten), check(nextafter(ten, 0)), check(-nextafter(ten, INFINITY));
    for (int k = 0; k < 3000; k++) {
      check(ten * random_uniform(&random, -10, 10));
      check(ldexp(random_integer(&random, 1, 1 << 20), 3 * power - 20)); /* short, and often a tie */
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(the_digits_are_those_of_printf)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
