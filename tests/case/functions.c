/* A case's functions, compiled and interpreted; and manufactured sources. */
#include "runtime/case/trace.h"
#include "tests/kernel/schemes.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const char PLANE[] =
    "return { equation = 'swe2d', operator = 'dg4', parameters = { g = 2, f = 0.5 }, time = { stop = 1 },"
    "mesh = { domain = { { -1, 2 }, { 0, 1.5 } }, elements = { 5, 3 } },"
    "initial = function(x, y) return { h = 3, hu = 0, hv = 0 } end }";

/* Every value stays finite. With `continuous`, nothing jumps either. */
static void add_expression(Text *text, Random *random, int depth, bool continuous) {
  static const char *const leaves[] = {"x", "y", "t", "x", "y", "2", "-0.3", "parameters.g", "math.pi"};
  static const char *const forms[] = {"(@ + @)",
                                      "(@ - @)",
                                      "(@ * @)",
                                      "(- @)",
                                      "(@ / (2 + math.sin(@)))",
                                      "(@) ^ 2",
                                      "(1 + math.abs(@)) ^ 0.7",
                                      "2 ^ math.cos(@)",
                                      "math.sqrt(1 + (@) ^ 2)",
                                      "math.exp(math.sin(@))",
                                      "math.log(2 + math.cos(@))",
                                      "math.tan(math.sin(@))",
                                      "math.atan(@)",
                                      "math.asin(math.sin(@) / 2)",
                                      "math.acos(math.cos(@) / 2)",
                                      "math.max(@, @, @)",
                                      "math.min(@, @)",
                                      "math.rad(math.deg(@))",
                                      "(@ - @ * @)",
                                      "math.atan(@, @)",
                                      "math.floor(@)",
                                      "math.ceil(@)",
                                      "((@) % 0.7)",
                                      "((@) % -0.7)",
                                      "((@) // 0.3)",
                                      "math.fmod(@, 0.4)"};
  enum { CONTINUOUS_FORMS = 19 };
  if (depth == 0) {
    text_add(text, leaves[random_integer(random, 0, COUNT(leaves) - 1)]);
    return;
  }
  for (const char *at = forms[random_integer(random, 0, (continuous ? CONTINUOUS_FORMS : COUNT(forms)) - 1)];
       *at; at++)
    *at == '@' ? add_expression(text, random, random_integer(random, 0, depth - 1), continuous)
               : text_add_bytes(text, at, 1);
}

static void add_function(Text *text, const char *key, Random *random, bool continuous) {
  text_printf(text, "%s=function(x, y, t) t = t or 0.2 return { h = 3 + math.sin(", key);
  for (int field = 0; field < 3; field++) {
    add_expression(text, random, 4, continuous);
    text_add(text, field == 0 ? "), hu = " : field == 1 ? ", hv = " : " } end");
  }
}

static Trace trace_of(Started run, const char *key) {
  Trace trace;
  trace_function(&(CaseFunction){run.loaded, run.solver, value_field(case_table(run.loaded), key),
                                 .timed = strcmp(key, "initial") != 0},
                 &trace);
  graph_destroy(trace.graph);
  return trace;
}

static void assert_lua_gives_the_state(Started run, bool smooth) {
  const size_t nodes = dpsbp_solver_info(run.solver)->nodes;
  double *state = new_state(run.solver), at[MOST_DIMENSIONS];
  dpsbp_solver_get_state(run.solver, state);
  for (size_t node = 0; node < nodes; node++) {
    const Mesh *mesh = solver_mesh(run.solver);
    (smooth ? mesh_position : mesh_inner_position)(mesh, mesh_place_of(mesh, node), at);
    Value result;
    assert_ok(script_call(run.loaded->initial, at, 2, &result));
    for (size_t c = 0; c < 3; c++) {
      double value = NAN;
      assert_ok(value_number(value_field(result, dpsbp_solver_info(run.solver)->field_names[c]), &value));
      assert_near(state[c * nodes + node], value, 0);
    }
    value_release(result);
  }
  test_free(state);
}

static void a_compiled_initial_state_has_the_bits_of_lua(void **unused) {
  (void)unused;
  Random random = {5};
  for (int trial = 0; trial < 150; trial++) {
    Text text = {0};
    add_function(&text, "initial", &random, false);
    const Started run = start_case(PLANE, text_string(&text), NULL);
    const Trace trace = trace_of(run, "initial");
    if (trace.reason) fail_msg("%s: %s", text_string(&text), trace.reason);
    assert_lua_gives_the_state(run, trace.smooth);
    end_case(run);
    text_free(&text);
  }
}

static void assert_same_run(Started a, Started b, double stop, double tolerance) {
  double *first = new_state(a.solver), *second = new_state(b.solver);
  assert_ok(dpsbp_solver_advance(a.solver, stop, INT64_MAX));
  assert_ok(dpsbp_solver_advance(b.solver, stop, INT64_MAX));
  dpsbp_solver_get_state(a.solver, first), dpsbp_solver_get_state(b.solver, second);
  assert_states_agree(a.solver, "the forced state", first, second, tolerance);
  test_free(first), test_free(second);
  end_case(a), end_case(b);
}

static void a_compiled_source_equals_an_interpreted_one(void **unused) {
  (void)unused;
  static const char *const meshes[][2] = {
      {"operator=dg4", "mesh.nodes=5"}, {"operator=fd4", "mesh.nodes=11"}, {"kernels=plain", "mesh.nodes=5"}};
  Random random = {6};
  for (int trial = 0; trial < 30; trial++) {
    const char *const *mesh = meshes[trial % 3];
    Text source = {0}, branching = {0};
    add_function(&source, "source", &random, true);
    text_printf(&branching, "source=function(x, y, t) if x < 9 then return (%s)(x, y, t) end end",
                strchr(text_string(&source), '=') + 1);
    const Started compiled = start_case(PLANE, text_string(&source), "time.dt=1e-3", mesh[0], mesh[1], NULL);
    const Started interpreted =
        start_case(PLANE, text_string(&branching), "time.dt=1e-3", mesh[0], mesh[1], NULL);
    assert_string_equal(solver_source_kind(compiled.solver), "compiled");
    assert_string_equal(solver_source_kind(interpreted.solver), "interpreted");
    assert_same_run(compiled, interpreted, 3e-3, 1e-13);
    text_free(&source), text_free(&branching);
  }
}

/* Each would give wrong values, at some node that a sample might miss, if its trace were trusted. */
static void what_is_more_than_arithmetic_is_interpreted(void **unused) {
  (void)unused;
  static const char *const bodies[][2] = {
      {"u = x > 0.3 and 1 or 0", "branches"},
      {"u = x == 0.5 and 1 or 0", "=="},
      {"u = helper(x)", "=="},
      {"u = spikes[x] or 0", "table"},
      {"u = math.random()", "random"},
      {"calls = calls + 1 u = calls > 40 and 1 or 0", "remembers"},
      {"u = last last = x", "remembers"},
      {"seen[#seen + 1] = x u = 0", "remembers"},
      {"u = tonumber(x) or 0", "arithmetic"},
      {"u = pcall(math.ult, x, 1) and 1 or 0", "pcall"},
      {"u = #tostring(x)", "arithmetic"},
      {"scratch = 2 * x u = scratch + spikes[0.5] -- == is harmless here\n", NULL}};
  for (size_t k = 0; k < COUNT(bodies); k++) {
    char text[800];
    snprintf(
        text, sizeof text,
        "local spikes, seen, calls, last = { [0.5] = 1 }, {}, 0, 0\nlocal function helper(x) return x "
        "~=\n0.5 and 0 or 1 end\n"
        "return { equation = 'advection', operator = 'dg4', mesh = { domain = { 0, 1 }, elements = 9 },\n"
        "initial = function(x) local u %s return { u = u } end }",
        bodies[k][0]);
    const Started run = start_case(text, NULL);
    const char *reason = trace_of(run, "initial").reason;
    if (bodies[k][1] ? !reason || !strstr(reason, bodies[k][1]) : reason != NULL)
      fail_msg("%s: %s", bodies[k][0], reason);
    end_case(run);
  }
}

/* Some of these interfaces fall a rounding below the jump, and some above it. */
static void each_copy_of_an_interface_node_takes_its_own_side(void **unused) {
  (void)unused;
  static const char *const steps[] = {"x < at and 1 or 0", "x <= at and 1 or 0",
                                      "math.max(0, math.min(1, 1e300 * (at - x)))"};
  for (int k = 0; k < 9 * 3 * 2; k++) {
    const double offset = k % 2 ? 5e5 : -0.3, fraction = floor(1 + k / 6.0) / 10;
    char text[400];
    snprintf(text, sizeof text,
             "local at = %.17g return { equation = 'advection', operator = 'dg4', mesh = { domain = { %.17g, "
             "%.17g }, elements = 10 },"
             "initial = function(x) return { u = %s } end }",
             offset + fraction, offset, offset + 1, steps[k / 2 % 3]);
    const Started run = start_case(text, NULL);
    double mass = 0;
    assert_ok(solver_totals(run.solver, &(const char *){"u"}, 1, &mass));
    assert_near(mass, fraction, 1e-14);
    end_case(run);
  }
}

static void a_manufactured_source_is_the_one_derived_by_hand(void **unused) {
  (void)unused;
  static const char exact[] = "exact=function(x, y, t) local a = 2 * math.pi * (x + 2 * y) / 3 - 3 * t local "
                              "h = 2 + 0.3 * math.sin(a)"
                              "return { h = h, hu = h * math.cos(a), hv = 0.7 } end";
  static const char by_hand[] =
      "source=function(x, y, t) local k, g, f = 2 * math.pi / 3, parameters.g, parameters.f local a = k * (x "
      "+ 2 * y) - 3 * t "
      "local h, u, dh, du = 2 + 0.3 * math.sin(a), math.cos(a), 0.3 * math.cos(a), -math.sin(a) local dm = "
      "dh * u + h * du "
      "return { h = -3 * dh + k * dm, hu = -3 * dm + k * (dm * u + h * u * du + g * h * dh) + 2 * k * 0.7 * "
      "du - f * 0.7,"
      "hv = k * 0.7 * du + 2 * k * (g * h * dh - 0.49 * dh / h ^ 2) + f * h * u } end";
  static const char *const forms[] = {"form=split", "form=flux"};
  for (size_t k = 0; k < COUNT(forms); k++)
    assert_same_run(
        start_case(PLANE, exact, "initial=nil", forms[k], "time.dt=2e-3", "source=manufactured", NULL),
        start_case(PLANE, exact, "initial=nil", forms[k], "time.dt=2e-3", by_hand, NULL), 0.05, 1e-13);

  const char *const branching[] = {"source=manufactured",
                                   "exact=function(x) return { h = x < 0 and 1 or 2, hu = 0, hv = 0 } end"};
  DpsbpCase *loaded = NULL;
  DpsbpSolver *solver = NULL;
  assert_refused(dpsbp_case_parse("case.lua", PLANE, branching, 1, &loaded), "exact: missing");
  assert_ok(dpsbp_case_parse("case.lua", PLANE, branching, 2, &loaded));
  assert_refused(dpsbp_case_start(loaded, NULL, &solver),
                 "case.lua: source: `exact` cannot be differentiated, since it branches");
  dpsbp_case_destroy(loaded);
}

static void a_compiled_source_that_fails_later_is_named(void **unused) {
  (void)unused;
  const Started run = start_case(
      PLANE, "source=function(x, y, t) return { h = math.sqrt((t - 0.01) * (t - 0.2)), hu = 0, hv = 0 } end",
      NULL);
  assert_string_equal(solver_source_kind(run.solver), "compiled");
  assert_refused(dpsbp_solver_advance(run.solver, 1, 10000), "source: the field h is NaN");
  end_case(run);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(a_compiled_initial_state_has_the_bits_of_lua),
                                     cmocka_unit_test(a_compiled_source_equals_an_interpreted_one),
                                     cmocka_unit_test(what_is_more_than_arithmetic_is_interpreted),
                                     cmocka_unit_test(each_copy_of_an_interface_node_takes_its_own_side),
                                     cmocka_unit_test(a_manufactured_source_is_the_one_derived_by_hand),
                                     cmocka_unit_test(a_compiled_source_that_fails_later_is_named)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
