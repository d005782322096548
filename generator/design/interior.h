/* The interior stencil of D+, in doubles. */
#ifndef GENERATOR_DESIGN_INTERIOR_H
#define GENERATOR_DESIGN_INTERIOR_H

#include "generator/operator/spec.h"

typedef struct {
  int32_t first, width;
  int32_t k; /* of the differences in S = -Delta' M Delta */
  double c[MOST_WIDTH];
} Interior;

Interior interior_of(const OperatorSpec *spec);

/* The coefficient at any offset. */
double interior_at(const Interior *interior, int32_t offset);

/* The same for D, the skew part. */
double interior_skew(const Interior *interior, int32_t offset);

/* Sets the diagonals m[0], m[1], ... of the Toeplitz part of M, and counts them. */
int32_t interior_damping(const Interior *interior, double m[MOST_WIDTH]);

/* Gives the spec the stencil of its order and width with the least dispersion error that damps every wave. */
DpsbpStatus interior_minimax(OperatorSpec *spec);

#endif
