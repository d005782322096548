/* Stepping in batches that are short in wall time, so that progress and signals are seen soon. Batches change
 * no bit of the result. */
#ifndef RUNTIME_RUN_BATCH_H
#define RUNTIME_RUN_BATCH_H

#include <dpsbp.h>

/* Start from {0}. Every rank holds the same values. */
typedef struct {
  int64_t steps;  /* in the next batch */
  double seconds; /* of wall time in all batches so far */
} Batches;

/* One batch of solver_advance_until(). Collective. */
DpsbpStatus batch_advance(Batches *batches, DpsbpSolver *solver, double stop, double pause,
                          int64_t most_steps);

/* Refuses a run of more steps than any machine will take, and warns of a given step that is unstable.
 * `limit`, unless NULL, then gets the largest stable step, and otherwise 0. Collective. */
DpsbpStatus batch_check(const DpsbpCase *loaded, DpsbpSolver *solver, double *limit);

#endif
