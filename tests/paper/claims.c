/* The report's tests of the paper's claims, on made-up results that should fail them. */
#include "runtime/paper/claims.h"
#include "tests/support/support.h"

static const char *const operators[] = {"dg4", NULL};
static const Study study = {.name = "s", .operators = operators, .longest = {"longer", 20}};

/* Takes over `summary`. */
static bool holds_for(bool (*claim)(Work *, Text *), const char *kind, json_t *summary) {
  static Work work;
  work = (Work){.study = &study};
  work_plan(&work, "dg4", kind, "spectrum burgers");
  work.jobs[0].summary = summary;
  Text measured = {0};
  const bool holds = claim(&work, &measured);
  assert_false(work.incomplete);
  text_free(&measured);
  json_decref(summary);
  return holds;
}

static bool is_even(int growing, int decaying, double leftmost) {
  return holds_for(split_form_is_unstable, "split",
                   json_pack("{s:b, s:i, s:i, s:i, s:{s:f}, s:{s:f}}", "stable", false, "eigenvalues", 100,
                             "growing", growing, "decaying", decaying, "rightmost", "re", 1.0, "leftmost",
                             "re", leftmost));
}

static void an_even_split_counts_all_eigenvalues(void **state) {
  (void)state;
  assert_true(is_even(30, 34, -1));
  assert_false(is_even(2, 90, -1));
  assert_false(is_even(90, 2, -1));
  assert_false(is_even(30, 34, -2));
}

static bool growth_ends(double time, double rate) {
  return holds_for(growth_slows, "longer",
                   json_pack("{s:{s:f}, s:{s:{s:f, s:f, s:f}}}", "rightmost", "re", 1.0, "schemes", "split",
                             "time", time, "final_rate", rate, "final_norm", 1.0));
}

static void a_breakdown_is_no_end_of_growth(void **state) {
  (void)state;
  assert_true(growth_ends(20, 0.1));
  assert_false(growth_ends(20, 0.9));
  assert_false(growth_ends(15, 0.1));
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(an_even_split_counts_all_eigenvalues),
                                     cmocka_unit_test(a_breakdown_is_no_end_of_growth)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
