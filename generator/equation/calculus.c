#include "generator/equation/calculus.h"

#include "generator/equation/algebra.h"

/* C leaves the order of a call's arguments open, and the order of making nodes shows in the generated code.
 * So no call here has two arguments that make nodes. */

static Expr product_rule(Graph *g, Expr a, Expr b, Expr da, Expr db) {
  const Expr first = expr_multiply(g, da, b);
  return a == b ? expr_scale(g, 2, first) : expr_add(g, first, expr_multiply(g, a, db));
}

/* d a^b = b a^(b - 1) da + a^b log(a) db */
static Expr power_rule(Graph *g, Expr power, Expr a, Expr b, Expr da, Expr db) {
  const Expr lower = expr_power(g, a, expr_subtract(g, b, graph_constant(g, 1)));
  const Expr by_base = expr_multiply(g, expr_multiply(g, b, lower), da);
  if (db == ZERO) return by_base;
  return expr_add(g, by_base, expr_multiply(g, expr_multiply(g, power, expr_function(g, OP_LOG, a)), db));
}

static Expr chain_rule(Graph *g, Expr e, const Expr *d) {
  const Node *node = graph_node(g, e);
  const Expr a = node->arguments[0], b = node->arguments[1];
  if (!node->varies) return ZERO;
  switch (node->op) {
  case OP_RECIPROCAL: return expr_negate(g, expr_multiply(g, expr_multiply(g, e, e), d[0]));
  case OP_SQRT: return expr_scale(g, 0.5, expr_divide(g, d[0], e));
  case OP_ABS: return expr_pick(g, ZERO, a, expr_negate(g, d[0]), d[0]);
  case OP_EXP: return expr_multiply(g, e, d[0]);
  case OP_LOG: return expr_divide(g, d[0], a);
  case OP_SIN: return expr_multiply(g, expr_function(g, OP_COS, a), d[0]);
  case OP_COS: return expr_negate(g, expr_multiply(g, expr_function(g, OP_SIN, a), d[0]));
  case OP_MULTIPLY: return product_rule(g, a, b, d[0], d[1]);
  case OP_POWER: return power_rule(g, e, a, b, d[0], d[1]);
  case OP_MAX: return expr_pick(g, a, b, d[0], d[1]);
  case OP_PICK: return expr_pick(g, a, b, d[2], d[3]);
  case OP_UPWIND: {
    const Expr by_operand = expr_upwind(g, node->index, d[OPERAND], b, node->arguments[WEIGHT]);
    return expr_add(g, by_operand, expr_upwind(g, node->index, a, b, d[WEIGHT]));
  }
  default: return expr_rebuild(g, e, d); /* the linear operations */
  }
}

static Expr tangent_rule(Graph *g, Expr e, const Expr *d, const void *fields) {
  const Node *node = graph_node(g, e);
  return node->op == OP_INPUT ? graph_leaf(g, OP_INPUT, *(const int32_t *)fields + node->index)
                              : chain_rule(g, e, d);
}

static Expr partial_rule(Graph *g, Expr e, const Expr *d, const void *input) {
  const Node *node = graph_node(g, e);
  return node->op == OP_INPUT ? graph_constant(g, node->index == *(const int32_t *)input)
                              : chain_rule(g, e, d);
}

Expr expr_tangent(Graph *g, Expr expr, int32_t fields) { return graph_map(g, expr, tangent_rule, &fields); }

Expr expr_partial(Graph *g, Expr expr, int32_t input) { return graph_map(g, expr, partial_rule, &input); }
