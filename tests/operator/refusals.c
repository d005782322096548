/* Specs that give no operator, and what they are told. */
#include "tests/operator/load.h"

typedef struct {
  const char *keys, *text;
} Refusal;

static void check_all(const Refusal *refusals, size_t count, DpsbpStatus status) {
  for (size_t i = 0; i < count; i++) {
    Operator *op = NULL;
    assert_fails(load_keys(&op, refusals[i].keys), status, refusals[i].text);
    assert_non_null(strstr(dpsbp_error_message(), "mine.lua"));
    assert_null(op);
  }
}

#define FD4 "family = 'fd', order = 4, "

static void bad_keys_and_values(void **state) {
  (void)state;
  static const Refusal refusals[] = {
      {"order = 4", "family"},
      {"family = 'fd'", "order"},
      {"family = 'dpr', order = 4", "\"drp\""},
      {"family = 'fd', ordre = 4", "\"order\""},
      {"family = 'fd', order = 1e9", "12"},
      {"family = 'fd', order = 4.5", "order"},
      {"family = 'fd', order = '4'", "order"},
      {"family = 'drp', order = 2", "order"},
      {"family = 'central', order = 5", "use 4 or 6"},
      {"family = 'dg', order = 4", "takes degree"},
      {"family = 'dg', degree = 17", "16"},
      {"family = 'dg', degree = 4, precision = 8", "precision"},
      {"family = 'dg', degree = 4, dissipation = 0/0", "dissipation"},
      {"family = 'dg', degree = 4, dissipation = true", "must be a number"},
      {"family = 'dg', degree = 1, dissipation = { -1, -1 }", "mode 0"},
      {"family = 'dg', degree = 1, dissipation = { 0, 0, -1 }", "dissipation"},
      {FD4 "dissipation = -0.1", "is no key of the family \"fd\""},
      {FD4 "name = '../x'", "name"},
      {FD4 "rows = -1", "rows"},
      {FD4 "width = 8", "family = \"drp\""},
      {FD4 "gaps = { 0 }", "gaps[1]"},
      {FD4 "gaps = 1, objective = 'truncation'", "only a search chooses gaps"},
      {FD4 "objective = 'wav'", "\"wave\""},
      {FD4 "max_radius = 0", "max_radius"},
      {FD4 "pins = { 4, 4, '1' }", "a pin is { row, column, value }"},
      {FD4 "pins = { { 0, 4, '1' } }", "pins[1][1]"},
      {FD4 "rows = 4, pins = { { 4, 5, '1' } }", "pins[1][2]"},
      {FD4 "pins = { { 4, 4, '1/0' } }", "such as \"-13/16\""},
      {FD4 "pins = { { 4, 4, '-0,8' } }", "pins[1][3]"},
      {FD4 "pins = { { 4, 4, '1e999999999' } }", "pins[1][3]"},
      {FD4 "pins = { { 4, 4, 1e300 } }", "too large"},
      {"family = 'drp', order = 4, width = 5", "use 6 or more"},
      {"family = 'drp', order = 3, width = 7, stencil = { 0, 0, 0, 0, 0, 0 }", "leave width out"},
  };
  check_all(refusals, COUNT(refusals), DPSBP_BAD_INPUT);
}

static void impossible_requests(void **state) {
  (void)state;
  static const Refusal refusals[] = {
      {FD4 "pins = {}", "1 free parameter left. Pin { 3, 3 } as well"},
      {"family = 'fd', order = 6, pins = { { 6, 6, '-3559/6128' } }", "3 free parameters left"},
      {FD4 "pins = { { 4, 4, '-13/16' }, { 1, 1, 0 } }",
       "pins[2]: contradicts the order conditions and the pins before it, which already fix { 1, 1 } at "
       "-1/48"},
      {FD4 "pins = { { 'h', 1, '1/2' } }", "already fix { \"h\", 1 } at 49/144"},
      {FD4 "gaps = 1, pins = { { 4, 4, -1 } }", "list the gaps"},
      {FD4 "rows = 3", "no closure with 3 rows; use 4"},
      {FD4 "rows = 4, gaps = { 0.5, 0.9 }", "would reach a shifted node; use 5"},
      {"family = 'fd', order = 1, rows = 3", "order 1 has one boundary row"},
      {"family = 'fd', order = 10, rows = 10", "order 10 has no positive weights with 10 rows; use 12"},
      {"family = 'fd', order = 11, rows = 10", "use 12"},
      {"family = 'fd', order = 12, rows = 12", "use 15"},
      {"family = 'fd', order = 12, rows = 14, max_radius = 4", "max_radius"},
      {FD4 "max_radius = 2.5", "objective = \"wave\""},
      {FD4 "max_radius = 1, objective = 'wave', starts = 1", "the interior stencil alone"},
      {FD4 "rows = 5, pins = { { 4, 4, 1 } }, objective = 'wave', starts = 1", "no closure that meets them"},
  };
  check_all(refusals, COUNT(refusals), DPSBP_BAD_INPUT);
}

static void pins_that_break_an_identity(void **state) {
  (void)state;
  static const Refusal refusals[] = {
      {"family = 'central', order = 2, rows = 3, pins = { { 'h', 1, -1 } }",
       "A.1 fails: the weight of row 1"},
      {"family = 'central', order = 2, rows = 3, pins = { { 'h', 1, 0 } }", "A.1 fails: the weight of row 1"},
      {FD4 "stencil = { '-1/4', '-5/6', '3/2', '-1/2', 0.0833 }", "A.2 fails"},
      {FD4 "pins = { { 4, 4, '13/16' } }",
       "A.4 fails: S = H (D+ - D-) has a positive eigenvalue, met at row"},
      {"family = 'dg', degree = 3, dissipation = 0.1", "(residual 0.1); dissipation must be negative"},
  };
  check_all(refusals, COUNT(refusals), DPSBP_FAILED);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(bad_keys_and_values),
                                     cmocka_unit_test(impossible_requests),
                                     cmocka_unit_test(pins_that_break_an_identity)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
