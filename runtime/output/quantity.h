/* A field or a derived field of another state than the solver's. Both are collective. */
#ifndef RUNTIME_OUTPUT_QUANTITY_H
#define RUNTIME_OUTPUT_QUANTITY_H

#include <dpsbp.h>

/* The rate if `name` is NULL, and of the present state if `state` is. `values` may be `state`. The solver is
 * left as it was. */
DpsbpStatus quantity_of_state(DpsbpSolver *solver, const double *state, const char *name, double *values);

/* Of the case's `exact` at the present time, to free(); NULL if that is no valid state. */
double *quantity_exact(DpsbpCase *loaded, DpsbpSolver *solver, const char *name);

#endif
