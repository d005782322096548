/* Functions that call tables are compiled, to the interpreter's values and faults. */
#include "runtime/case/function.h"
#include "tests/support/support.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

static const char CASE[] = "depth, wave = data('depth.txt'), data('wave.txt', { column = 2 })\n"
                           "return { equation = 'swe2d', operator = 'dg4', time = { stop = 2 },"
                           "mesh = { domain = { { 0, 3 }, { 0, 2 } }, elements = { 5, 3 } },"
                           "initial = function(x, y) return { h = 1, hu = 0, hv = 0 } end }";

static DpsbpCase *loaded;
static DpsbpSolver *solver;

static int finish(void **state) {
  (void)state;
  dpsbp_solver_destroy(solver), dpsbp_case_destroy(loaded);
  solver = NULL, loaded = NULL;
  return 0;
}

/* The files are gone before any function is traced, so a second reading would fail. */
static DpsbpStatus start(const char *first, const char *second) {
  Random random = {7};
  Text depth = {0};
  for (int i = 0; i <= 12; i++)
    for (int j = 0; j <= 8; j++)
      text_printf(&depth, "%.17g %g %.17g\n", i * i / 48.0, j / 4.0, random_uniform(&random, 1, 2));
  const char *files[] = {scratch_file("depth.txt", depth.data),
                         scratch_file("wave.txt", "0 0\n0.5 1\n1 0\n")};
  text_free(&depth);
  finish(NULL);
  assert_ok(dpsbp_case_parse(scratch_path("case.lua"), CASE, (const char *[]){first, second}, second ? 2 : 1,
                             &loaded));
  for (size_t k = 0; k < COUNT(files); k++) assert_int_equal(unlink(files[k]), 0);
  return dpsbp_case_start(loaded, NULL, &solver);
}

static void the_machine_gives_the_bits_of_lua(void **state) {
  (void)state;
  enum { NODES = 5 * 3 * 25 };
  assert_ok(start(
      "exact=function(x, y, t) return { h = depth(x, y) * wave(t), hu = depth(3 - x, 2 * t) + wave(y / 2),"
      "hv = math.max(1.5, depth(depth(x, y), y)) } end",
      NULL));
  const CaseFunction function = {loaded, solver, loaded->exact, .timed = true};
  Trace trace;
  function_trace(&function, &(double){0.3}, 1, &trace);
  assert_null(trace.reason);
  int uniform = 0;
  for (Expr e = 0; e < graph_size(trace.graph); e++)
    uniform += graph_node(trace.graph, e)->op == OP_LOOKUP && !graph_node(trace.graph, e)->varies;
  assert_int_equal(uniform, 1);
  static double compiled[3 * NODES], interpreted[3 * NODES];
  assert_ok(function_evaluate(&function, &trace, 0.3, compiled));
  assert_ok(
      function_evaluate(&function, &(Trace){.reason = "none", .smooth = trace.smooth}, 0.3, interpreted));
  assert_memory_equal(compiled, interpreted, sizeof compiled);
  graph_destroy(trace.graph);
}

/* Still water gains the area under the series. */
static void a_source_runs_until_its_table_ends(void **state) {
  (void)state;
  static const char *const steps[] = {"time.dt=1 / 256", "time.tolerance=1e-6"};
  for (size_t k = 0; k < COUNT(steps); k++) {
    assert_ok(
        start("source=function(x, y, t) return { h = math.max(wave(t), 0), hu = 0, hv = 0 } end", steps[k]));
    assert_string_equal(solver_source_kind(solver), "compiled");
    assert_ok(dpsbp_solver_advance(solver, 1, INT64_MAX));
    double total = 0;
    assert_ok(solver_totals(solver, (const char *[]){"h"}, 1, &total));
    assert_near(total / 6, 1.5, k ? 1e-4 : 1e-12);
    assert_int_not_equal(dpsbp_solver_advance(solver, 2, INT64_MAX), DPSBP_OK);
    assert_non_null(strstr(dpsbp_error_message(), "wave.txt: (1.0"));
  }
}

static void no_operation_hides_a_fault(void **state) {
  (void)state;
  static const char *const hidden[] = {"math.max(1, depth(x + 1, y))", "math.max(depth(x + 1, y), 1)",
                                       "math.min(1, depth(x + 1, y))", "depth(x + 1, y) ^ 0",
                                       "depth(x + 1, y) and 1"};
  for (size_t k = 0; k < COUNT(hidden); k++) {
    Text initial = {0};
    text_printf(&initial, "initial=function(x, y) return { h = %s, hu = 0, hv = 0 } end", hidden[k]);
    assert_refused(start(initial.data, NULL), "is outside the table, whose coordinate 1 runs from 0 to 3");
    text_free(&initial);
  }
  assert_refused(start("initial=function(x, y) return { h = depth(x), hu = 0, hv = 0 } end", NULL),
                 "has 2 coordinates, but is called with 1");
}

static void a_table_is_not_differentiated(void **state) {
  (void)state;
  assert_refused(
      start("exact=function(x, y, t) return { h = 1 + wave(t), hu = 0, hv = 0 } end", "source=manufactured"),
      "since it calls a table");
  assert_ok(start("exact=function(x, y, t) return { h = t + wave(0.5), hu = 0, hv = 0 } end",
                  "source=manufactured"));
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(the_machine_gives_the_bits_of_lua),
                                     cmocka_unit_test(a_source_runs_until_its_table_ends),
                                     cmocka_unit_test(no_operation_hides_a_fault),
                                     cmocka_unit_test(a_table_is_not_differentiated)};
  return cmocka_run_group_tests(tests, NULL, finish);
}
