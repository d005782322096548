/* The least upwinding that stabilises a case. */
#ifndef RUNTIME_ANALYSIS_CRITICAL_H
#define RUNTIME_ANALYSIS_CRITICAL_H

#include <dpsbp.h>

enum { MOST_TRIALS = 64 };

typedef struct {
  bool found;
  double factor; /* on both multipliers, from above and to 0.1%; if none was found, the largest tried */
  size_t trial_count;
  double trials[MOST_TRIALS][2]; /* factor and growth rate, by ascending factor */
} Critical;

/* Refuses a solver without upwinding to scale. */
DpsbpStatus critical_check(const DpsbpSolver *solver);

/* Finds the least factor on the solver's two multipliers that brings the growth rate down to `allowed`, from
 * dense spectra on `threads` threads. The solver is left as it was. */
DpsbpStatus critical_find(DpsbpSolver *solver, double allowed, int32_t threads, Critical *critical);

#endif
