/* The finer run that stands in for a case's `exact`. */
#ifndef RUNTIME_COMPARE_REFERENCE_H
#define RUNTIME_COMPARE_REFERENCE_H

#include "runtime/compare/trial.h"

/* All zeros stands for `exact` itself. Free its solution, after a failure too. */
typedef struct {
  Solution solution;
  Trial trial;
  double uncertainty; /* an estimate of its own error */
} Reference;

/* Refines with the operator of `trial` until the uncertainty is a tenth of the wanted error, or a run takes
 * four times what the others may. DPSBP_FAILED if it is then too uncertain to judge that error. */
DpsbpStatus reference_find(const Terms *terms, Trial trial, Reference *reference);

#endif
