/* What `dpsbp perturb` compares: the table `perturb` of a case. */
#ifndef RUNTIME_ANALYSIS_COMPARISON_H
#define RUNTIME_ANALYSIS_COMPARISON_H

#include "runtime/case/case.h"

enum { MOST_COMPARED = 8 };

typedef struct {
  const char *name;
  DpsbpProblem problem;
} ComparedScheme;

/* Its strings live as long as the case. */
typedef struct {
  double amplitude;
  DpsbpProblem origin; /* of the mode: the equation's default form, without upwinding */
  size_t count;
  ComparedScheme schemes[MOST_COMPARED];
} Comparison;

/* By default, every form of the equation without upwinding meets the case's own scheme. */
DpsbpStatus comparison_read(const DpsbpCase *loaded, int32_t threads, Comparison *comparison);

#endif
