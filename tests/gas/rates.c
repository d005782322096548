/* Gases and second derivatives on rough random states, in up to three dimensions. */
#include "tests/kernel/schemes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* `setup` may change any of the locals. */
static Started start(const char *setup, const char *first, const char *second) {
  Text text = {0};
  text_printf(
      &text,
      "local equation, operator, elements, nodes, boundary, form, rule, limiter local lengths = { 1, 2, 1.5 }"
      "local SLIDING = { kind = 'no-slip', u = 0.3, temperature = 1.1 } local INSULATED = { kind = "
      "'no-slip', u = -0.2 }"
      "local MIXED = '%s/tests/gas/diffusion.lua:mixed' %s "
      "local domain, state = {}, { rho = 1.5, E = 4 }"
      "for d = 1, #elements do domain[d], state['rho_' .. ('uvw'):sub(d, d)] = { 0, lengths[d] }, 0.1 * d "
      "end "
      "return { equation = equation, operator = operator, form = form, limiter = limiter, boundary = "
      "boundary,"
      "mesh = { domain = #domain > 1 and domain or domain[1], elements = elements, nodes = nodes },"
      "parameters = equation:find('^navier') and { mu = 0.05 }, time = { dt = 1e-5 },"
      "upwind = { rule = rule, volume = 1.5, interface = 0.5 },"
      "exact = function() return equation == MIXED and { u = 0.4 } or state end }",
      getenv("SOURCE"), setup);
  const Started run = start_case(text_string(&text), first, second, NULL);
  text_free(&text);
  return run;
}

#define SIDES_3D                                                                                             \
  " boundary = { x = { 'wall', SLIDING }, y = { INSULATED, 'exact' }, z = { 'open', 'no-slip' } }"

/* One element, lanes left over, neighbours in the same lane, and several tiles along each direction. */
static const char *const SETUPS[] = {
    "equation, operator, elements = 'euler3d', 'dg2', { 1, 1, 1 }",
    "equation, operator, elements = 'euler3d', 'dg2', { 16, 3, 2 }",
    "equation, operator, elements = 'euler3d', 'dg2', { 3, 5, 2 } boundary = { x = 'open', z = 'wall' }",
    "equation, operator, elements, nodes = 'euler3d', 'fd3', { 2, 1, 3 }, 5",
    "equation, operator, elements = 'navier-stokes3d', 'dg2', { 8, 2, 9 }",
    "equation, operator, elements = 'navier-stokes3d', 'dg2', { 3, 2, 3 }" SIDES_3D,
    "equation, operator, elements, nodes = 'navier-stokes3d', 'fd3', { 2, 2, 2 }, 9",
    "equation, operator, elements, nodes = 'navier-stokes3d', 'fd3', { 1, 1, 1 }, 19" SIDES_3D,
    "equation, operator, elements, form, rule = 'euler2d', 'dg2', { 3, 2 }, 'flux', 'van-leer' boundary = "
    "'wall'",
    "equation, operator, elements, nodes, form, rule = 'navier-stokes1d', 'fd3', { 2 }, 83, 'flux', "
    "'lax-friedrichs'"
    "boundary = { INSULATED, SLIDING }",
    "equation, operator, elements = MIXED, 'dg3', { 5, 3 } boundary = { x = { 'radiating', 'exact' } }",
    "equation, operator, elements, nodes = MIXED, 'fd4', { 2, 1 }, 13 boundary = { y = { 'radiating', { kind "
    "= 'flux', value = 2 } } }"};

enum { RATE, TANGENT, STEPS, RESULTS };

static void compare_with_plain(const char *setup, Random *random) {
  static const char *const names[] = {"rate", "tangent", "two steps"};
  const Started runs[] = {start(setup, NULL, NULL), start(setup, "kernels=plain", NULL)};
  assert_non_null(solver_kernel(runs[0].solver));
  double *state = rough_state(runs[0].solver, random, 1), *direction = rough_state(runs[0].solver, random, 1),
         *results[2][RESULTS];
  for (int r = 0; r < 2; r++) {
    for (int k = 0; k < RESULTS; k++) results[r][k] = new_state(runs[r].solver);
    assert_ok(dpsbp_solver_set_state(runs[r].solver, state));
    assert_ok(dpsbp_solver_rate(runs[r].solver, results[r][RATE]));
    assert_ok(dpsbp_solver_tangent(runs[r].solver, direction, results[r][TANGENT]));
    assert_ok(dpsbp_solver_advance(runs[r].solver, 1, 2));
    dpsbp_solver_get_state(runs[r].solver, results[r][STEPS]);
  }
  for (int k = 0; k < RESULTS; k++) {
    assert_states_agree(runs[0].solver, names[k], results[0][k], results[1][k], 1e-13);
    test_free(results[0][k]), test_free(results[1][k]);
  }
  test_free(state), test_free(direction), end_case(runs[0]), end_case(runs[1]);
}

static void kernels_equal_the_plain_path(void **unused) {
  (void)unused;
  Random random = {1};
  for (size_t k = 0; k < COUNT(SETUPS); k++) compare_with_plain(SETUPS[k], &random);
  compare_with_plain(
      "equation, operator, elements, nodes = 'euler3d', 'fd3', { 1, 1, 1 }, 75 boundary = { x = 'wall' }",
      &random);
  /* A stencil that reaches past the next brick. */
  compare_with_plain("equation, operator, elements, nodes, form, rule = 'euler3d', 'fd8', { 1, 1, 1 }, 29, "
                     "'flux', 'lax-friedrichs'",
                     &random);
}

static void tangents_equal_differences(void **unused) {
  (void)unused;
  Random random = {2};
  for (size_t k = 0; k < COUNT(SETUPS); k++) {
    const Started run = start(SETUPS[k], NULL, NULL);
    double *state = rough_state(run.solver, &random, 1), *direction = rough_state(run.solver, &random, 1),
           *rates[2];
    for (int side = 0; side < 2; side++) {
      double *rate = rates[side] = new_state(run.solver);
      for (size_t i = 0; i < state_size(run.solver); i++)
        rate[i] = state[i] + (side ? 1e-8 : -1e-8) * direction[i];
      assert_ok(dpsbp_solver_rate_at(run.solver, 0, rate, rate));
    }
    for (size_t i = 0; i < state_size(run.solver); i++) rates[0][i] = (rates[1][i] - rates[0][i]) / 2e-8;
    assert_ok(dpsbp_solver_tangent_at(run.solver, 0, state, direction, rates[1]));
    assert_states_agree(run.solver, "tangent", rates[1], rates[0], 1e-6);
    test_free(state), test_free(direction), test_free(rates[0]), test_free(rates[1]), end_case(run);
  }
}

/* The plane's state, or the result, repeated along `flat`, with no momentum that way. */
static double *extrude(const DpsbpSolver *plane, const DpsbpSolver *solid, int32_t flat,
                       const double *values) {
  const Mesh *mesh = solver_mesh(solid);
  const int32_t a = mesh_along_side(2 * flat, 0), b = mesh_along_side(2 * flat, 1),
                fields[] = {0, 1 + a, 1 + b, 4};
  const size_t nodes = mesh_owned_nodes(mesh);
  double *state = new_state(solid);
  for (size_t i = 0; i < nodes; i++) {
    const Place place = mesh_place_of(mesh, i);
    const size_t at = (size_t)(mesh_axis_index(mesh, place, b) * mesh_axis_nodes(mesh, a) +
                               mesh_axis_index(mesh, place, a));
    for (size_t c = 0; c < COUNT(fields); c++)
      state[(size_t)fields[c] * nodes + i] = values[c * dpsbp_solver_info(plane)->nodes + at];
  }
  return state;
}

static void a_flat_flow_equals_the_plane_one(void **unused) {
  (void)unused;
  static const char *const schemes[] = {"equation, operator = 'euler', 'dg2'",
                                        "equation, operator, nodes = 'navier-stokes', 'fd3', 7"};
  Random random = {3};
  for (int32_t k = 0; k < 6; k++) {
    Text flat = {0}, solid = {0};
    text_printf(&flat, "%s equation, elements, boundary = equation .. '2d', { 3, 2 }, { y = 'wall' }",
                schemes[k / 3]);
    text_printf(
        &solid,
        "%s equation, elements, lengths = equation .. '3d', { 3, 2 }, { 1, 2 } boundary = { %c = 'wall' }"
        "table.insert(elements, %d, 2) table.insert(lengths, %d, 0.7)",
        schemes[k / 3], k % 3 == 2 ? 'y' : 'z', k % 3 + 1, k % 3 + 1);
    const Started two = start(text_string(&flat), "kernels=plain", NULL),
                  three = start(text_string(&solid), NULL, NULL);
    double *state = rough_state(two.solver, &random, 1),
           *extruded = extrude(two.solver, three.solver, k % 3, state);
    assert_ok(dpsbp_solver_set_state(two.solver, state));
    assert_ok(dpsbp_solver_set_state(three.solver, extruded));
    assert_ok(dpsbp_solver_advance(two.solver, 1, 20));
    assert_ok(dpsbp_solver_advance(three.solver, 1, 20));
    dpsbp_solver_get_state(two.solver, state), dpsbp_solver_get_state(three.solver, extruded);
    double *expected = extrude(two.solver, three.solver, k % 3, state);
    assert_states_agree(three.solver, "a flat flow", extruded, expected, 1e-13);
    test_free(state), test_free(extruded), test_free(expected), text_free(&flat), text_free(&solid),
        end_case(two), end_case(three);
  }
}

static void check_ledger(const char *setup, const char *limiter, Random *random) {
  const Started run = start(setup, limiter, NULL);
  const size_t nodes = dpsbp_solver_info(run.solver)->nodes;
  double *before = rough_state(run.solver, random, 1), *after = new_state(run.solver), inflows[MOST_FIELDS];
  assert_ok(dpsbp_solver_set_state(run.solver, before));
  assert_ok(dpsbp_solver_advance(run.solver, 1, 5));
  dpsbp_solver_get_state(run.solver, after), solver_inflows(run.solver, inflows);
  for (size_t c = 0; c * nodes < state_size(run.solver); c++)
    assert_near(dpsbp_solver_integral(run.solver, after + c * nodes) -
                    dpsbp_solver_integral(run.solver, before + c * nodes),
                inflows[c], 2e-14);
  test_free(before), test_free(after), end_case(run);
}

static void totals_change_by_what_enters(void **unused) {
  (void)unused;
  Random random = {4};
  for (size_t k = 0; k < 2 * COUNT(SETUPS); k++)
    if (!strstr(SETUPS[k / 2], "MIXED")) check_ledger(SETUPS[k / 2], k % 2 ? "limiter=true" : NULL, &random);
}

/* A jump across an oblique plane, so that the kernel's sensor must find it in each direction, and only there.
 */
static void limited_kernels_equal_the_plain_path(void **unused) {
  (void)unused;
  static const char *const setups[] = {
      "equation, operator, elements = 'navier-stokes3d', 'dg2', { 5, 4, 6 }",
      "equation, operator, elements, nodes = 'navier-stokes3d', 'fd3', { 1, 1, 2 }, 25"};
  static const char *const jumps[] = {"z > 0.33", "x + y + z > 1.2"};
  for (size_t k = 0; k < 4; k++) {
    Text setup = {0}, initial = {0};
    text_printf(&setup, "%s limiter = true", setups[k / 2]);
    text_printf(&initial,
                "initial=function(x, y, z) local high = %s and 4 or 1 return { rho = high, rho_u = 0, rho_v "
                "= 0.1, rho_w = 0, E = 2 * high } end",
                jumps[k % 2]);
    double *states[2], share = 0;
    Started runs[2];
    for (int r = 0; r < 2; r++) {
      runs[r] = start(text_string(&setup), text_string(&initial), r ? "kernels=plain" : NULL);
      assert_ok(dpsbp_solver_advance(runs[r].solver, 1, 3));
      dpsbp_solver_get_state(runs[r].solver, states[r] = new_state(runs[r].solver));
    }
    assert_states_agree(runs[0].solver, "limited steps", states[0], states[1], 1e-11);
    assert_ok(solver_totals(runs[0].solver, &(const char *){LIMITED_FIELD}, 1, &share));
    assert_true(share > 0.01 && share < 1.5);
    test_free(states[0]), test_free(states[1]), end_case(runs[0]), end_case(runs[1]), text_free(&setup),
        text_free(&initial);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(kernels_equal_the_plain_path), cmocka_unit_test(tangents_equal_differences),
      cmocka_unit_test(a_flat_flow_equals_the_plane_one), cmocka_unit_test(totals_change_by_what_enters),
      cmocka_unit_test(limited_kernels_equal_the_plain_path)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
