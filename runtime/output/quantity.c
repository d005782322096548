#include "runtime/output/quantity.h"

#include "common/error.h"
#include "runtime/case/case.h"
#include "runtime/case/grid.h"

#include <stdlib.h>

static DpsbpStatus evaluate(DpsbpSolver *solver, const char *name, double *values) {
  return name ? dpsbp_solver_quantity(solver, name, values) : dpsbp_solver_rate(solver, values);
}

DpsbpStatus quantity_of_state(DpsbpSolver *solver, const double *state, const char *name, double *values) {
  if (!state) return evaluate(solver, name, values);
  double *present = NULL;
  TRY(grid_allocate(solver, dpsbp_solver_info(solver)->fields, &present));
  const DpsbpClock clock = dpsbp_solver_clock(solver);
  dpsbp_solver_get_state(solver, present);
  DpsbpStatus status = dpsbp_solver_set_state(solver, state);
  if (status == DPSBP_OK) status = evaluate(solver, name, values);
  const DpsbpStatus restored = dpsbp_solver_set_state(solver, present);
  dpsbp_solver_set_clock(solver, clock);
  free(present);
  return status == DPSBP_OK ? restored : status;
}

double *quantity_exact(DpsbpCase *loaded, DpsbpSolver *solver, const char *name) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  double *values = NULL;
  if (grid_allocate(solver, 1 + info->fields, &values) != DPSBP_OK) return NULL;
  double *state = values + info->nodes;
  if (case_exact(loaded, solver, state) == DPSBP_OK &&
      quantity_of_state(solver, state, name, values) == DPSBP_OK)
    return values;
  free(values);
  return NULL;
}
