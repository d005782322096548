/* The processes that share a run. Without MPI, or outside a launcher, the team is this process alone.
 * All but team_rank and team_size are collective. */
#ifndef RUNTIME_PARALLEL_TEAM_H
#define RUNTIME_PARALLEL_TEAM_H

#include <dpsbp.h>

/* Starts MPI if a launcher started this process. A build without MPI refuses a launch on several ranks. */
DpsbpStatus team_start(void);
void team_finish(void);

int32_t team_rank(void);
int32_t team_size(void);

/* Gives every rank the status and the message of the lowest rank that failed. Whatever can fail on one rank
 * alone goes through here before the next collective call, so that no rank is left waiting. */
DpsbpStatus team_agree(DpsbpStatus status);

double team_max(double value);

/* Adds in rank order, so that every rank gets the same bits. */
double team_sum(double value);

/* From rank 0 to all. */
void team_broadcast(void *data, size_t bytes);

/* Rank 0 gets all ranks' values merged; at each place, all ranks but one must hold +0. */
void team_merge(double *values, size_t count);

#endif
