/* What the programs need from a solver beyond the public interface. */
#ifndef RUNTIME_SOLVER_INSPECT_H
#define RUNTIME_SOLVER_INSPECT_H

#include "runtime/kernel/registry.h"

const OperatorTable *solver_operator(const DpsbpSolver *solver);

/* Nodes [first, first + count) of the whole mesh, from a grid function to `out` on rank 0, and back from `in`
 * on rank 0. Both are collective, and every rank brings a buffer of `count` values. Files are written and
 * read through these a piece at a time, so that no rank ever holds the whole mesh. */
void solver_gather(const DpsbpSolver *solver, const double *values, int64_t first, size_t count, double *out);
void solver_scatter(const DpsbpSolver *solver, double *in, int64_t first, size_t count, double *values);

/* The largest speed of upwinding at the present state: gamma_opt under the rule `optimal`. */
DpsbpStatus solver_upwind_speed(DpsbpSolver *solver, double *speed);

/* The finite-volume form of a 1D scheme whose equation gives `pair_flux`: h_i dq_i/dt = F_i - F_{i+1}, where
 * F is the sum of the parts. An element of n nodes has n + 1 flux points, the outer two on its interfaces.
 * `fluxes` is [part][field][element][point]. */
enum { FLUX_CENTRAL, FLUX_RESIDUAL, FLUX_UPWIND, FLUX_PARTS };
DpsbpStatus solver_finite_volume_fluxes(DpsbpSolver *solver, double *fluxes);

#endif
