/* The exact Jacobian of a solver's rate at its present state, a column at a time from the tangent kernels.
 * Rows and columns follow the order of a state. */
#ifndef RUNTIME_ANALYSIS_JACOBIAN_H
#define RUNTIME_ANALYSIS_JACOBIAN_H

#include <dpsbp.h>

/* The length of a state. */
size_t jacobian_size(const DpsbpSolver *solver);

/* `matrix` is by columns. */
DpsbpStatus jacobian_dense(DpsbpSolver *solver, double *matrix);

/* Writes the entries that are not zero, in memory linear in the size. */
DpsbpStatus jacobian_write_matrix_market(DpsbpSolver *solver, const char *path);

#endif
