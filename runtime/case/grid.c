#include "runtime/case/grid.h"

#include "common/error.h"
#include "runtime/parallel/ranks.h"

#include <stdlib.h>

static DpsbpStatus keep_if_ok(DpsbpStatus status, double **values) {
  if (status == DPSBP_OK) return status;
  free(*values);
  *values = NULL;
  return status;
}

DpsbpStatus grid_allocate_values(size_t count, double **values) {
  *values = calloc(count + 1, sizeof **values);
  return keep_if_ok(ranks_agree(*values ? DPSBP_OK : OUT_OF_MEMORY()), values);
}

DpsbpStatus grid_allocate(const DpsbpSolver *solver, int32_t functions, double **values) {
  return grid_allocate_values((size_t)functions * dpsbp_solver_info(solver)->nodes, values);
}

DpsbpStatus grid_quantity(DpsbpSolver *solver, const char *name, double **values) {
  TRY(grid_allocate(solver, 1, values));
  return keep_if_ok(dpsbp_solver_quantity(solver, name, *values), values);
}
