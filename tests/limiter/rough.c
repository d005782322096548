/* The limiter on seeded random states. */
#include "tests/kernel/schemes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum { WATER, GAS, BURGERS } Fluid;

typedef struct {
  Fluid fluid;
  int32_t dimensions;
  const char *scheme;
} Trial;

#define DG4 "operator = 'dg4', mesh = { elements = 5 }"
#define FD4 "operator = 'fd4', mesh = { elements = 2, nodes = 19 }"
static const Trial TRIALS[] = {
    {WATER, 1, DG4},
    {WATER, 1, FD4},
    {WATER, 2, DG4},
    {WATER, 2, FD4},
    {GAS, 1, DG4},
    {GAS, 1, FD4},
    {GAS, 2, DG4},
    {GAS, 2, FD4},
    {BURGERS, 1, DG4},
    {BURGERS, 1, FD4},
    {WATER, 1, "operator = 'dg1', mesh = { elements = 20 }, kernels = 'plain'"},
    {WATER, 1,
     "operator = 'dg8', mesh = { elements = 4 }, kernels = 'plain', form = 'flux', upwind = { rule = "
     "'lax-friedrichs' }"},
    {WATER, 1, "operator = 'drp5', mesh = { elements = 2, nodes = 25 }, kernels = 'plain'"},
    {WATER, 1, "operator = 'central4', mesh = { elements = 2, nodes = 25 }, kernels = 'plain'"},
    {GAS, 1, "operator = 'fdopt7', mesh = { elements = 2, nodes = 25 }, kernels = 'plain'"}};

static Started start_trial(Trial trial, const char *first, const char *second, const char *third) {
  static const char *const states[][2] = {{"h = 1, hu = 0", "h = 1, hu = 0, hv = 0"},
                                          {"rho = 1, m = 0, E = 1", "rho = 1, m = 0, n = 0, E = 1"},
                                          {"u = 1", ""}};
  Text text = {0};
  text_printf(&text, "local c = { limiter = true, %s, initial = function() return { %s } end }", trial.scheme,
              states[trial.fluid][trial.dimensions - 1]);
  text_printf(&text, "c.mesh.domain = %s", trial.dimensions == 1 ? "{ 0, 1 }" : "{ { 0, 1 }, { 0, 1.5 } }");
  if (trial.fluid == GAS)
    text_printf(&text, "c.equation = '%s/tests/limiter/gas.lua'", getenv("SOURCE"));
  else
    text_printf(&text, "c.equation = '%s'",
                trial.fluid == BURGERS  ? "burgers"
                : trial.dimensions == 1 ? "swe1d"
                                        : "swe2d");
  text_add(&text, "return c");
  const Started run = start_case(text_string(&text), first, second, third, NULL);
  text_free(&text);
  return run;
}

/* The first field and the pressure range over so many decades, and the velocity up to 2 either way. */
static double *random_flow(const DpsbpSolver *solver, Fluid fluid, double decades, Random *random) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  double *state = new_state(solver);
  for (size_t i = 0; i < info->nodes; i++) {
    const double density = pow(10, random_uniform(random, -decades, 0));
    double energy = density * pow(10, random_uniform(random, -decades / 2, 0));
    state[i] = fluid == BURGERS ? random_uniform(random, -1, 2) : density;
    for (size_t d = 1; fluid != BURGERS && d <= (size_t)info->problem.dimensions; d++) {
      const double velocity = random_uniform(random, -2, 2);
      state[d * info->nodes + i] = density * velocity, energy += density * velocity * velocity / 2;
    }
    if (fluid == GAS) state[(size_t)(info->fields - 1) * info->nodes + i] = energy;
  }
  return state;
}

static void rough_states_stay_valid_and_conserve(void **unused) {
  (void)unused;
  Random random = {1};
  for (size_t k = 0; k < 6 * COUNT(TRIALS); k++) {
    const Trial trial = TRIALS[k / 6];
    const Started run = start_trial(trial, k % 2 ? "boundary=open" : "boundary=periodic",
                                    k % 6 == 2 ? "time.method=ssprk54" : NULL, NULL);
    const DpsbpInfo *info = dpsbp_solver_info(run.solver);
    double *state = random_flow(run.solver, trial.fluid, k % 6 < 2 ? 1 : k % 6 < 4 ? 4 : 10, &random);
    double before[4], after[4], inflows[4];
    assert_ok(dpsbp_solver_start(run.solver, state));
    assert_ok(solver_totals(run.solver, info->field_names, (size_t)info->fields, before));
    assert_ok(dpsbp_solver_advance(run.solver, 0.05, 400));
    if (dpsbp_solver_clock(run.solver).time < 0.05)
      fail_msg("trial %zu has come to t = %g only", k, dpsbp_solver_clock(run.solver).time);
    assert_ok(solver_totals(run.solver, info->field_names, (size_t)info->fields, after));
    solver_inflows(run.solver, inflows);
    for (int32_t c = 0; c < info->fields; c++) assert_near(after[c] - before[c], inflows[c], 1e-14);
    dpsbp_solver_get_state(run.solver, state);
    for (size_t i = 0; i < info->nodes; i++)
      assert_true(trial.fluid == BURGERS ? state[i] > -1.01 && state[i] < 2.01 : state[i] >= 0);
    test_free(state);
    end_case(run);
  }
}

/* A smooth flow with a few spikes of all sizes, so that marked blocks meet others that are not. */
static double *spiked_flow(const DpsbpSolver *solver, Fluid fluid, Random *random) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  double *state = new_state(solver);
  for (size_t i = 0; i < info->nodes; i++) {
    double at[2];
    dpsbp_solver_node_position(solver, i, at);
    for (size_t c = 0; c < (size_t)info->fields; c++)
      state[c * info->nodes + i] = (c == 0 || (fluid == GAS && c + 1 == (size_t)info->fields) ? 2 : 0.3) +
                                   0.1 * sin(2 * M_PI * (at[0] + at[1] / 1.5) + (double)c);
  }
  for (size_t k = 0; k < 3 + info->nodes / 1000; k++)
    state[random_integer(random, 0, (int32_t)info->nodes - 1)] += pow(10, random_uniform(random, -2.5, 0));
  return state;
}

/* The plain path limits whole lines, and finds the rough ones without the kernel's sensor. */
static void kernels_equal_the_plain_path(void **unused) {
  (void)unused;
  static const char *const meshes[][2] = {{"mesh.elements=13", "mesh.elements=70"},
                                          {"mesh.nodes=43", "mesh.nodes=141"}};
  Random random = {2};
  for (size_t k = 0; k < 40; k++) {
    const Trial trial = TRIALS[k / 4];
    const char *mesh = meshes[k / 4 % 2][k % 2], *sides = k % 4 < 2 ? "boundary=periodic" : "boundary=open";
    const Started run = start_trial(trial, mesh, sides, "time.dt=2e-4");
    double *state = spiked_flow(run.solver, trial.fluid, &random), *results[2], share = 0;
    DpsbpProblem problem = dpsbp_solver_info(run.solver)->problem;
    DpsbpSolver *solvers[] = {run.solver, NULL};
    problem.kernels = "plain";
    assert_ok(dpsbp_case_start(run.loaded, &problem, &solvers[1]));
    for (int which = 0; which < 2; which++) {
      assert_ok(dpsbp_solver_start(solvers[which], state));
      assert_ok(dpsbp_solver_advance(solvers[which], 1, 1));
      dpsbp_solver_get_state(solvers[which], results[which] = new_state(solvers[which]));
    }
    assert_ok(solver_totals(solvers[0], (const char *[]){LIMITED_FIELD}, 1, &share));
    assert_true(share > 0);
    assert_states_agree(solvers[0], "a limited step", results[0], results[1], 1e-11);
    test_free(state), test_free(results[0]), test_free(results[1]);
    dpsbp_solver_destroy(solvers[1]);
    end_case(run);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(rough_states_stay_valid_and_conserve),
                                     cmocka_unit_test(kernels_equal_the_plain_path)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
