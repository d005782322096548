/* Exact derivatives of expressions. max and abs are differentiated along the active branch. */
#ifndef GENERATOR_EQUATION_CALCULUS_H
#define GENERATOR_EQUATION_CALCULUS_H

#include "generator/equation/graph.h"

/* The directional derivative, in which input `fields` + c is the change of input c. */
Expr expr_tangent(Graph *g, Expr expr, int32_t fields);

/* The derivative of a pointwise expression by one input. */
Expr expr_partial(Graph *g, Expr expr, int32_t input);

#endif
