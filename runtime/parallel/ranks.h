/* The processes that share a run. Without MPI, or outside a launcher, there is one rank.
 * All but ranks_self and ranks_count are collective. */
#ifndef RUNTIME_PARALLEL_RANKS_H
#define RUNTIME_PARALLEL_RANKS_H

#include <dpsbp.h>

/* Starts MPI if a launcher started several ranks. Refuses them if this build has no MPI, or another than the
 * launcher's. If MPI allows no threads, OpenMP is held to one. */
DpsbpStatus ranks_start(void);
void ranks_finish(void);

int32_t ranks_self(void);
int32_t ranks_count(void);

/* Gives every rank the status and the message of the lowest rank that failed. Whatever can fail on one rank
 * alone goes through here before the next collective call, so that no rank is left waiting. */
DpsbpStatus ranks_agree(DpsbpStatus status);

double ranks_max(double value);
void ranks_max_each(double *values, size_t count);

/* Exact, so that the number of ranks changes no bit. */
void ranks_sum_integers(int64_t *values, size_t count);

/* The same over the lower ranks alone. */
void ranks_sum_below(int64_t *values, size_t count);

/* Adds in rank order, so that every rank gets the same bits. */
double ranks_sum(double value);

/* From rank 0 to all. */
void ranks_broadcast(void *data, size_t bytes);

/* Rank 0 gets all ranks' values merged; at each place, all ranks but one must hold +0. */
void ranks_merge(double *values, size_t count);

#endif
