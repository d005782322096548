/* Seeded random specs each give a verified operator, or a refusal that says what to do. */
#include "tests/design/measure.h"

#include <stdlib.h>

static bool sometimes(Random *random, int32_t one_in) { return random_integer(random, 1, one_in) == 1; }

static void add_list(Text *keys, Random *random, const char *key, int32_t most, double lower, double upper) {
  text_printf(keys, ", %s = {", key);
  for (int32_t i = random_integer(random, 1, most); i > 0; i--)
    text_printf(keys, " %.2f,", random_uniform(random, lower, upper));
  text_add(keys, " }");
}

static void add_differences(Text *keys, Random *random) {
  static const char *const families[] = {"fd", "fd", "drp", "central"};
  const int32_t family = random_integer(random, 0, 3), order = random_integer(random, 1, 12);
  text_printf(keys, "family = '%s', order = %d", families[family], family == 3 ? order + order % 2 : order);
  if (sometimes(random, 2)) text_printf(keys, ", rows = %d", order + random_integer(random, 0, 5));
  if (sometimes(random, family == 2 ? 2 : 20))
    text_printf(keys, ", width = %d", random_integer(random, 4, 16));
  if (sometimes(random, 3)) add_list(keys, random, "gaps", 3, 0.3, 1.4);
  if (sometimes(random, 6)) text_printf(keys, ", max_radius = %.1f", random_uniform(random, 1, 5));
  if (sometimes(random, 10))
    text_printf(keys, ", pins = { { 3, %d, %.2f } }", random_integer(random, 1, 4),
                random_uniform(random, -1, 1));
}

static void each_spec_is_verified_or_refused(void **state) {
  (void)state;
  const char *more = getenv("DPSBP_RANDOM_SPECS");
  int64_t count = 120, verified = 0;
  if (more) assert_true(text_to_integer(more, &count));
  Random random = {2026};
  for (int64_t i = 0; i < count; i++) {
    Text keys = {0};
    if (sometimes(&random, 8)) {
      text_printf(&keys, "family = 'dg', degree = %d", random_integer(&random, 1, 12));
      add_list(&keys, &random, "dissipation", 5, -3, 0);
    } else {
      add_differences(&keys, &random);
    }
    Operator *op = NULL;
    const DpsbpStatus status = load_keys(&op, keys.data);
    if (status == DPSBP_OK)
      assert_verified_on(op, operator_info(op)->least_nodes + random_integer(&random, 0, 20));
    verified += status == DPSBP_OK;

    /* Only the user's own pins may break an identity. */
    const char *message = dpsbp_error_message();
    const bool clear = strstr(message, "mine.lua: ") && (strstr(message, "; ") || strstr(message, " from "));
    if (status != DPSBP_OK && (!clear || (status == DPSBP_FAILED && !strstr(keys.data, "pins"))))
      fail_msg("%s\n%s", keys.data, message);
    operator_destroy(op);
    text_free(&keys);
  }
  assert_in_range(verified, count / 2, count - count / 10);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(each_spec_is_verified_or_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
