/* The largest value that fields or derived fields have had at each node. A value that is not a number is
 * passed over. Nothing here changes the state or the clock. */
#ifndef RUNTIME_SOLVER_MAXIMA_H
#define RUNTIME_SOLVER_MAXIMA_H

#include "runtime/mesh/mesh.h"

typedef struct Maxima Maxima;

/* They hold no number until the first update. The solver must outlive them. Collective. */
DpsbpStatus maxima_create(const DpsbpSolver *solver, const char *const *names, size_t count, Maxima **maxima);
void maxima_destroy(Maxima *maxima);

/* The nodes of this rank that an update evaluates on the plain path, which is slow. */
size_t maxima_plain_nodes(const Maxima *maxima);

/* Takes in the present state. Collective. */
void maxima_update(Maxima *maxima);

/* The k-th, to and from a grid function. */
void maxima_get(const Maxima *maxima, size_t k, double *values);
void maxima_set(Maxima *maxima, size_t k, const double *values);

/* The largest of the k-th, at the first node of the whole mesh that has it. Collective. */
typedef struct {
  double value, position[MOST_DIMENSIONS];
} Peak;

Peak maxima_peak(const Maxima *maxima, size_t k);

#endif
