/* Exact derivatives of expressions. max and abs are differentiated along the active branch. Where a root has
 * an infinite slope and is multiplied by 0, as in sqrt(abs(u)) u at u = 0, the product's share is 0.
 * A look-up has no derivative, and gives NaN. */
#ifndef COMMON_EQUATION_CALCULUS_H
#define COMMON_EQUATION_CALCULUS_H

#include "common/equation/graph.h"

/* The directional derivatives, in which each field and flux changes by its tangent. Roots of what is listed
 * as `positive` need no guard. */
List expr_tangents(Graph *g, const List *exprs, const List *positive);

/* The derivative of a pointwise expression by one input or parameter. */
Expr expr_partial(Graph *g, Expr expr, Expr leaf);

#endif
