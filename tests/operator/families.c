/* What every operator promises, and closed forms for a few. */
#include "common/shipped.h"
#include "tests/operator/load.h"

#include <stdlib.h>

static void assert_rational(const mpq_t value, const char *expected) {
  mpq_t wanted;
  mpq_init(wanted);
  assert_int_equal(mpq_set_str(wanted, expected, 10), 0);
  assert_true(mpq_equal(value, wanted));
  mpq_clear(wanted);
}

/* The kernels fold this symmetry. */
static void assert_mirrored(const Operator *op) {
  Matrices *m = matrices_of(op, operator_info(op)->least_nodes + 3);
  const int32_t n = m->nodes;
  mpq_t sum;
  mpq_init(sum);
  for (int32_t i = 0; i < n; i++) {
    mpq_add(sum, m->x[i], m->x[n - 1 - i]);
    assert_true(mpq_equal(sum, m->x[n - 1]) && mpq_equal(m->h[i], m->h[n - 1 - i]));
  }
  for (int32_t i = 0; i < n * n; i++) {
    mpq_add(sum, m->d_plus[i], m->d_minus[n * n - 1 - i]);
    assert_int_equal(mpq_sgn(sum), 0);
  }
  mpq_clear(sum);
  matrices_destroy(m);
}

static void assert_pinned_spec_gives_it_back(const Operator *op) {
  char *lua = NULL;
  assert_ok(operator_pinned_spec(op, &lua));
  const int32_t nodes = operator_info(op)->least_nodes + 1;
  assert_same_matrices(matrices_of(op, nodes), load_matrices(scratch_file("pinned.lua", lua), nodes));
  free(lua);
}

static void shipped_operators_keep_their_promises(void **state) {
  (void)state;
  NameList list;
  assert_ok(shipped_list(&list, "operator"));
  assert_true(list.count >= 36);
  for (size_t i = 0; i < list.count; i++) {
    Operator *op = load(list.names[i]);
    const OperatorInfo *info = operator_info(op);
    assert_string_equal(info->name, list.names[i]);
    assert_true(operator_verification(op)->exact == (info->nodes == 0));
    assert_verified_on(op, info->least_nodes);
    assert_verified_on(op, info->least_nodes + 1);
    assert_mirrored(op);
    assert_pinned_spec_gives_it_back(op);
    Matrices *m = NULL;
    assert_refused(operator_matrices(op, info->least_nodes - 1, &m), info->nodes ? "nodes, not" : "at least");
    operator_destroy(op);
  }
  shipped_list_free(&list);
}

static void first_order_is_one_sided(void **state) {
  (void)state;
  static const char *const d_plus[] = {"-2", "2", "0", "0", "-1", "1", "0", "0", "0"};
  Matrices *m = load_matrices("fd1", 3);
  assert_rational(m->h[0], "1/2");
  for (size_t i = 0; i < COUNT(d_plus); i++) assert_rational(m->d_plus[i], d_plus[i]);
  matrices_destroy(m);
}

/* Strand 1994, J. Comput. Phys. 110:47-67 */
static void central4_is_the_classic_operator(void **state) {
  (void)state;
  static const char *const h[] = {"17/48", "59/48", "43/48", "49/48"};
  static const char *const first_row[] = {"-24/17", "59/34", "-4/17", "-3/34"};
  Matrices *m = load_matrices("central4", 9);
  for (size_t i = 0; i < COUNT(h); i++) {
    assert_rational(m->h[i], h[i]);
    assert_rational(m->d_plus[i], first_row[i]);
  }
  for (int32_t i = 0; i < 81; i++) assert_true(mpq_equal(m->d_plus[i], m->d_minus[i]));
  matrices_destroy(m);
}

/* On [-1, 1] the second node is -sqrt(3/7), with weight 49/90. */
static void dg_is_as_precise_as_asked(void **state) {
  (void)state;
  Operator *ops[] = {load("dg4"), load("family = 'dg', degree = 4, precision = 2000"), NULL};
  assert_ok(operator_load_precise("dg4", 600, &ops[2]));
  const int32_t bits[] = {256, 2000, 600};
  mpq_t a, b;
  mpq_inits(a, b, NULL);
  for (size_t i = 0; i < COUNT(bits); i++) {
    Matrices *m = matrices_of(ops[i], 0);
    assert_int_equal(m->bits, bits[i]);
    mpq_sub(a, m->x[3], m->x[1]);
    mpq_mul(a, a, a);
    mpq_set_ui(b, 3, 7);
    mpq_sub(a, a, b);
    mpq_mul_2exp(a, a, (mp_bitcnt_t)bits[i]);
    assert_near(mpq_get_d(a), 0, 2);
    mpq_set_ui(b, 49, 180);
    mpq_sub(a, m->h[1], b);
    mpq_mul_2exp(a, a, (mp_bitcnt_t)bits[i]);
    assert_near(mpq_get_d(a), 0, 1);
    matrices_destroy(m);
    operator_destroy(ops[i]);
  }
  mpq_clears(a, b, NULL);
}

static double dissipation(const Matrices *m, int32_t i, int32_t j) {
  return mpq_get_d(m->h[i]) *
         (mpq_get_d(m->d_plus[i * m->nodes + j]) - mpq_get_d(m->d_minus[i * m->nodes + j]));
}

/* On three nodes the modes are (1, 1, 1), (-1, 0, 1) and (1, -2, 1). */
static void dg_damps_each_mode_as_asked(void **state) {
  (void)state;
  static const double linear[] = {-1, 0, 1}, quadratic[] = {1, -2, 1};
  static const struct {
    const char *keys;
    double linear, quadratic;
  } cases[] = {{"dg2", 0, -0.1},
               {"family = 'dg', degree = 2, dissipation = 0", 0, 0},
               {"family = 'dg', degree = 2, dissipation = { -0.5, '-1/3' }", -0.5, -1.0 / 3},
               {"family = 'dg', degree = 2, dissipation = { 0, -2, 0 }", -2, 0}};
  for (size_t c = 0; c < COUNT(cases); c++) {
    Matrices *m = load_matrices(cases[c].keys, 0);
    for (int32_t i = 0; i < 3; i++)
      for (int32_t j = 0; j < 3; j++)
        assert_near(dissipation(m, i, j),
                    cases[c].linear * linear[i] * linear[j] / 2 +
                        cases[c].quadratic * quadratic[i] * quadratic[j] / 6,
                    1e-14);
    matrices_destroy(m);
  }
}

static void dg_has_its_orders_at_every_degree(void **state) {
  (void)state;
  for (int32_t p = 1; p <= 16; p++) {
    char keys[80];
    (void)snprintf(keys, sizeof keys, "family = 'dg', degree = %d, dissipation = { %s-0.2 }", p,
                   p % 4 ? "" : "-1, 0, ");
    Operator *op = load(keys);
    const Verification *v = operator_verification(op);
    assert_int_equal(v->quadrature_degree, 2 * p - 1);
    assert_int_equal(v->boundary_order, p % 4 ? p - 1 : p - 3);
    assert_int_equal(operator_info(op)->boundary_order, v->boundary_order);
    for (size_t i = 0; i < IDENTITY_COUNT; i++) assert_near(v->checks[i].residual, 0, 1e-70);
    assert_mirrored(op);
    operator_destroy(op);
  }
}

static void a_pin_may_be_spelled_many_ways(void **state) {
  (void)state;
  static const char *const spellings[] = {"'-26/32'",   "-0.8125",       "'-.8125'",
                                          "'-8125e-4'", "'-0.08125E+1'", "-13/16"};
  for (size_t i = 0; i < COUNT(spellings); i++) {
    char keys[120];
    (void)snprintf(keys, sizeof keys,
                   "family = 'fd', order = 4, pins = { { 4, 4, %s }, { 'h', 1, '49/144' } }", spellings[i]);
    assert_same_matrices(load_matrices(keys, 9), load_matrices("fd4", 9));
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(shipped_operators_keep_their_promises),
                                     cmocka_unit_test(first_order_is_one_sided),
                                     cmocka_unit_test(central4_is_the_classic_operator),
                                     cmocka_unit_test(dg_is_as_precise_as_asked),
                                     cmocka_unit_test(dg_damps_each_mode_as_asked),
                                     cmocka_unit_test(dg_has_its_orders_at_every_degree),
                                     cmocka_unit_test(a_pin_may_be_spelled_many_ways)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
