/* Boundaries and beds on rough random states: against the plain path, mirror images, and the scheme's own
 * laws. */
#include "tests/kernel/schemes.h"

#include <math.h>
#include <string.h>

#define BED "fixed={ b = function(x, y) return 0.3 * math.sin(900 * x + 1700 * (y or 0)) end }"

static const char LINE[] =
    "return { equation = 'swe1d', parameters = { g = 3 }, operator = 'dg4', time = { dt = 1e-4 },"
    "mesh = { domain = { 0, 1 }, elements = 3 }, upwind = { volume = 1.5, interface = 0.5 },"
    "exact = function(x, t) return { h = 2 + x * t, hu = x - t } end }";
static const char PLANE[] =
    "return { equation = 'swe2d', parameters = { g = 3, f = 0.7 }, operator = 'dg4', time = { dt = 1e-4 },"
    "mesh = { domain = { { 0, 1 }, { 0, 2 } }, elements = 3 }, upwind = { volume = 1.5, interface = 0.5 },"
    "exact = function(x, y, t) return { h = 2 + x * t, hu = x - t, hv = y + t } end }";

typedef struct {
  const char *text, *operator_name, *elements, *nodes;
} Grid;

/* Single elements, lanes left over, a wavefront, and several tiles each way. */
static const Grid GRIDS[] = {{LINE, "operator=dg4", "mesh.elements=1", "mesh.nodes=5"},
                             {LINE, "operator=dg4", "mesh.elements=11", "mesh.nodes=5"},
                             {LINE, "operator=fd4", "mesh.elements=1", "mesh.nodes=83"},
                             {LINE, "operator=fd4", "mesh.elements=3", "mesh.nodes=9"},
                             {PLANE, "operator=dg4", "mesh.elements=1", "mesh.nodes=5"},
                             {PLANE, "operator=dg4", "mesh.elements={5,3}", "mesh.nodes=5"},
                             {PLANE, "operator=fd4", "mesh.elements=1", "mesh.nodes=11"},
                             {PLANE, "operator=fd4", "mesh.elements={3,2}", "mesh.nodes=16"},
                             {PLANE, "operator=dg4", "mesh.elements={9,60}", "mesh.nodes=5"},
                             {PLANE, "operator=fd4", "mesh.elements=1", "mesh.nodes=131"}};
enum { SMALL_GRIDS = 8 };

/* In 1D their first argument is the time. */
static const char *const KINDS[] = {
    "'wall'",
    "'open'",
    "'exact'",
    "{ kind = 'state', value = { h = function(s, r) return 2 + s + 9 * (r or 0) end, hu = 0.3, %s } }",
    "{ kind = 'discharge', inward = function(s, r) return s > 1 and 0.5 or 0.2 + 30 * (r or s) end }",
    "{ kind = 'level', surface = 2.2 }",
    "{ kind = 'wave', surface = function(s, r) return 2 + math.sin(s + 50 * (r or s)) / 9 end, rest = 2 }"};

/* Over the turns, each side has each kind, and meets several others in its corners. */
static void describe_sides(const Grid *grid, size_t turn, Text *text) {
  text_add(text, "boundary={");
  for (size_t side = 0; side < (grid->text == PLANE ? 4U : 2U); side++) {
    const char *kind = KINDS[(turn + side * (1 + turn % 3)) % COUNT(KINDS)], *gap = strstr(kind, "%s");
    text_add(text, side == 0 ? "x = {" : side == 2 ? "y = {" : ", ");
    text_printf(text, "%.*s", gap ? (int)(gap - kind) : (int)strlen(kind), kind);
    if (gap) text_printf(text, "%s%s", grid->text == PLANE ? "hv = -0.4" : "", gap + 2);
    text_add(text, side % 2 ? "}, " : "");
  }
  text_add(text, "}");
}

static Started start_on(const Grid *grid, const char *boundary, const char *first, const char *second) {
  return start_case(grid->text, grid->operator_name, grid->elements, grid->nodes, boundary, first, second,
                    NULL);
}

static Started start_with_kinds(const Grid *grid, size_t turn, const char *kernels) {
  Text sides = {0};
  describe_sides(grid, turn, &sides);
  const Started run = start_case(grid->text, grid->operator_name, grid->elements, grid->nodes,
                                 text_string(&sides), BED, "parameters.manning=0.2", kernels, NULL);
  text_free(&sides);
  return run;
}

enum { RATE, TANGENT, STEPS, RESULTS };

static void exercise(DpsbpSolver *solver, const double *state, const double *direction, double **results) {
  for (int k = 0; k < RESULTS; k++) results[k] = new_state(solver);
  assert_ok(dpsbp_solver_set_state(solver, state));
  assert_ok(dpsbp_solver_rate(solver, results[RATE]));
  assert_ok(dpsbp_solver_tangent(solver, direction, results[TANGENT]));
  assert_ok(dpsbp_solver_advance(solver, 1, 2));
  dpsbp_solver_get_state(solver, results[STEPS]);
}

static void kernels_equal_the_plain_path(void **unused) {
  (void)unused;
  static const char *const names[] = {"rate", "tangent", "two steps"};
  Random random = {1};
  for (size_t g = 0; g < COUNT(GRIDS); g++)
    for (size_t turn = 0; turn < (g < SMALL_GRIDS ? 3 * COUNT(KINDS) : 2); turn++) {
      const Started fused = start_with_kinds(&GRIDS[g], turn, NULL);
      const Started plain = start_with_kinds(&GRIDS[g], turn, "kernels=plain");
      assert_non_null(solver_kernel(fused.solver));
      double *state = rough_state(fused.solver, &random, 1),
             *direction = rough_state(fused.solver, &random, 1);
      double *results[2][RESULTS];
      exercise(fused.solver, state, direction, results[0]);
      exercise(plain.solver, state, direction, results[1]);
      for (int k = 0; k < RESULTS; k++) {
        assert_states_agree(fused.solver, names[k], results[0][k], results[1][k], 1e-13);
        test_free(results[0][k]), test_free(results[1][k]);
      }
      test_free(state), test_free(direction);
      end_case(fused), end_case(plain);
    }
}

static void rate_at(DpsbpSolver *solver, const double *state, const double *direction, double by,
                    double *rate) {
  for (size_t i = 0; i < state_size(solver); i++) rate[i] = state[i] + by * direction[i];
  assert_ok(dpsbp_solver_set_state(solver, rate));
  assert_ok(dpsbp_solver_rate(solver, rate));
}

static void tangents_equal_differences(void **unused) {
  (void)unused;
  Random random = {2};
  for (size_t k = 0; k < SMALL_GRIDS * COUNT(KINDS); k++) {
    const Started run = start_with_kinds(&GRIDS[k % SMALL_GRIDS], k / SMALL_GRIDS, NULL);
    double *state = rough_state(run.solver, &random, 1), *direction = rough_state(run.solver, &random, 1);
    double *ahead = new_state(run.solver), *behind = new_state(run.solver);
    rate_at(run.solver, state, direction, 1e-7, ahead);
    rate_at(run.solver, state, direction, -1e-7, behind);
    for (size_t i = 0; i < state_size(run.solver); i++) ahead[i] = (ahead[i] - behind[i]) / 2e-7;
    assert_ok(dpsbp_solver_set_state(run.solver, state));
    assert_ok(dpsbp_solver_tangent(run.solver, direction, behind));
    assert_states_agree(run.solver, "tangent", behind, ahead, 1e-7);
    test_free(state), test_free(direction), test_free(ahead), test_free(behind);
    end_case(run);
  }
}

/* The box is the first quarter of the periodic mesh. */
static void reflect(const DpsbpInfo *box, const double *state, double *images) {
  const size_t nx = (size_t)box->shape[0], ny = (size_t)box->shape[1];
  for (size_t c = 0; c < 3; c++)
    for (size_t j = 0; j < 2 * ny; j++)
      for (size_t i = 0; i < 2 * nx; i++)
        *images++ = ((c == 1 && i >= nx) || (c == 2 && j >= ny) ? -1 : 1) *
                    state[(c * ny + (j < ny ? j : 2 * ny - 1 - j)) * nx + (i < nx ? i : 2 * nx - 1 - i)];
}

static void a_box_equals_its_mirror_images(void **unused) {
  (void)unused;
  static const char bed[] =
      "fixed.b=function(x, y) return math.cos(3 * math.pi * x) * math.cos(math.pi * y) / 4 end";
  Random random = {3};
  for (int k = 0; k < 2; k++) {
    const char *name = k ? "operator=fd4" : "operator=dg4", *nodes = k ? "mesh.nodes=13" : "mesh.nodes=5";
    const Started box = start_case(PLANE, name, nodes, bed, "parameters.f=0", "boundary=wall", NULL);
    const Started whole = start_case(PLANE, name, nodes, bed, "parameters.f=0", "mesh.elements=6",
                                     "mesh.domain={ { 0, 2 }, { 0, 4 } }", NULL);
    double *state = rough_state(box.solver, &random, 1);
    double *images = new_state(whole.solver), *periodic = new_state(whole.solver);
    reflect(dpsbp_solver_info(box.solver), state, images);
    assert_ok(dpsbp_solver_set_state(box.solver, state));
    assert_ok(dpsbp_solver_set_state(whole.solver, images));
    assert_ok(dpsbp_solver_advance(box.solver, 1, 50));
    assert_ok(dpsbp_solver_advance(whole.solver, 1, 50));
    dpsbp_solver_get_state(box.solver, state);
    dpsbp_solver_get_state(whole.solver, periodic);
    reflect(dpsbp_solver_info(box.solver), state, images);
    assert_states_agree(whole.solver, "the mirrored box", images, periodic, 1e-13);
    test_free(state), test_free(images), test_free(periodic);
    end_case(box), end_case(whole);
  }
}

static void walls_keep_mass_and_the_entropy_estimate(void **unused) {
  (void)unused;
  Random random = {4};
  for (size_t k = 0; k < (size_t)2 * SMALL_GRIDS; k++) {
    const Started run = start_on(&GRIDS[k / 2], "boundary=wall", BED, k % 2 ? "upwind.rule=momentum" : NULL);
    double *state = rough_state(run.solver, &random, 1), entropy = 0;
    assert_ok(dpsbp_solver_set_state(run.solver, state));
    for (int way = 0; way < 3; way++) {
      assert_ok(dpsbp_solver_set_upwinding(run.solver, way == 1, way == 2));
      assert_ok(dpsbp_solver_rate(run.solver, state));
      const double round_off = 1e-14 * largest(state, state_size(run.solver));
      assert_near(dpsbp_solver_integral(run.solver, state), 0, round_off);
      assert_ok(dpsbp_solver_entropy_rate(run.solver, &entropy));
      if (way == 0) assert_near(entropy, 0, 10 * round_off);
      if (way > 0) assert_true(entropy < 0);
    }
    test_free(state);
    end_case(run);
  }
}

static void inflows_explain_the_totals(void **unused) {
  (void)unused;
  static const char *const names[] = {"h", "hu", "hv"};
  static const char *const methods[] = {"time.method=ssprk54", "time.method=rk4", "time.tolerance=1e-5"};
  Random random = {5};
  for (size_t k = 0; k < SMALL_GRIDS * COUNT(KINDS); k++) {
    const Grid *grid = &GRIDS[k % SMALL_GRIDS];
    Text sides = {0};
    describe_sides(grid, k / SMALL_GRIDS, &sides);
    const Started run =
        start_case(grid->text, grid->operator_name, grid->elements, grid->nodes, text_string(&sides),
                   "parameters={ g = 3 }", methods[k % 3], k % 5 ? "form=split" : "form=flux", NULL);
    const size_t fields = (size_t)dpsbp_solver_info(run.solver)->fields;
    double *state = rough_state(run.solver, &random, 1), before[3], after[3], inflows[3];
    assert_ok(dpsbp_solver_set_state(run.solver, state));
    assert_ok(solver_totals(run.solver, names, fields, before));
    assert_ok(dpsbp_solver_advance(run.solver, 0.1, 10));
    assert_ok(solver_totals(run.solver, names, fields, after));
    solver_inflows(run.solver, inflows);
    for (size_t c = 0; c < fields; c++) assert_near(after[c] - before[c], inflows[c], 1e-14);
    assert_true(fabs(inflows[1]) > 1e-7);
    test_free(state), text_free(&sides);
    end_case(run);
  }
}

/* The bed jumps within an element and between two. */
static void a_lake_stays_at_rest(void **unused) {
  (void)unused;
  static const char lake[] =
      "local function bed(x, y) return (x > 0.5 and 0.7 or 0) + (y > 0.3 and -0.4 or 0) + math.sin(40 * x) / "
      "9 end "
      "return { equation = 'swe2d', parameters = { g = 3 }, fixed = { b = bed }, time = { dt = 1e-3 },"
      "mesh = { domain = { { 0, 1 }, { 0, 1 } }, elements = 2 }, boundary = { x = { 'wall', 'open' },"
      "y = { { kind = 'level', surface = 1 }, { kind = 'wave', surface = 1, rest = 1 } } },"
      "initial = function(x, y) return { h = 1 - bed(x, y), hu = 0, hv = 0 } end }";
  static const char *const families[][2] = {{"operator=dg4", "mesh.nodes=5"},
                                            {"operator=fd4", "mesh.nodes=13"},
                                            {"operator=drp4", "mesh.nodes=17"},
                                            {"operator=central4", "mesh.nodes=13"}};
  static const char *const rules[] = {"upwind.rule=wave", "upwind.rule=momentum",
                                      "upwind.rule=lax-friedrichs"};
  for (size_t k = 0; k < 6 * COUNT(families); k++) {
    /* The rest would take long to compile. */
    const bool fused = k < 6 || k == 6 || k == 11;
    const Started run =
        start_case(lake, families[k / 6][0], families[k / 6][1], rules[k % 3],
                   k % 6 < 3 ? "form=split" : "form=flux", fused ? NULL : "kernels=plain", NULL);
    double *before = new_state(run.solver), *after = new_state(run.solver);
    dpsbp_solver_get_state(run.solver, before);
    assert_ok(dpsbp_solver_advance(run.solver, 0.1, 1000));
    dpsbp_solver_get_state(run.solver, after);
    for (size_t i = 0; i < state_size(run.solver); i++) assert_near(after[i], before[i], 1e-12);
    test_free(before), test_free(after);
    end_case(run);
  }
}

/* A uniform current slows as 1 / u = 1 / u0 + g n^2 t / h^(4/3), whichever way it runs. */
static void friction_follows_manning(void **unused) {
  (void)unused;
  const Started run =
      start_case(PLANE, "parameters={ g = 9, manning = 0.5 }", "time={ tolerance = 1e-10 }", BED,
                 "fixed.b=-3", "initial=function() return { h = 8, hu = 24, hv = -32 } end", NULL);
  double *state = new_state(run.solver);
  assert_ok(dpsbp_solver_advance(run.solver, 0.5, INT64_MAX));
  dpsbp_solver_get_state(run.solver, state);
  assert_near(state[dpsbp_solver_info(run.solver)->nodes], 8 * 0.6 / (1 / 5.0 + 9 * 0.25 * 0.5 / 16), 1e-8);
  test_free(state);
  end_case(run);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(kernels_equal_the_plain_path),
                                     cmocka_unit_test(tangents_equal_differences),
                                     cmocka_unit_test(a_box_equals_its_mirror_images),
                                     cmocka_unit_test(walls_keep_mass_and_the_entropy_estimate),
                                     cmocka_unit_test(inflows_explain_the_totals),
                                     cmocka_unit_test(a_lake_stays_at_rest),
                                     cmocka_unit_test(friction_follows_manning)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
