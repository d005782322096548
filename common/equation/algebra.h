/* Arithmetic on expressions: the one simplifier. It folds constants, drops zeros and ones, and moves signs
 * outward until a sum absorbs them. It never reorders a sum. */
#ifndef COMMON_EQUATION_ALGEBRA_H
#define COMMON_EQUATION_ALGEBRA_H

#include "common/equation/graph.h"

Expr expr_negate(Graph *g, Expr a);
Expr expr_add(Graph *g, Expr a, Expr b);
Expr expr_subtract(Graph *g, Expr a, Expr b);
Expr expr_multiply(Graph *g, Expr a, Expr b);
Expr expr_divide(Graph *g, Expr a, Expr b);
Expr expr_scale(Graph *g, double factor, Expr a);
Expr expr_power(Graph *g, Expr a, Expr b);
Expr expr_max(Graph *g, Expr a, Expr b);
Expr expr_min(Graph *g, Expr a, Expr b);

/* a > b ? x : y */
Expr expr_pick(Graph *g, Expr a, Expr b, Expr x, Expr y);

/* OP_RECIPROCAL to OP_FLOOR */
Expr expr_function(Graph *g, Op op, Expr a);

/* OP_DERIVATIVE, OP_PLUS or OP_MINUS */
Expr expr_derivative(Graph *g, Op op, int32_t direction, Expr operand);
Expr expr_upwind(Graph *g, int32_t direction, Expr operand, Expr speed, Expr weight);

/* The node's operation, on other arguments. The node may be of another graph. */
Expr expr_rebuild(Graph *g, const Node *node, const Expr *arguments);

/* The function of libm behind an operation from OP_RECIPROCAL to OP_FLOOR. */
typedef double (*RealFunction)(double);
RealFunction op_function(Op op);

#endif
