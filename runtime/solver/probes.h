/* Fields and derived fields at any points, by the interpolation of the element that holds each. A point on an
 * interface belongs to the upper element. Nothing here changes the state or the clock. */
#ifndef RUNTIME_SOLVER_PROBES_H
#define RUNTIME_SOLVER_PROBES_H

#include "runtime/mesh/mesh.h"

typedef struct Probes Probes;

/* The points must lie in the domain, and the solver must outlive the probes. Collective. */
DpsbpStatus probes_create(const DpsbpSolver *solver, const double (*points)[MOST_DIMENSIONS],
                          size_t point_count, const char *const *names, size_t name_count, Probes **probes);
void probes_destroy(Probes *probes);

/* The nodes of this rank that a sample evaluates on the plain path, which is slow. */
size_t probes_plain_nodes(const Probes *probes);

/* Rank 0 gets values[point][name], at the present state. Collective. */
void probes_sample(Probes *probes, double *values);

#endif
