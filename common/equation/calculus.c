#include "common/equation/calculus.h"

#include "common/equation/algebra.h"

#include <math.h>

/* C leaves the order of a call's arguments open, and the order of making nodes shows in the generated code.
 * So no call here has two arguments that make nodes. */

typedef struct {
  Expr leaf;              /* to differentiate by, or ZERO for the tangent */
  bool steep[MOST_NODES]; /* the slope may be infinite in a valid state */
} Derivation;

static bool is_positive(const Node *node, const bool *positive) {
  const bool first = positive[node->arguments[0]], second = positive[node->arguments[1]];
  switch (node->op) {
  case OP_CONSTANT: return node->value > 0;
  case OP_EXP: return true;
  case OP_RECIPROCAL:
  case OP_SQRT:
  case OP_POWER: return first;
  case OP_ADD:
  case OP_MULTIPLY: return first && second;
  case OP_MAX: return first || second;
  default: return false;
  }
}

static void find_steep(const Graph *g, const List *known_positive, bool *steep) {
  bool positive[MOST_NODES] = {false};
  for (int32_t k = 0; k < known_positive->count; k++) positive[known_positive->items[k]] = true;
  for (Expr e = 0; e < graph_size(g); e++) {
    const Node *node = graph_node(g, e);
    positive[e] |= is_positive(node, positive);
    steep[e] = (node->op == OP_SQRT || node->op == OP_POWER) && !positive[node->arguments[0]];
    for (int32_t k = 0; k < op_arity(node->op); k++) steep[e] |= steep[node->arguments[k]];
    steep[e] &= !node->has_terms; /* a rate stays linear in its terms */
  }
}

/* slope times factor, which is 0 with the factor even if the slope is steep. */
static Expr times(Graph *g, Expr slope, bool steep, Expr factor) {
  const Expr product = expr_multiply(g, slope, factor);
  const Node *node = graph_node(g, factor);
  if (!steep || node->op == OP_CONSTANT || node->has_terms) return product;
  return expr_pick(g, expr_function(g, OP_ABS, factor), ZERO, product, ZERO);
}

/* Of a function of one argument, at that argument. */
static Expr slope_of(Graph *g, Expr e, Op op, Expr a) {
  const Expr one = graph_constant(g, 1);
  switch (op) {
  case OP_RECIPROCAL: return expr_negate(g, expr_multiply(g, e, e));
  case OP_SQRT: return expr_scale(g, 0.5, expr_function(g, OP_RECIPROCAL, e));
  case OP_EXP: return e;
  case OP_LOG: return expr_function(g, OP_RECIPROCAL, a);
  case OP_SIN: return expr_function(g, OP_COS, a);
  case OP_COS: return expr_negate(g, expr_function(g, OP_SIN, a));
  case OP_TAN: return expr_add(g, one, expr_multiply(g, e, e));
  case OP_FLOOR: return ZERO;
  default: {
    const Expr root = expr_function(g, OP_SQRT, expr_subtract(g, one, expr_multiply(g, a, a)));
    return expr_scale(g, op == OP_ASIN ? 1 : -1, expr_function(g, OP_RECIPROCAL, root));
  }
  }
}

/* The same, of a function of two, by each. */
static void slopes_of(Graph *g, Expr e, Op op, const Expr *x, Expr *slopes) {
  if (op == OP_MULTIPLY) {
    slopes[0] = x[1], slopes[1] = x[0];
  } else if (op == OP_DIVIDE) {
    slopes[0] = expr_function(g, OP_RECIPROCAL, x[1]);
    slopes[1] = expr_negate(g, expr_multiply(g, e, slopes[0]));
  } else if (op == OP_POWER) {
    slopes[0] = expr_multiply(g, x[1], expr_power(g, x[0], expr_subtract(g, x[1], graph_constant(g, 1))));
    slopes[1] = times(g, expr_function(g, OP_LOG, x[0]), true, e);
  } else if (op == OP_REMAINDER) {
    slopes[0] = graph_constant(g, 1);
    slopes[1] = expr_divide(g, expr_subtract(g, e, x[0]), x[1]);
  } else {
    const Expr square = expr_multiply(g, x[0], x[0]);
    const Expr radius = expr_add(g, square, expr_multiply(g, x[1], x[1]));
    slopes[0] = expr_divide(g, x[1], radius);
    slopes[1] = expr_negate(g, expr_divide(g, x[0], radius));
  }
}

static Expr chain_rule(Graph *g, Expr e, const Expr *d, const bool *steep) {
  const Node *node = graph_node(g, e);
  const Expr *x = node->arguments;
  Expr slopes[2] = {ZERO, ZERO}, shares[2];
  if (op_arity(node->op) == 1)
    slopes[0] = slope_of(g, e, node->op, x[0]);
  else
    slopes_of(g, e, node->op, x, slopes);
  const bool is_root = steep[e] && (node->op == OP_SQRT || node->op == OP_POWER);
  for (int k = 0; k < 2; k++)
    shares[k] = is_root && k == 0 ? times(g, slopes[k], true, d[k]) : times(g, d[k], steep[x[k]], slopes[k]);
  return shares[0] == shares[1] ? expr_scale(g, 2, shares[0]) : expr_add(g, shares[0], shares[1]);
}

static Expr derivative_rule(Graph *g, Expr e, const Expr *d, const void *context) {
  const Derivation *derivation = context;
  const Node *node = graph_node(g, e);
  const Expr a = node->arguments[0], b = node->arguments[1];
  if (derivation->leaf != ZERO && e == derivation->leaf) return graph_constant(g, 1);
  if (derivation->leaf == ZERO && node->op == OP_INPUT &&
      (node->role == ROLE_STATE || node->role == ROLE_FLUX))
    return graph_input(g, node->role == ROLE_STATE ? ROLE_TANGENT : ROLE_FLUX_TANGENT, node->index);
  if (d[0] == ZERO && d[1] == ZERO && d[2] == ZERO && d[3] == ZERO) return ZERO;
  switch (node->op) {
  case OP_NEGATE:
  case OP_ADD:
  case OP_SUBTRACT:
  case OP_DERIVATIVE:
  case OP_PLUS:
  case OP_MINUS: return expr_rebuild(g, node, d);
  case OP_ABS: return expr_pick(g, ZERO, a, expr_negate(g, d[0]), d[0]);
  case OP_MAX: return expr_pick(g, a, b, d[0], d[1]);
  case OP_PICK: return expr_pick(g, a, b, d[2], d[3]);
  case OP_LOOKUP: return graph_constant(g, NAN);
  case OP_UPWIND: {
    const Expr by_operand = expr_upwind(g, node->index, d[OPERAND], b, node->arguments[WEIGHT]);
    return expr_add(g, by_operand, expr_upwind(g, node->index, a, b, d[WEIGHT]));
  }
  default: return chain_rule(g, e, d, derivation->steep);
  }
}

List expr_tangents(Graph *g, const List *exprs, const List *positive) {
  Derivation derivation = {.leaf = ZERO};
  find_steep(g, positive, derivation.steep);
  List tangents = {0};
  for (int32_t k = 0; k < exprs->count; k++)
    list_add(g, &tangents, graph_map(g, exprs->items[k], derivative_rule, &derivation));
  return tangents;
}

Expr expr_partial(Graph *g, Expr expr, Expr leaf) {
  Derivation derivation = {.leaf = leaf};
  find_steep(g, &(List){0}, derivation.steep);
  return graph_map(g, expr, derivative_rule, &derivation);
}
