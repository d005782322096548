/* Carries a sine wave once round a periodic interval, and prints how far it ends from where it began.
 *
 *   cc advect.c $(pkg-config --cflags --libs dpsbp) -lm -o advect && ./advect dg4
 */
#include <dpsbp.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static double wave(const DpsbpSolver *solver, size_t node) {
  double position[2];
  dpsbp_solver_node_position(solver, node, position);
  return sin(2 * acos(-1) * position[0]);
}

/* `u` has room for a state, which for advection is one grid function. */
static DpsbpStatus go_round(DpsbpSolver *solver, double *u) {
  const size_t nodes = dpsbp_solver_info(solver)->nodes;
  for (size_t i = 0; i < nodes; i++) u[i] = wave(solver, i);
  DpsbpStatus status = dpsbp_solver_start(solver, u);
  if (status == DPSBP_OK) status = dpsbp_solver_advance(solver, 1.0, INT64_MAX);
  if (status != DPSBP_OK) return status;

  dpsbp_solver_get_state(solver, u);
  for (size_t i = 0; i < nodes; i++) u[i] = pow(u[i] - wave(solver, i), 2);
  printf("L2 error %.3e\n", sqrt(dpsbp_solver_integral(solver, u)));
  return DPSBP_OK;
}

int main(int argc, char **argv) {
  DpsbpProblem problem = dpsbp_problem_defaults();
  problem.equation = "advection";
  problem.operator_name = argc > 1 ? argv[1] : "dg4";
  problem.dimensions = 1;
  problem.domain[0][0] = 0;
  problem.domain[0][1] = 1;
  problem.elements[0] = 8;
  problem.nodes = strncmp(problem.operator_name, "dg", 2) == 0 ? 0 : 32;

  DpsbpSolver *solver = NULL;
  DpsbpStatus status = dpsbp_solver_create(&problem, &solver);
  if (status == DPSBP_OK) {
    double *u = malloc(dpsbp_solver_info(solver)->nodes * sizeof *u);
    if (!u) abort();
    status = go_round(solver, u);
    free(u);
    dpsbp_solver_destroy(solver);
  }
  if (status != DPSBP_OK) fprintf(stderr, "advect: %s\n", dpsbp_error_message());
  return (int)status;
}
