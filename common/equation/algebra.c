#include "common/equation/algebra.h"

#include <math.h>

static bool is(const Graph *g, Expr a, Op op) { return graph_node(g, a)->op == op; }
static double value_of(const Graph *g, Expr a) { return graph_node(g, a)->value; }
static Expr argument(const Graph *g, Expr a, int k) { return graph_node(g, a)->arguments[k]; }
static bool both_constant(const Graph *g, Expr a, Expr b) {
  return is(g, a, OP_CONSTANT) && is(g, b, OP_CONSTANT);
}

static Expr make(Graph *g, Op op, Expr a, Expr b) {
  return graph_intern(g, (Node){.op = op, .arguments = {a, b}});
}

static bool is_negative(const Graph *g, Expr a) {
  return is(g, a, OP_NEGATE) || (is(g, a, OP_CONSTANT) && value_of(g, a) < 0);
}

Expr expr_negate(Graph *g, Expr a) {
  if (is(g, a, OP_CONSTANT)) return graph_constant(g, -value_of(g, a));
  return is(g, a, OP_NEGATE) ? argument(g, a, 0) : make(g, OP_NEGATE, a, ZERO);
}

static Expr without_sign(Graph *g, Expr a) { return is_negative(g, a) ? expr_negate(g, a) : a; }

Expr expr_add(Graph *g, Expr a, Expr b) {
  if (both_constant(g, a, b)) return graph_constant(g, value_of(g, a) + value_of(g, b));
  if (a == ZERO || b == ZERO) return a == ZERO ? b : a;
  const bool minus_a = is_negative(g, a), minus_b = is_negative(g, b);
  const Expr x = without_sign(g, a), y = without_sign(g, b);
  if (minus_a != minus_b)
    return x == y ? ZERO : minus_b ? make(g, OP_SUBTRACT, x, y) : make(g, OP_SUBTRACT, y, x);
  const Expr sum = make(g, OP_ADD, x, y);
  return minus_a ? expr_negate(g, sum) : sum;
}

Expr expr_subtract(Graph *g, Expr a, Expr b) {
  /* The usual case, without leaving an unused negation in the graph. */
  if (a != b && a != ZERO && b != ZERO && !both_constant(g, a, b) && !is_negative(g, a) && !is_negative(g, b))
    return make(g, OP_SUBTRACT, a, b);
  return expr_add(g, a, expr_negate(g, b));
}

/* Of two factors with no signs, of which only the first may be constant. */
static Expr product(Graph *g, Expr a, Expr b) {
  if (is(g, a, OP_CONSTANT) && is(g, b, OP_MULTIPLY) && is(g, argument(g, b, 0), OP_CONSTANT)) {
    a = graph_constant(g, value_of(g, a) * value_of(g, argument(g, b, 0)));
    b = argument(g, b, 1);
  }
  if (is(g, a, OP_CONSTANT)) return value_of(g, a) == 1 ? b : make(g, OP_MULTIPLY, a, b);
  return a < b ? make(g, OP_MULTIPLY, a, b) : make(g, OP_MULTIPLY, b, a);
}

Expr expr_multiply(Graph *g, Expr a, Expr b) {
  if (a == ZERO || b == ZERO) return ZERO;
  if (both_constant(g, a, b)) return graph_constant(g, value_of(g, a) * value_of(g, b));
  const Expr x = without_sign(g, a), y = without_sign(g, b);
  const Expr size = is(g, y, OP_CONSTANT) ? product(g, y, x) : product(g, x, y);
  return is_negative(g, a) != is_negative(g, b) ? expr_negate(g, size) : size;
}

Expr expr_divide(Graph *g, Expr a, Expr b) { return expr_multiply(g, a, expr_function(g, OP_RECIPROCAL, b)); }

Expr expr_scale(Graph *g, double factor, Expr a) { return expr_multiply(g, graph_constant(g, factor), a); }

Expr expr_power(Graph *g, Expr a, Expr b) {
  if (both_constant(g, a, b)) return graph_constant(g, pow(value_of(g, a), value_of(g, b)));
  const double halves = 2 * fabs(value_of(g, b));
  if (!is(g, b, OP_CONSTANT) || halves != floor(halves) || halves > 16) return make(g, OP_POWER, a, b);
  Expr result = (int)halves % 2 ? expr_function(g, OP_SQRT, a) : graph_constant(g, 1);
  for (int k = 0; k < (int)halves / 2; k++) result = expr_multiply(g, result, a);
  return value_of(g, b) < 0 ? expr_function(g, OP_RECIPROCAL, result) : result;
}

Expr expr_max(Graph *g, Expr a, Expr b) {
  if (both_constant(g, a, b)) return value_of(g, a) > value_of(g, b) ? a : b;
  return a == b ? a : make(g, OP_MAX, a, b);
}

Expr expr_min(Graph *g, Expr a, Expr b) {
  const Expr minus_a = expr_negate(g, a), minus_b = expr_negate(g, b);
  return expr_negate(g, expr_max(g, minus_a, minus_b));
}

Expr expr_pick(Graph *g, Expr a, Expr b, Expr x, Expr y) {
  if (x == y || a == b) return y;
  if (x == a && y == b) return expr_max(g, a, b);
  return graph_intern(g, (Node){.op = OP_PICK, .arguments = {a, b, x, y}});
}

static double reciprocal(double a) { return 1 / a; }

RealFunction op_function(Op op) {
  static const RealFunction functions[] = {[OP_RECIPROCAL] = reciprocal,
                                           [OP_SQRT] = sqrt,
                                           [OP_ABS] = fabs,
                                           [OP_EXP] = exp,
                                           [OP_LOG] = log,
                                           [OP_SIN] = sin,
                                           [OP_COS] = cos,
                                           [OP_ASIN] = asin,
                                           [OP_ACOS] = acos,
                                           [OP_TAN] = tan,
                                           [OP_FLOOR] = floor};
  return functions[op];
}

Expr expr_function(Graph *g, Op op, Expr a) {
  if (is(g, a, OP_CONSTANT)) return graph_constant(g, op_function(op)(value_of(g, a)));
  if (op == OP_SQRT && is(g, a, OP_MULTIPLY) && argument(g, a, 0) == argument(g, a, 1))
    return expr_function(g, OP_ABS, argument(g, a, 0));
  return make(g, op, op == OP_ABS ? without_sign(g, a) : a, ZERO);
}

Expr expr_derivative(Graph *g, Op op, int32_t direction, Expr operand) {
  if (!graph_node(g, operand)->varies) return ZERO;
  return graph_intern(g, (Node){.op = op, .index = direction, .arguments = {operand}});
}

Expr expr_upwind(Graph *g, int32_t direction, Expr operand, Expr speed, Expr weight) {
  if (!graph_node(g, operand)->varies || weight == ZERO) return ZERO;
  return graph_intern(g, (Node){.op = OP_UPWIND, .index = direction, .arguments = {operand, speed, weight}});
}

Expr expr_rebuild(Graph *g, const Node *node, const Expr *arguments) {
  const Expr a = arguments[0], b = arguments[1];
  switch (node->op) {
  case OP_CONSTANT:
  case OP_PARAMETER:
  case OP_INPUT: return graph_intern(g, *node);
  case OP_NEGATE: return expr_negate(g, a);
  case OP_ADD: return expr_add(g, a, b);
  case OP_SUBTRACT: return expr_subtract(g, a, b);
  case OP_MULTIPLY: return expr_multiply(g, a, b);
  case OP_POWER: return expr_power(g, a, b);
  case OP_DIVIDE: return expr_divide(g, a, b);
  case OP_ATAN2:
  case OP_REMAINDER: return make(g, node->op, a, b);
  case OP_MAX: return expr_max(g, a, b);
  case OP_PICK: return expr_pick(g, a, b, arguments[2], arguments[3]);
  case OP_LOOKUP:
    return graph_intern(g, (Node){.op = OP_LOOKUP, .arguments = {a, b, arguments[2]}, .table = node->table});
  case OP_DERIVATIVE:
  case OP_PLUS:
  case OP_MINUS: return expr_derivative(g, node->op, node->index, a);
  case OP_UPWIND: return expr_upwind(g, node->index, a, b, arguments[2]);
  default: return expr_function(g, node->op, a);
  }
}
