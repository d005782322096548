/* One run of a comparison: an operator on a mesh, with its error and its cost. */
#ifndef RUNTIME_COMPARE_TRIAL_H
#define RUNTIME_COMPARE_TRIAL_H

#include "runtime/case/case.h"
#include "runtime/solver/inspect.h"
#include "runtime/study/request.h"

/* What all the trials share. */
typedef struct {
  Request request; /* the user's case and overrides */
  const DpsbpCase *loaded;
  int32_t dimensions, threads;
  double shape[MOST_DIMENSIONS]; /* the case's elements, over the fewest along any direction */
  double own_nodes;              /* of the case's mesh */
  double tolerance;              /* the case's, or 0 if the user has given a step */
  int32_t field;                 /* whose error counts, or -1 for the largest */
  bool by_processor;             /* time, and not the wall clock's */
  double most_seconds;           /* a run that takes this long is the last of its operator */
  double wanted;                 /* the error to reach, or 0 */
} Terms;

/* `size` is the one number that refines a mesh: the fewest elements along a direction for DG, and otherwise
 * the nodes along an element's side. */
typedef struct {
  const char *reference; /* of the operator, as the user gave it */
  const OperatorTable *table;
  int32_t size;
  double tolerance;

  int32_t elements[MOST_DIMENSIONS], nodes, threads;
  double all_nodes;
  int64_t steps;
  char kernels[16];
  bool broke_down;
  double wall, processor, seconds; /* of stepping alone; the last is one of the others */
  double errors[MOST_FIELDS], error;
  double relative; /* the error over the norm of the largest field */
} Trial;

/* Start from zeros, and free it after a failure too. */
typedef struct {
  DpsbpCase *loaded;
  DpsbpSolver *solver;
} Solution;

void solution_free(Solution *solution);

/* The coarsest size that is worth a run, and the one after a size. */
int32_t trial_first_size(const Terms *terms, const OperatorTable *table);
int32_t trial_next_size(int32_t size);

/* The `dpsbp run` that repeats a trial. Start from zeros, and free it after a failure too. */
DpsbpStatus trial_request(const Terms *terms, const Trial *trial, Request *request);

/* Makes its solver, with the kernel and the initial state. */
DpsbpStatus trial_start(const Terms *terms, const Trial *trial, Solution *solution);

/* That and the stepping. Fills in the mesh and the cost. A breakdown is a result. */
DpsbpStatus trial_solve(const Terms *terms, Trial *trial, Solution *solution);

/* Fills in the errors: against a finer solution, or if that is NULL against the case's `exact`. */
DpsbpStatus trial_measure(const Terms *terms, Trial *trial, const Solution *solution, const Solution *finer);

/* Runs it again, and keeps the lesser times: other work on the machine can only add to them. */
DpsbpStatus trial_time_again(const Terms *terms, Trial *trial);

#endif
