/* An operator on a given number of nodes, as dense rational matrices: what is verified, audited and exported.
 */
#ifndef GENERATOR_OPERATOR_MATRICES_H
#define GENERATOR_OPERATOR_MATRICES_H

#include <dpsbp.h>
#include <gmp.h>

typedef struct {
  int32_t nodes;
  int32_t bits; /* 0 if the entries are exact; otherwise they are MPFR numbers good to this many bits */
  int32_t
      end_nodes; /* that give the value at either end: 1, unless the nodes miss the ends, or 0 on a ring */
  mpq_t *x, *h;  /* [nodes] */
  mpq_t *d_plus, *d_minus; /* [nodes][nodes], by rows */
} Matrices;

/* All zero, and exact, with a node at either end. */
DpsbpStatus matrices_create(int32_t nodes, Matrices **matrices);
void matrices_destroy(Matrices *matrices);

/* Moves the operator to [0, 1]. */
void matrices_to_unit_interval(Matrices *matrices);

/* Row `to` of `target` becomes row `from` of `source`, with its weight, moved along the diagonal. */
void matrices_copy_row(Matrices *target, int32_t to, const Matrices *source, int32_t from);

/* The mean gap between all nodes but `skipped` at either end. */
void matrices_mean_gap(const Matrices *matrices, int32_t skipped, mpq_t gap);

/* Adds or drops interior rows, between the `rows` at either end. */
DpsbpStatus matrices_resize(const Matrices *matrices, int32_t rows, int32_t nodes, Matrices **resized);

/* A node count on which the closures do not meet, and several interior rows lie between them. */
int32_t roomy_nodes(int32_t rows, int32_t reach);

#endif
