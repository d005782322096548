/* The interior stencil of D+, from its order conditions: sum of c(j) j^q is 1 for q = 1, and 0 otherwise. */
#ifndef GENERATOR_OPERATOR_STENCIL_H
#define GENERATOR_OPERATOR_STENCIL_H

#include "generator/operator/spec.h"

/* Sets spec->stencil to the one of spec->order whose outermost coefficients, as many as the width has to
 * spare, are those of `model`, rounded. Without a model it has the highest order that the width allows. */
void stencil_derive(OperatorSpec *spec, const double *model);

/* Refuses a given stencil that misses its order. */
DpsbpStatus stencil_check(const OperatorSpec *spec);

#endif
