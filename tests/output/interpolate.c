/* Lagrange's weights, against polynomials and a plain search for the nearest nodes. */
#include "common/interpolate.h"
#include "tests/support/support.h"

#include <math.h>

enum { NODES = 24 };

static void draw_nodes(Random *random, double *nodes) {
  for (int32_t i = 0; i < NODES; i++) nodes[i] = i + random_uniform(random, -0.3, 0.3);
}

static void polynomials_are_exact_on_the_nearest_nodes(void **state) {
  (void)state;
  Random random = {1};
  for (int trial = 0; trial < 500; trial++) {
    double nodes[NODES];
    draw_nodes(&random, nodes);
    const int32_t count = random_integer(&random, 1, NODES), width = random_integer(&random, 1, 9);
    const double x = random_uniform(&random, -0.5, count - 0.5);
    const Interpolation found = interpolation_at(nodes, count, width, x);
    assert_int_equal(found.count, width < count ? width : count);
    assert_in_range(found.first, 0, count - found.count);
    const int32_t end = found.first + found.count;
    const double reach = fmax(fabs(x - nodes[found.first]), fabs(x - nodes[end - 1]));
    for (int32_t i = 0; i < count; i++)
      assert_true((i >= found.first && i < end) || fabs(x - nodes[i]) >= reach);
    for (int32_t degree = 0; degree < found.count; degree++) {
      double sum = 0;
      for (int32_t i = 0; i < found.count; i++)
        sum += found.weights[i] * pow(nodes[found.first + i] / NODES, degree);
      assert_near(sum, pow(x / NODES, degree), 1e-12);
    }
  }
}

static void a_node_gets_its_own_value(void **state) {
  (void)state;
  double nodes[NODES];
  draw_nodes(&(Random){2}, nodes);
  for (int32_t node = 0; node < NODES; node++) {
    const Interpolation found = interpolation_at(nodes, NODES, 6, nodes[node]);
    assert_in_range(node, found.first, found.first + found.count - 1);
    for (int32_t i = 0; i < found.count; i++) assert_near(found.weights[i], found.first + i == node, 0);
  }
}

static void the_widest_is_accurate_far_from_the_origin(void **state) {
  (void)state;
  double nodes[MOST_INTERPOLATED], sum = 0;
  for (int32_t i = 0; i < MOST_INTERPOLATED; i++)
    nodes[i] = 5e5 - cos(acos(-1) * i / (MOST_INTERPOLATED - 1));
  const Interpolation found = interpolation_at(nodes, MOST_INTERPOLATED, INT32_MAX, 5e5 + 0.375);
  assert_int_equal(found.count, MOST_INTERPOLATED);
  for (int32_t i = 0; i < found.count; i++) sum += found.weights[i] * sin(9 * (nodes[i] - 5e5));
  assert_near(sum, sin(9 * 0.375), 1e-13);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(polynomials_are_exact_on_the_nearest_nodes),
                                     cmocka_unit_test(a_node_gets_its_own_value),
                                     cmocka_unit_test(the_widest_is_accurate_far_from_the_origin)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
