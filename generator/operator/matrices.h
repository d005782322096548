/* An operator on a given number of nodes, as dense rational matrices: what is verified, audited and exported.
 */
#ifndef GENERATOR_OPERATOR_MATRICES_H
#define GENERATOR_OPERATOR_MATRICES_H

#include <dpsbp.h>
#include <gmp.h>

typedef struct {
  int32_t nodes;
  int32_t bits; /* 0 if the entries are exact; otherwise they are MPFR numbers good to this many bits */
  mpq_t *x, *h; /* [nodes] */
  mpq_t *d_plus, *d_minus; /* [nodes][nodes], by rows */
} Matrices;

/* All zero, and exact. */
DpsbpStatus matrices_create(int32_t nodes, Matrices **matrices);
void matrices_destroy(Matrices *matrices);

/* Moves the operator to [0, 1]. */
void matrices_to_unit_interval(Matrices *matrices);

#endif
