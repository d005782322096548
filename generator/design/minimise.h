/* Constrained minimisation of smooth functions: NLopt's SLSQP, on central differences. */
#ifndef GENERATOR_DESIGN_MINIMISE_H
#define GENERATOR_DESIGN_MINIMISE_H

#include "common/error.h"

typedef struct {
  int32_t unknowns, inequalities, equalities;

  /* Sets finite values: the objective, then those that must be <= 0, then those that must be 0. */
  void (*evaluate)(const void *context, const double *x, double *values);
  const void *context;

  const double *lower, *upper; /* either may be NULL */
  int32_t most_steps;
} Minimisation;

/* Moves x to the best point found that meets the constraints. If none does, `least` is infinite. */
DpsbpStatus minimise(const Minimisation *problem, double *x, double *least);

#endif
