/* The parts of a rate, which is linear in its terms, and what those gain where two states meet. */
#ifndef COMMON_EQUATION_INTERFACE_H
#define COMMON_EQUATION_INTERFACE_H

#include "common/equation/graph.h"

typedef struct {
  List from, to;
} Replacements;

/* From these inputs to the same at the other node. */
Replacements replacements_across(Graph *g, const List *inputs);

Expr expr_replace(Graph *g, Expr expr, const Replacements *replacements);

/* The addends that hold one of the terms, with that replaced; and those that hold no term. */
Expr expr_linear_part(Graph *g, Expr rate, const Replacements *terms);
Expr expr_without_terms(Graph *g, Expr rate);

/* What a rate's terms along a direction gain at an interface node, but for the factor: each becomes
 * the jump of its operand. `across` gives the inputs on the other side. */
typedef enum {
  JUMP_CENTRAL, /* of D, and of the D in Dplus and Dminus */
  JUMP_UPWIND,  /* of U, times the larger speed */
  JUMP_BIASED   /* of Dplus, less that of Dminus */
} JumpKind;

Expr expr_jumps(Graph *g, Expr rate, JumpKind kind, int32_t direction, const Replacements *across);

/* F(other) - F(own), if the rate's D terms along the direction come to -dF/dx. The split of a conservative
 * form is in the mean of the two nodes' coefficients. */
Expr expr_flux_difference(Graph *g, Expr rate, int32_t direction, const Replacements *across);

#endif
