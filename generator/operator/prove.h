#ifndef GENERATOR_OPERATOR_PROVE_H
#define GENERATOR_OPERATOR_PROVE_H

#include "generator/operator/matrices.h"

/* Proves A.4 on every node count from 2 * rows on, for exact matrices on more than 2 * rows nodes whose ends
 * mirror each other and whose other rows repeat one stencil. DPSBP_FAILED, with the reason, if A.4 is false
 * for some count or no proof was found. operator_load() has done this for every finite-difference operator.
 */
DpsbpStatus prove_dissipation(const Matrices *matrices, int32_t rows);

#endif
