/* The simplifier and the differentiator, on random expressions, against the same arithmetic on doubles. */
#include "generator/equation/calculus.h"
#include "generator/equation/algebra.h"
#include "tests/support/support.h"

#include <math.h>

enum { POINTS = 3 }; /* a step behind, here, and a step ahead */
static const double STEP = 1e-6;

typedef struct {
  Expr expr;
  double values[POINTS];
} Sample;

static double apply(Op op, const double *a) {
  switch (op) {
  case OP_NEGATE: return -a[0];
  case OP_RECIPROCAL: return 1 / a[0];
  case OP_SQRT: return sqrt(a[0]);
  case OP_ABS: return fabs(a[0]);
  case OP_EXP: return exp(a[0]);
  case OP_LOG: return log(a[0]);
  case OP_SIN: return sin(a[0]);
  case OP_COS: return cos(a[0]);
  case OP_ADD: return a[0] + a[1];
  case OP_SUBTRACT: return a[0] - a[1];
  case OP_MULTIPLY: return a[0] * a[1];
  case OP_POWER: return pow(a[0], a[1]);
  case OP_MAX: return fmax(a[0], a[1]);
  default: return a[0] > a[1] ? a[2] : a[3];
  }
}

static double evaluate(const Graph *g, Expr root, const double *inputs) {
  static double values[MOST_NODES];
  for (Expr e = 0; e <= root; e++) {
    const Node *node = graph_node(g, e);
    const Expr *of = node->arguments;
    const double arguments[] = {values[of[0]], values[of[1]], values[of[2]], values[of[3]]};
    values[e] = node->op == OP_CONSTANT ? node->value
                : node->op == OP_INPUT  ? inputs[node->index]
                                        : apply(node->op, arguments);
  }
  return values[root];
}

/* False if the operation would leave the range in which a difference quotient is accurate. */
static bool combine(Graph *g, Op op, const Sample *a, const Sample *b, Sample *result) {
  const bool needs_positive = op == OP_SQRT || op == OP_LOG || op == OP_POWER;
  if ((needs_positive && a->values[1] < 0.1) || (op == OP_ABS && fabs(a->values[1]) < 0.1)) return false;
  for (int k = 0; k < POINTS; k++)
    result->values[k] = apply(op, (const double[]){a->values[k], b->values[k], 0, 0});
  if (!(fabs(result->values[1]) < 5)) return false;
  const Expr shape = graph_intern(g, (Node){.op = op});
  result->expr = expr_rebuild(g, shape, (const Expr[]){a->expr, b->expr});
  return true;
}

static void check_random_expressions(Random *random) {
  static const double constants[] = {0, 1, -1, 2, 0.5, -1.5, 1.3};
  Graph *g = NULL;
  assert_ok(graph_create(&g));
  Sample pool[48];
  double inputs[4];
  int32_t count = 0;
  for (; count < 2; count++) {
    const double x = inputs[count] = random_uniform(random, -2, 2),
                 dx = inputs[2 + count] = random_uniform(random, -1, 1);
    pool[count] = (Sample){graph_leaf(g, OP_INPUT, count), {x - STEP * dx, x, x + STEP * dx}};
  }
  for (size_t k = 0; k < COUNT(constants); k++)
    pool[count++] = (Sample){graph_constant(g, constants[k]), {constants[k], constants[k], constants[k]}};
  while (count < (int32_t)COUNT(pool)) {
    const Op op = (Op)random_integer(random, OP_NEGATE, OP_MAX);
    const Sample *a = &pool[random_integer(random, 0, count - 1)],
                 *b = &pool[random_integer(random, 0, count - 1)];
    Sample *made = &pool[count];
    if (!combine(g, op, a, b, made)) continue;
    const double slope = (made->values[2] - made->values[0]) / (2 * STEP);
    assert_near(evaluate(g, made->expr, inputs), made->values[1], 1e-12);
    assert_near(evaluate(g, expr_tangent(g, made->expr, 2), inputs), slope, 1e-7 * (1 + fabs(slope)));
    count++;
  }
  graph_destroy(g);
}

static void values_and_tangents_are_right(void **unused) {
  (void)unused;
  Random random = {11};
  for (int trial = 0; trial < 200; trial++) check_random_expressions(&random);
}

static void equal_expressions_are_one_node(void **unused) {
  (void)unused;
  Graph *g = NULL;
  assert_ok(graph_create(&g));
  const Expr h = graph_leaf(g, OP_INPUT, 0), m = graph_leaf(g, OP_INPUT, 1), minus_m = expr_negate(g, m);
  assert_int_equal(expr_multiply(g, h, m), expr_negate(g, expr_multiply(g, minus_m, h)));
  assert_int_equal(expr_add(g, m, minus_m), ZERO);
  assert_int_equal(expr_partial(g, expr_scale(g, 0.5, expr_multiply(g, m, m)), 1), m);
  assert_int_equal(expr_derivative(g, 0, graph_leaf(g, OP_PARAMETER, 0)), ZERO);
  graph_destroy(g);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(values_and_tangents_are_right),
                                     cmocka_unit_test(equal_expressions_are_one_node)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
