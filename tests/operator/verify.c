/* Verification can fail: each identity, for a corrupted coefficient, and the proof for every node count. */
#include "generator/operator/prove.h"
#include "tests/operator/load.h"

#include <lapacke.h>
#include <math.h>

enum { NODES = 17 };

static const char *const subjects[] = {"fd4", "drp5", "fdopt8", "dg6"};

static void nudge(mpq_t value, double amount) {
  mpq_t step;
  mpq_init(step);
  mpq_set_d(step, amount);
  mpq_add(value, value, step);
  mpq_clear(step);
}

/* Destroys the matrices. */
static Verification verdict(Matrices *m, double tolerance) {
  Verification v;
  assert_ok(verify_matrices(m, &(Claims){.tolerance = tolerance}, &v));
  matrices_destroy(m);
  return v;
}

static void a_corrupted_weight_breaks_the_quadrature(void **state) {
  (void)state;
  for (size_t i = 0; i < COUNT(subjects); i++) {
    Matrices *m = load_matrices(subjects[i], NODES);
    const double length = mpq_get_d(m->x[m->nodes - 1]);
    nudge(m->h[2], 1e-40);
    Verification v = verdict(m, 0);
    assert_fails(verification_status(&v), DPSBP_FAILED, "A.1 fails: the weights do not integrate degree 0");
    assert_near(v.checks[IDENTITY_QUADRATURE].residual * length, 1e-40, 1e-50);

    m = load_matrices(subjects[i], NODES);
    mpq_neg(m->h[2], m->h[2]);
    v = verdict(m, 0);
    assert_fails(verification_status(&v), DPSBP_FAILED, "A.1 fails: the weight of row 3 is not positive");
  }
}

static void a_corrupted_entry_breaks_accuracy_and_parts(void **state) {
  (void)state;
  for (size_t i = 0; i < COUNT(subjects); i++) {
    Matrices *m = load_matrices(subjects[i], NODES);
    const double weight = mpq_get_d(m->h[2]);
    nudge(m->d_minus[2 * m->nodes + 1], 1e-40);
    const Verification v = verdict(m, 0);
    assert_true(v.checks[IDENTITY_QUADRATURE].holds);
    assert_fails(verification_status(&v), DPSBP_FAILED,
                 "A.2 fails: row 3 of D- is not exact for degree 0 (residual");
    assert_fails(verification_status(&v), DPSBP_FAILED,
                 "A.3 fails: H D+ + (H D-)' is not B in row 2, column 3");
    assert_near(v.checks[IDENTITY_PARTS].residual, weight * 1e-40, 1e-50);
  }
}

/* A change along (1, -2, 1) spares degrees 0 and 1, so only the claimed order finds it. */
static void claimed_orders_are_checked(void **state) {
  (void)state;
  Operator *op = load("fd4");
  const Claims claims = operator_claims(op);
  Matrices *m = matrices_of(op, NODES);
  for (int32_t j = 0; j < 3; j++) nudge(m->d_plus[8 * NODES + 7 + j], j == 1 ? -0x2p-90 : 0x1p-90);
  Verification v;
  assert_ok(verify_matrices(m, &claims, &v));
  assert_fails(verification_status(&v), DPSBP_FAILED, "A.2 fails: row 9 of D+ is not exact for degree 2");
  v = verdict(m, 0);
  assert_true(v.checks[IDENTITY_ACCURACY].holds);
  assert_int_equal(v.interior_order, 1);
  operator_destroy(op);
}

/* Of S, by LAPACK. */
static double largest_eigenvalue(const Matrices *m) {
  const int32_t n = m->nodes;
  double s[100 * 100], eigenvalues[100];
  assert_true(n <= 100);
  for (int32_t i = 0; i < n * n; i++)
    s[i] = mpq_get_d(m->h[i / n]) * (mpq_get_d(m->d_plus[i]) - mpq_get_d(m->d_minus[i]));
  assert_int_equal(LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'L', n, s, n, eigenvalues), 0);
  return eigenvalues[n - 1];
}

static void swapping_the_pair_breaks_dissipation_alone(void **state) {
  (void)state;
  for (size_t i = 0; i < COUNT(subjects); i++) {
    Matrices *m = load_matrices(subjects[i], NODES);
    for (int32_t j = 0; j < m->nodes * m->nodes; j++) mpq_swap(m->d_plus[j], m->d_minus[j]);
    const double eigenvalue = largest_eigenvalue(m);
    const Verification v = verdict(m, 0);
    for (size_t j = 0; j < IDENTITY_COUNT; j++) assert_true(v.checks[j].holds == (j != IDENTITY_DISSIPATION));
    assert_near(v.checks[IDENTITY_DISSIPATION].residual / eigenvalue, 1, 1e-3);
    assert_fails(verification_status(&v), DPSBP_FAILED,
                 "A.4 fails: S = H (D+ - D-) has a positive eigenvalue, met at row");
  }
}

static void a_corrupted_diagonal_breaks_dissipation(void **state) {
  (void)state;
  for (size_t i = 0; i < COUNT(subjects); i++) {
    Matrices *m = load_matrices(subjects[i], NODES);
    nudge(m->d_plus[0], 1e-40);
    assert_false(verdict(m, 0).checks[IDENTITY_DISSIPATION].holds);
  }
}

static void the_tolerance_divides_rounding_from_error(void **state) {
  (void)state;
  for (size_t i = 0; i < 2 * COUNT(subjects); i++) {
    Matrices *m = load_matrices(subjects[i / 2], NODES);
    for (int32_t j = 0; j < m->nodes * m->nodes; j++) mpq_set_d(m->d_plus[j], mpq_get_d(m->d_plus[j]));
    if (i % 2) nudge(m->d_plus[1], 1e-11);
    const Verification v = verdict(m, 1e-15);
    assert_true(v.holds == (i % 2 == 0) && !v.exact);
  }
}

/* Takes a random amount from one diagonal entry in each corner of M, on either side of the edge of A.4. */
static void the_proof_agrees_with_eigenvalues(void **state) {
  (void)state;
  int32_t proved = 0;
  Operator *op = load("drp4");
  Random random = {7};
  for (int32_t trial = 0; trial < 40; trial++) {
    static const double third[] = {-1, 3, -3, 1};
    const int32_t offset = random_integer(&random, 0, 2), counts[] = {12, 13, 14, 21, 60};
    const double amount = round(65536 * random_uniform(&random, 0, 0.01)) / 65536;
    double largest = 0;
    DpsbpStatus status = DPSBP_OK;
    for (size_t c = 0; c < COUNT(counts); c++) {
      Matrices *m = matrices_of(op, counts[c]);
      const int32_t n = m->nodes;
      mpq_t change;
      mpq_init(change);
      for (int32_t k = 0; k < 16; k++) {
        const int32_t i = offset + k / 4, at = i * n + offset + k % 4;
        mpq_set_d(change, amount * third[k / 4] * third[k % 4]);
        mpq_div(change, change, m->h[i]);
        for (int32_t end = 0; end < 2; end++) {
          const int32_t place = end ? n * n - 1 - at : at;
          mpq_add(m->d_plus[place], m->d_plus[place], change);
          mpq_sub(m->d_minus[place], m->d_minus[place], change);
        }
      }
      mpq_clear(change);
      largest = fmax(largest, largest_eigenvalue(m));
      if (n == 13) status = prove_dissipation(m, 6);
      matrices_destroy(m);
    }
    assert_true((status == DPSBP_OK) == (largest < 1e-12));
    proved += status == DPSBP_OK;
  }
  assert_in_range(proved, 5, 35);
  operator_destroy(op);
}

/* -S = Delta' M Delta for first differences and M = (-0.505, 1, -0.505), which is definite up to size 21. */
static void the_proof_sees_beyond_the_given_nodes(void **state) {
  (void)state;
  Matrices *m = NULL;
  assert_ok(matrices_create(NODES, &m));
  for (int32_t i = 0; i < NODES; i++) {
    mpq_set_si(m->x[i], i, 1);
    mpq_set_si(m->h[i], 1, 1);
  }
  for (int32_t i = 0; i < NODES - 1; i++)
    for (int32_t j = i ? i - 1 : 0; j <= i + 1 && j < NODES - 1; j++)
      for (int32_t k = 0; k < 4; k++)
        nudge(m->d_minus[(i + k / 2) * NODES + j + k % 2], (k / 2 == k % 2 ? 1 : -1) * (i == j ? 1 : -0.505));
  assert_true(largest_eigenvalue(m) < 1e-12);
  assert_fails(prove_dissipation(m, 2), DPSBP_FAILED, "A.4 fails on 23 nodes");
  matrices_destroy(m);
}

static void the_proof_needs_a_repeating_interior(void **state) {
  (void)state;
  Matrices *m = load_matrices("fd4", NODES);
  assert_ok(prove_dissipation(m, 4));
  assert_fails(prove_dissipation(m, 2), DPSBP_FAILED, "does not repeat one stencil");
  assert_fails(prove_dissipation(m, 9), DPSBP_FAILED, "show no interior row");
  matrices_destroy(m);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(a_corrupted_weight_breaks_the_quadrature),
                                     cmocka_unit_test(a_corrupted_entry_breaks_accuracy_and_parts),
                                     cmocka_unit_test(claimed_orders_are_checked),
                                     cmocka_unit_test(swapping_the_pair_breaks_dissipation_alone),
                                     cmocka_unit_test(a_corrupted_diagonal_breaks_dissipation),
                                     cmocka_unit_test(the_tolerance_divides_rounding_from_error),
                                     cmocka_unit_test(the_proof_agrees_with_eigenvalues),
                                     cmocka_unit_test(the_proof_sees_beyond_the_given_nodes),
                                     cmocka_unit_test(the_proof_needs_a_repeating_interior)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
