/* A scheme with second derivatives takes two passes. The first works out the fluxes: the operands that hold
 * terms. The second has those as inputs. In each, all is linear in terms of pointwise operands, so one
 * skeleton serves both. */
#ifndef COMMON_EQUATION_PASSES_H
#define COMMON_EQUATION_PASSES_H

#include "common/equation/equation.h"

typedef struct {
  List
      fluxes; /* may be empty. A tangent has their changes, and then the fluxes themselves if it needs them */
  List rates;
  List inputs; /* of the second pass: a node's, then one for each of the fluxes */
} Passes;

List scheme_fluxes(const EquationSpec *spec, const SchemeSpec *scheme);
Passes scheme_passes(const EquationSpec *spec, const SchemeSpec *scheme, bool tangent);

/* The tangents of formulas in the inputs of the rate's second pass, in those of the tangent's. */
List scheme_tangents(const EquationSpec *spec, const SchemeSpec *scheme, const List *formulas);

#endif
