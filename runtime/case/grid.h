/* Memory for grid functions. Each function is collective: all ranks succeed, or none does. */
#ifndef RUNTIME_CASE_GRID_H
#define RUNTIME_CASE_GRID_H

#include <dpsbp.h>

/* `count` zeros, for the caller to free. */
DpsbpStatus grid_allocate_values(size_t count, double **values);

/* Room for `functions` grid functions. */
DpsbpStatus grid_allocate(const DpsbpSolver *solver, int32_t functions, double **values);

/* dpsbp_solver_quantity() into new memory. On failure there is nothing to free. */
DpsbpStatus grid_quantity(DpsbpSolver *solver, const char *name, double **values);

#endif
