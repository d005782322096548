/* Kernels that are made on demand from random equations, against the plain path. */
#include "tests/kernel/schemes.h"

#include <stdlib.h>

/* Finite and smooth enough for |u|, |v| <= 1. */
static void add_expression(Text *text, Random *random, int depth) {
  static const char *const leaves[] = {"q.u", "q.v", "q.u", "p.a", "0.3"};
  static const char *const forms[] = {
      "(@ + @)",          "(@ - @)",     "(@ * @)",         "(@ / (2 + sin(@)))", "(2 + cos(@)) ^ 1.3",
      "sqrt(1 + abs(@))", "exp(cos(@))", "log(3 + sin(@))", "max(@, @)",          "min(@, @)",
      "(@) ^ 2"};
  if (depth == 0) {
    text_add(text, leaves[random_integer(random, 0, COUNT(leaves) - 1)]);
    return;
  }
  for (const char *at = forms[random_integer(random, 0, COUNT(forms) - 1)]; *at; at++)
    *at == '@' ? add_expression(text, random, random_integer(random, 0, depth - 1))
               : text_add_bytes(text, at, 1);
}

static const char *random_equation(Random *random, int32_t dimensions) {
  static const char pattern[] =
      "return { name = 'random', dimensions = #, fields = { 'u', 'v' }, parameters = { a = 0.7 },\n"
      "forms = { only = function(q, p) return { u = @ - @ * D(@ + q.v, 1) + D(@, #), v = D(@ * q.u, #) / (2 "
      "+ sin(@)) } end },\n"
      "rules = { only = function(q, p) return { u = U(abs(@ + q.u), q.u, #), v = @ * U(2 + sin(q.v), @, 1) } "
      "end },\n"
      "entropy = function(q) return q.u ^ 2 end, wave_speeds = function() return { table.unpack({ 1, 1 }, 1, "
      "#) } end }";
  Text text = {0};
  for (const char *at = pattern; *at; at++)
    *at == '@' ? add_expression(&text, random, 3)
               : text_add_bytes(&text, *at == '#' ? &"012"[dimensions] : at, 1);
  const char *path = scratch_file("random.lua", text_string(&text));
  text_free(&text);
  return path;
}

static void count_note(void *count, const char *note) { (void)note, ++*(int *)count; }

static void kernels_on_demand_equal_the_plain_path(void **unused) {
  (void)unused;
  static const char *const operators[] = {"dg2", "fd3", "dg3", "central4"};
  enum { TRIALS = 8 };
  Random random = {10};
  int notes = 0;
  dpsbp_set_note_handler(count_note, &notes);
  setenv("XDG_CACHE_HOME", scratch_path("cache"), true);
  for (int trial = 0; trial < TRIALS; trial++) {
    DpsbpProblem problem = dpsbp_problem_defaults();
    problem.dimensions = 1 + trial / 4, problem.equation = random_equation(&random, problem.dimensions);
    problem.operator_name = operators[trial % 4], problem.nodes = trial % 2 ? 13 : 0, problem.elements[0] = 3,
    problem.elements[1] = 2;
    double *state = NULL;
    DpsbpSolver *fused = rough_solver(&problem, &random, &state), *plain = NULL;
    assert_non_null(solver_kernel(fused));
    problem.kernels = "plain";
    assert_ok(dpsbp_solver_create(&problem, &plain));
    assert_ok(dpsbp_solver_start(plain, state));
    double *direction = rough_state(fused, &random, 1), *expected = new_state(fused);
    for (int tangent = 0; tangent < 2; tangent++) {
      assert_ok(tangent ? dpsbp_solver_tangent(fused, direction, state) : dpsbp_solver_rate(fused, state));
      assert_ok(tangent ? dpsbp_solver_tangent(plain, direction, expected)
                        : dpsbp_solver_rate(plain, expected));
      assert_states_agree(fused, tangent ? "tangent" : "rate", state, expected, 1e-13);
    }
    test_free(state), test_free(direction), test_free(expected);
    dpsbp_solver_destroy(fused), dpsbp_solver_destroy(plain);
  }
  dpsbp_set_note_handler(NULL, NULL);
  assert_int_equal(notes, TRIALS);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(kernels_on_demand_equal_the_plain_path)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
