/* The boundary closure of a finite-difference operator, solved exactly.
 *
 * Q+ = H D+ - B/2 is the Toeplitz matrix of the stencil but for an r by r corner, and h is 1 but for its
 * first r entries. With D- = H^-1 (B/2 - Q+'), A.3 holds whatever these are, and A.2 is linear in them. */
#ifndef GENERATOR_OPERATOR_CLOSURE_H
#define GENERATOR_OPERATOR_CLOSURE_H

#include "generator/operator/matrices.h"
#include "generator/operator/spec.h"

/* The unknowns, in one array: the corner by rows, then the weights. */
static inline int32_t closure_size(int32_t rows) { return rows * (rows + 1); }
static inline int32_t closure_index(int32_t rows, int32_t row, int32_t column) {
  return column == PIN_WEIGHT ? rows * rows + row : row * rows + column;
}

/* Each of these needs the spec's stencil, rows and gaps. */

/* Explains pins that are too few or contradictory. */
DpsbpStatus closure_solve(const OperatorSpec *spec, mpq_t *closure);

/* Drops the pins that the others imply, and counts the parameters that stay free. */
DpsbpStatus closure_freedom(OperatorSpec *spec, int32_t *freedom);

/* Pins whatever is free to its rounded value in `model`, a closure in doubles. */
DpsbpStatus closure_pin(OperatorSpec *spec, const double *model);

/* Fills zeroed matrices of at least 2 r nodes. No weight may be zero. */
void closure_matrices(const OperatorSpec *spec, mpq_t *closure, Matrices *matrices);

#endif
