/* DG operators: collocation on the Legendre-Gauss-Lobatto nodes, with dissipation of the high modes. */
#ifndef GENERATOR_OPERATOR_DG_H
#define GENERATOR_OPERATOR_DG_H

#include "generator/operator/matrices.h"
#include "generator/operator/spec.h"

/* Fills matrices of degree + 1 nodes, on [0, 1]. Their mirror symmetry is exact. */
void dg_matrices(const OperatorSpec *spec, Matrices *matrices);

/* The degree to which D+ and D- are exact: that of the highest mode with no damped mode at or below it. */
int32_t dg_exact_degree(const OperatorSpec *spec);

#endif
