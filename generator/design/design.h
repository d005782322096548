/* Design: choosing what a finite-difference spec leaves open. It works in doubles, and its only result is a
 * complete spec, from which the operator is then solved exactly and verified like any other. */
#ifndef GENERATOR_DESIGN_DESIGN_H
#define GENERATOR_DESIGN_DESIGN_H

#include "generator/operator/spec.h"

/* Fills in the stencil, the rows, the gaps and the pins. If the spec has its pins, and its stencil follows
 * from the order or is given, no floating point is involved. */
DpsbpStatus design_complete(OperatorSpec *spec);

/* Refuses an operator whose spectral radius is over the spec's cap, and says what would work. */
DpsbpStatus design_check_radius(const OperatorSpec *spec, double radius);

#endif
