/* The choice among trials whose errors and seconds are made up. */
#include "runtime/compare/results.h"
#include "tests/support/support.h"

#include <math.h>

static Results results;

/* Each point is an error and its seconds, from the coarsest mesh on. */
static void add(const char *name, const double (*points)[2], size_t count) {
  Ladder *ladder = &results.ladders[results.count++];
  for (ladder->count = 0; ladder->count < count; ladder->count++)
    ladder->trials[ladder->count] =
        (Trial){.reference = name, .error = points[ladder->count][0], .seconds = points[ladder->count][1]};
}

static void assert_cheapest(double wanted, size_t reaching, const char *name, double seconds) {
  Trial *ranking[MOST_OPERATORS];
  results.terms.wanted = wanted;
  assert_int_equal(results_rank(&results, ranking), reaching);
  if (reaching == 0) return;
  assert_string_equal(ranking[0]->reference, name);
  assert_near(ranking[0]->seconds, seconds, 0);
}

static void the_cheapest_depends_on_the_error(void **state) {
  (void)state;
  results = (Results){0};
  add("low", (const double[][2]){{1e-1, 1}, {1e-2, 2}, {1e-3, 8}, {1e-4, 32}}, 4);
  add("high", (const double[][2]){{1e-1, 3}, {1e-3, 6}, {1e-5, 12}, {1e-6, 11}}, 4);
  assert_cheapest(1e-2, 2, "low", 2);
  assert_cheapest(1e-3, 2, "high", 6);
  assert_cheapest(1e-5, 1, "high", 11);
  assert_cheapest(1e-7, 0, NULL, 0);
  results.reference.uncertainty = 1e-4;
  assert_cheapest(1e-2, 2, "high", 6);
}

static void luck_and_breakdowns_do_not_count(void **state) {
  (void)state;
  results = (Results){0};
  add("lucky", (const double[][2]){{0, 1}, {1e-1, 2}, {1e-3, 9}}, 3);
  add("fragile", (const double[][2]){{1e-3, 1}, {NAN, 2}}, 2);
  assert_cheapest(1e-2, 1, "lucky", 9);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(the_cheapest_depends_on_the_error),
                                     cmocka_unit_test(luck_and_breakdowns_do_not_count)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
