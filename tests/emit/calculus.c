/* The simplifier and the differentiator, on random expressions, against the same arithmetic on doubles. */
#include "common/equation/calculus.h"
#include "common/equation/algebra.h"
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
  case OP_ASIN: return asin(a[0]);
  case OP_ACOS: return acos(a[0]);
  case OP_TAN: return tan(a[0]);
  case OP_FLOOR: return floor(a[0]);
  case OP_DIVIDE: return a[0] / a[1];
  case OP_ATAN2: return atan2(a[0], a[1]);
  case OP_REMAINDER: return fmod(a[0], a[1]);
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
                : node->op == OP_INPUT  ? inputs[node->index + (node->role == ROLE_TANGENT ? 2 : 0)]
                                        : apply(node->op, arguments);
  }
  return values[root];
}

/* False if the operation would leave the range in which a difference quotient is accurate. */
static bool combine(Graph *g, Op op, const Sample *a, const Sample *b, Sample *result) {
  const bool needs_positive = op == OP_SQRT || op == OP_LOG || op == OP_POWER;
  if ((needs_positive && a->values[1] < 0.1) || (op == OP_ABS && fabs(a->values[1]) < 0.1)) return false;
  if ((op == OP_ASIN || op == OP_ACOS) && fabs(a->values[1]) > 0.9) return false;
  if (op >= OP_DIVIDE && op <= OP_REMAINDER && (fabs(a->values[1]) < 0.1 || fabs(b->values[1]) < 0.1))
    return false;
  const double whole = op == OP_FLOOR ? a->values[1] : op == OP_REMAINDER ? a->values[1] / b->values[1] : 0.5;
  if (fabs(whole - round(whole)) < 0.01) return false;
  for (int k = 0; k < POINTS; k++)
    result->values[k] = apply(op, (const double[]){a->values[k], b->values[k], 0, 0});
  if (!(fabs(result->values[1]) < 5)) return false;
  result->expr = op == OP_DIVIDE ? graph_intern(g, (Node){op, .arguments = {a->expr, b->expr}})
                                 : expr_rebuild(g, &(Node){.op = op}, (const Expr[]){a->expr, b->expr});
  return true;
}

static Expr tangent_of(Graph *g, Expr e) { return expr_tangents(g, &(List){1, {e}}, &(List){0}).items[0]; }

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
    pool[count] = (Sample){graph_input(g, ROLE_STATE, count), {x - STEP * dx, x, x + STEP * dx}};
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
    assert_near(evaluate(g, tangent_of(g, made->expr), inputs), slope, 1e-7 * (1 + fabs(slope)));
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
  const Expr h = graph_input(g, ROLE_STATE, 0), m = graph_input(g, ROLE_STATE, 1),
             minus_m = expr_negate(g, m);
  assert_int_equal(expr_multiply(g, h, m), expr_negate(g, expr_multiply(g, minus_m, h)));
  assert_int_equal(expr_add(g, m, minus_m), ZERO);
  assert_int_equal(expr_partial(g, expr_scale(g, 0.5, expr_multiply(g, m, m)), m), m);
  assert_int_equal(expr_derivative(g, OP_DERIVATIVE, 0, graph_parameter(g, 0)), ZERO);
  graph_destroy(g);
}

/* Each is |u|^p u in some disguise, or has it as a factor, so its slope at 0 is known. */
static void roots_that_meet_a_zero_have_their_derivative(void **unused) {
  (void)unused;
  Graph *g = NULL;
  assert_ok(graph_create(&g));
  const Expr u = graph_input(g, ROLE_STATE, 0), v = graph_input(g, ROLE_STATE, 1),
             size = expr_function(g, OP_ABS, u);
  const Expr square = expr_multiply(g, u, u), sum = expr_add(g, square, expr_multiply(g, v, v));
  const Expr root = expr_function(g, OP_SQRT, size);
  const Expr factors[] = {expr_function(g, OP_SQRT, square),
                          expr_function(g, OP_SQRT, sum),
                          root,
                          expr_power(g, size, graph_constant(g, 1.5)),
                          expr_power(g, sum, graph_constant(g, 0.3)),
                          expr_function(g, OP_SIN, root)};
  const double inputs[] = {0, 0, 0.7, -0.4};
  for (size_t k = 0; k < COUNT(factors); k++) {
    assert_near(evaluate(g, tangent_of(g, expr_multiply(g, factors[k], u)), inputs), 0, 0);
    const Expr raised = expr_add(g, graph_constant(g, 2), factors[k]);
    assert_near(evaluate(g, tangent_of(g, expr_multiply(g, raised, u)), inputs), 1.4, 1e-15);
  }
  assert_true(isinf(evaluate(g, tangent_of(g, root), inputs))); /* and this one has none */
  graph_destroy(g);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(values_and_tangents_are_right),
                                     cmocka_unit_test(roots_that_meet_a_zero_have_their_derivative),
                                     cmocka_unit_test(equal_expressions_are_one_node)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
