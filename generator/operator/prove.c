/* A.4 for every node count at once.
 *
 * -S = Delta' M Delta, where Delta takes k-th divided differences and M is banded Toeplitz but for a corner
 * at either end. Write the Toeplitz part as a sum of shifts of one small matrix G. Then every large M is
 * the shifts that lie between two end pieces, plus the end pieces, and these do not depend on N. If G and
 * the end piece are semidefinite, so are all large M; the smaller ones are tested one by one. */
#include "generator/operator/prove.h"
#include "generator/operator/definite.h"
#include "generator/operator/verify.h"

#include <stdlib.h>

enum { MOST_WINDOW = 64, MOST_MARGIN = 64 };

typedef struct {
  mpq_t *entries; /* M is the leading `size` rows and columns of this `stride` by `stride` array */
  int32_t size, stride;
  int32_t k, corner, band;
} Middle;

static mpq_ptr at(const Middle *m, int32_t i, int32_t j) { return m->entries[i * m->stride + j]; }

static bool annihilates_constants(const Middle *m) {
  mpq_t sum;
  mpq_init(sum);
  for (int32_t i = 0; i < m->size && mpq_sgn(sum) == 0; i++)
    for (int32_t j = 0; j < m->size; j++) mpq_add(sum, sum, at(m, i, j));
  const bool zero = mpq_sgn(sum) == 0;
  mpq_clear(sum);
  return zero;
}

/* Takes one more divided difference out of either side: partial sums undo a difference. */
static void take_difference(Middle *m, mpq_t *x) {
  m->size--;
  m->k++;
  for (int32_t i = 0; i < m->size; i++)
    for (int32_t j = 1; j < m->size; j++) mpq_add(at(m, i, j), at(m, i, j), at(m, i, j - 1));
  for (int32_t i = 1; i < m->size; i++)
    for (int32_t j = 0; j < m->size; j++) mpq_add(at(m, i, j), at(m, i, j), at(m, i - 1, j));
  mpq_t gap;
  mpq_init(gap);
  for (int32_t i = 0; i < m->size; i++) {
    mpq_sub(gap, x[i + m->k], x[i]);
    rational_scale(gap, 1, m->k);
    for (int32_t j = 0; j < m->size; j++) {
      mpq_mul(at(m, i, j), at(m, i, j), gap);
      mpq_mul(at(m, j, i), at(m, j, i), gap);
    }
  }
  mpq_clear(gap);
}

/* Entry (i, j) of M, were it of this size; NULL for zero. */
static mpq_srcptr entry(const Middle *m, int32_t size, int32_t i, int32_t j) {
  if (i < m->corner && j < m->corner) return at(m, i, j);
  if (i >= size - m->corner && j >= size - m->corner) return at(m, size - 1 - i, size - 1 - j);
  return abs(i - j) <= m->band ? at(m, m->corner, m->corner + abs(i - j)) : NULL;
}

static bool has_the_form(const Middle *m) {
  for (int32_t i = 0; i < m->size; i++)
    for (int32_t j = 0; j < m->size; j++) {
      mpq_srcptr expected = entry(m, m->size, i, j);
      if (expected ? !mpq_equal(at(m, i, j), expected) : mpq_sgn(at(m, i, j)) != 0) return false;
    }
  return true;
}

/* The leading n rows and columns of M at this size. */
static mpq_t *leading_block(const Middle *m, int32_t size, int32_t n) {
  mpq_t *a = rationals_create(n * n);
  for (int32_t i = 0; i < n; i++)
    for (int32_t j = 0; j <= i; j++) {
      mpq_srcptr value = entry(m, size, i, j);
      if (value) mpq_set(a[i * n + j], value);
    }
  return a;
}

/* G: each diagonal of M, spread along the same diagonal in proportion to v v' for a parabola v. */
static mpq_t *window_matrix(const Middle *m, int32_t window) {
  mpq_t *g = rationals_create(window * window);
  for (int32_t d = 0; d <= m->band; d++) {
    int32_t share[MOST_WINDOW], total = 0;
    for (int32_t j = 0; j + d < window; j++)
      total += share[j] = (j + 1) * (window - j) * (j + d + 1) * (window - j - d);
    for (int32_t j = 0; j + d < window; j++) {
      mpq_set(g[(j + d) * window + j], at(m, m->corner, m->corner + d));
      rational_scale(g[(j + d) * window + j], share[j], total);
    }
  }
  return g;
}

/* The end piece: what is left of M without the shifts of G that start at `start` or later. */
static bool end_is_semidefinite(const Middle *m, mpq_t *g, int32_t window, int32_t start) {
  const int32_t n = start + window - 1;
  mpq_t *a = leading_block(m, INT32_MAX, n);
  for (int32_t shift = start; shift < n; shift++)
    for (int32_t i = shift; i < n; i++)
      for (int32_t j = shift; j <= i; j++)
        mpq_sub(a[i * n + j], a[i * n + j], g[(i - shift) * window + j - shift]);
  const bool semidefinite = !indefinite_row(a, n);
  rationals_destroy(a, n * n);
  return semidefinite;
}

/* A size from which on every M is semidefinite, or -1 if none is found. */
static int32_t certified_size(const Middle *m) {
  int32_t size = -1;
  for (int32_t window = m->band + 1; window <= MOST_WINDOW && size < 0; window *= 2) {
    mpq_t *g = window_matrix(m, window);
    if (!indefinite_row(g, window))
      for (int32_t margin = 0; margin <= MOST_MARGIN && size < 0; margin = 2 * margin + 1)
        if (end_is_semidefinite(m, g, window, m->corner + margin))
          size = 2 * (m->corner + margin) + window - 1;
    rationals_destroy(g, window * window);
    if (m->band <= 1) break; /* the first window is then the best */
  }
  return size;
}

static DpsbpStatus test_size(const Middle *m, int32_t size) {
  mpq_t *a = leading_block(m, size, size);
  const int32_t row = indefinite_row(a, size);
  const double residual = row ? (double)definite_shift(a, size, 1e-300L) : 0;
  rationals_destroy(a, size * size);
  if (!row) return DPSBP_OK;
  return FAIL(DPSBP_FAILED,
              "A.4 fails on %d nodes: M in S = -Delta' M Delta has a negative eigenvalue, met at row %d "
              "(residual %.3g)",
              size + m->k, row, residual);
}

static DpsbpStatus prove(Middle *m, mpq_t *x, int32_t rows) {
  while (m->k < rows && annihilates_constants(m)) take_difference(m, x);
  m->corner = rows - m->k;
  for (int32_t d = 1; d <= rows; d++)
    if (mpq_sgn(at(m, m->corner, m->corner + d)) != 0) m->band = d;
  if (!has_the_form(m))
    return FAIL(DPSBP_FAILED,
                "A.4 has no proof for every node count: outside %d rows at either end, S does not "
                "repeat one stencil, or its ends do not mirror each other",
                rows);
  const int32_t certified = certified_size(m), least = 2 * rows - m->k;
  for (int32_t size = least; size < (certified < 0 ? least + MOST_MARGIN : certified); size++)
    TRY(test_size(m, size));
  if (certified >= 0) return DPSBP_OK;
  return FAIL(DPSBP_FAILED,
              "A.4 has no proof for every node count: the interior stencil amplifies some wave, or "
              "all but fails to damp it");
}

DpsbpStatus prove_dissipation(const Matrices *matrices, int32_t rows) {
  const int32_t n = matrices->nodes;
  if (rows < 1 || n <= 2 * rows)
    return FAIL(DPSBP_FAILED, "A.4 has no proof for every node count: %d nodes show no interior row", n);
  Middle m = {negated_dissipation(matrices), .size = n, .stride = n};
  const DpsbpStatus status = prove(&m, matrices->x, rows);
  rationals_destroy(m.entries, n * n);
  return status;
}
