/* A user's program from the time of the header beside it, which is never renewed. It calls every function. */
#include "dpsbp.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ELEMENTS = 8, NODES = 5 * ELEMENTS };

static void require(bool truth, int line) {
  if (truth) return;
  printf("line %d fails: %s\n", line, dpsbp_error_message());
  exit(1);
}

#define REQUIRE(truth) require(truth, __LINE__)
#define OK(call) REQUIRE((call) == DPSBP_OK)

static DpsbpStatus rain(void *context, double time, double *source) {
  for (int i = 0; i < NODES; i++) source[i] = *(const double *)context * time;
  return DPSBP_OK;
}

static DpsbpSolver *start_wave(double dt, double *u) {
  const DpsbpParameter speed = {"a", 2};
  DpsbpProblem problem = dpsbp_problem_defaults();
  problem.equation = "advection", problem.parameters = &speed, problem.parameter_count = 1;
  problem.operator_name = "dg4", problem.elements[0] = ELEMENTS, problem.dt = dt;
  DpsbpSolver *solver = NULL;
  OK(dpsbp_solver_create(&problem, &solver));
  for (size_t i = 0; i < NODES; i++) {
    double at[2];
    dpsbp_solver_node_position(solver, i, at);
    u[i] = sin(8 * atan(1) * at[0]);
  }
  OK(dpsbp_solver_start(solver, u));
  return solver;
}

static void check_facts(void) {
  double u[NODES], rate[NODES], product[NODES], number = 0;
  DpsbpSolver *solver = start_wave(1e-3, u);
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  REQUIRE(info->nodes == NODES && info->shape[1] == 1 && info->axis[0][NODES - 1] == 1 && info->order == 4);
  REQUIRE(!strcmp(info->field_names[0], "u") && !strcmp(info->problem.rule, "wave") &&
          info->problem.dt == 1e-3);
  REQUIRE(fabs(info->largest_gap[0] - sqrt(3.0 / 7) / 2 / ELEMENTS) < 1e-15);
  REQUIRE(dpsbp_solver_node_index(solver, 7) == 7 &&
          fabs(dpsbp_solver_node_weight(solver, 0) - 0.05 / ELEMENTS) < 1e-16);
  OK(dpsbp_solver_rate(solver, rate));
  OK(dpsbp_solver_tangent(solver, u, product));
  REQUIRE(fabs(rate[0] + 16 * atan(1)) < 1e-2 && fabs(product[3] - rate[3]) < 1e-12);
  OK(dpsbp_solver_spectral_radius(solver, &number));
  OK(dpsbp_solver_advance_tangent(solver, u, 2 / number, 200));
  REQUIRE(fabs(u[0]) < 1.01);
  OK(dpsbp_solver_quantity(solver, "entropy", product));
  REQUIRE(fabs(dpsbp_solver_integral(solver, product) - 0.25) < 1e-12);
  OK(dpsbp_solver_set_upwinding(solver, 0, 0));
  OK(dpsbp_solver_entropy_rate(solver, &number));
  REQUIRE(fabs(number) < 1e-13);
  OK(dpsbp_solver_set_source(solver, rain, &(double){8}));
  OK(dpsbp_solver_advance(solver, 0.5, INT64_MAX));
  OK(dpsbp_solver_freeze(solver));
  OK(dpsbp_solver_advance(solver, 0.6, INT64_MAX));
  dpsbp_solver_get_state(solver, u);
  REQUIRE(fabs(u[0] - 1) < 1e-4 && dpsbp_solver_clock(solver).steps == 600 &&
          dpsbp_solver_ns_per_node_stage(solver) > 0);
  dpsbp_solver_destroy(solver);
}

static void check_restart(double dt) {
  double u[NODES], v[NODES];
  DpsbpSolver *first = start_wave(dt, u), *second = start_wave(dt, v);
  OK(dpsbp_solver_advance(first, 1, 9));
  dpsbp_solver_get_state(first, u);
  OK(dpsbp_solver_set_state(second, u));
  dpsbp_solver_set_clock(second, dpsbp_solver_clock(first));
  OK(dpsbp_solver_advance(first, 1, INT64_MAX));
  OK(dpsbp_solver_advance(second, 1, INT64_MAX));
  dpsbp_solver_get_state(first, u), dpsbp_solver_get_state(second, v);
  for (int i = 0; i < NODES; i++) REQUIRE(u[i] == v[i]);
  dpsbp_solver_destroy(first), dpsbp_solver_destroy(second);
}

static void check_case(void) {
  DpsbpCase *loaded = NULL;
  DpsbpSolver *solver = NULL;
  double errors[2];
  REQUIRE(dpsbp_case_load("no-such-case", NULL, 0, &loaded) == DPSBP_BAD_INPUT && *dpsbp_version());
  OK(dpsbp_case_load("swe1d-manufactured", &(const char *){"operator=dg7"}, 1, &loaded));
  DpsbpProblem problem = dpsbp_case_problem(loaded);
  problem.elements[0] = 8;
  OK(dpsbp_case_start(loaded, &problem, &solver));
  OK(dpsbp_solver_advance(solver, dpsbp_case_stop(loaded), INT64_MAX));
  OK(dpsbp_case_l2_error(loaded, solver, errors));
  REQUIRE(errors[0] < 1e-6 && strcmp(dpsbp_solver_info(solver)->problem.kernels, "plain") != 0);
  dpsbp_solver_destroy(solver);
  dpsbp_case_destroy(loaded);
}

int main(void) {
  check_facts();
  check_restart(0), check_restart(1e-3);
  check_case();
  return 0;
}
