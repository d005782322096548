/* Residuals are computed exactly. What is allowed is the first-order effect of the entries' errors on them;
 * it is a long double for its range, which holds the rounding of thousands of bits. */
#include "generator/operator/verify.h"

#include "generator/operator/definite.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_DEGREE = 64 };

typedef struct {
  long double size, error;
} Entry;

typedef struct {
  const Matrices *matrices;
  const Claims *claims;
  int32_t n;
  Entry *x, *h, *d_plus, *d_minus;
  mpq_t length;
  long double span; /* `length`, rounded */
} Subject;

/* The place where an identity is nearest to failing. */
typedef struct {
  long double residual, allowed;
  int32_t row, column, degree;
  const char *matrix;
} Place;

static bool fails(const Place *place) { return !(place->residual <= place->allowed); }

static long double excess(const Place *place) {
  if (place->residual == 0) return 0;
  return place->allowed > 0 ? place->residual / place->allowed : INFINITY;
}

static void keep_worst(Place *worst, const Place *place) {
  const long double a = excess(place), b = excess(worst);
  if (a > b || (a == b && place->residual > worst->residual)) *worst = *place;
}

static Check check_at(const Place *place) {
  return (Check){.holds = !fails(place),
                 .residual = (double)place->residual,
                 .allowed = (double)place->allowed,
                 .row = place->row,
                 .column = place->column};
}

#define FINDING(check, ...) (void)snprintf((check)->finding, sizeof(check)->finding, __VA_ARGS__)

/* ---- A.1 ---- */

/* How far the weights miss the integral of the Legendre polynomial whose values are `p`. */
static Place quadrature_place(const Subject *s, mpq_t *p, int32_t degree) {
  mpq_t sum;
  mpq_init(sum);
  if (degree == 0) mpq_neg(sum, s->length);
  const long double ends = s->x[0].error + s->x[s->n - 1].error;
  long double allowed = degree == 0 ? ends : 0;
  for (int32_t i = 0; i < s->n; i++) {
    rational_add_product(sum, s->matrices->h[i], p[i]);
    allowed += s->h[i].error + s->h[i].size * degree * (degree + 1) * (s->x[i].error + ends) / s->span;
  }
  const Place place = {
      .residual = rational_magnitude(sum) / s->span, .allowed = allowed / s->span, .degree = degree};
  mpq_clear(sum);
  return place;
}

static int32_t quadrature_degree(const Subject *s, int32_t needed, Place *worst) {
  const int32_t n = s->n, most = 2 * n - 1 < MOST_DEGREE ? 2 * n - 1 : MOST_DEGREE;
  mpq_t *t = rationals_create(n), *p = rationals_create(n), *before = rationals_create(n), product;
  mpq_init(product);
  for (int32_t i = 0; i < n; i++) {
    mpq_sub(t[i], s->matrices->x[i], s->matrices->x[0]);
    mpq_sub(product, s->matrices->x[i], s->matrices->x[n - 1]);
    mpq_add(t[i], t[i], product);
    mpq_div(t[i], t[i], s->length);
    mpq_set_ui(p[i], 1, 1);
  }
  int32_t q = 0;
  for (; q <= most; q++) {
    const Place place = quadrature_place(s, p, q);
    if (q <= needed) keep_worst(worst, &place);
    if (fails(&place)) break;
    for (int32_t i = 0; i < n; i++) { /* (q + 1) P(q+1) = (2q + 1) t P(q) - q P(q-1) */
      mpq_mul(product, t[i], p[i]);
      rational_scale(product, 2 * q + 1, q + 1);
      rational_scale(before[i], -q, q + 1);
      mpq_add(before[i], before[i], product);
      mpq_swap(before[i], p[i]);
    }
  }
  mpq_clear(product);
  rationals_destroy(t, n);
  rationals_destroy(p, n);
  rationals_destroy(before, n);
  return q - 1;
}

static void check_quadrature(const Subject *s, Verification *v) {
  Check *check = &v->checks[IDENTITY_QUADRATURE];
  const int32_t implied = 2 * s->claims->boundary_order - 1;
  Place worst = {0};
  v->quadrature_degree = quadrature_degree(s, implied > 1 ? implied : 1, &worst);
  *check = check_at(&worst);
  if (!check->holds) FINDING(check, "the weights do not integrate degree %d", worst.degree);

  int32_t least = 0;
  for (int32_t i = 1; i < s->n; i++)
    if (mpq_cmp(s->matrices->h[i], s->matrices->h[least]) < 0) least = i;
  if (mpq_sgn(s->matrices->h[least]) > 0) return;
  *check = (Check){.residual = (double)(s->h[least].size / s->span), .row = least + 1};
  FINDING(check, "the weight of row %d is not positive", least + 1);
}

/* ---- A.2 ---- */

/* How far row i of the mean of `count` matrices misses the derivative of (x - x_i)^degree. */
static Place accuracy_place(const Subject *s, mpq_t *const *d, const Entry *const *entries, int32_t count,
                            int32_t i, int32_t degree) {
  mpq_t sum, distance, power;
  mpq_inits(sum, distance, power, NULL);
  if (degree == 1) mpq_set_si(sum, -count, 1);
  long double allowed = 0;
  for (int32_t which = 0; which < count; which++)
    for (int32_t j = 0; j < s->n; j++) {
      const Entry entry = entries[which][i * s->n + j];
      if (entry.size == 0 && entry.error == 0) continue;
      mpq_sub(distance, s->matrices->x[j], s->matrices->x[i]);
      rational_power(power, distance, degree);
      rational_add_product(sum, d[which][i * s->n + j], power);
      const long double size = rational_magnitude(power);
      allowed += entry.error * size;
      if (j != i)
        allowed +=
            entry.size * degree * size / rational_magnitude(distance) * (s->x[i].error + s->x[j].error);
    }
  const long double unit = powl(s->span, 1 - degree) / count;
  const Place place = {
      .residual = unit * rational_magnitude(sum), .allowed = unit * allowed, .row = i + 1, .degree = degree};
  mpq_clears(sum, distance, power, NULL);
  return place;
}

/* The degree to which row i is exact. It cannot pass the number of other nodes in the row. */
static int32_t row_degree(const Subject *s, bool plus, int32_t i, Place *worst) {
  mpq_t *d = plus ? s->matrices->d_plus : s->matrices->d_minus;
  const Entry *entries = plus ? s->d_plus : s->d_minus;
  const Claims *claims = s->claims;
  const bool interior =
      i >= claims->rows && i < s->n - claims->rows && claims->order > claims->boundary_order;
  const int32_t needed = interior ? claims->order : claims->boundary_order;
  int32_t most = 0;
  for (int32_t j = 0; j < s->n && most < MOST_DEGREE; j++) most += j != i && entries[i * s->n + j].size > 0;
  int32_t q = 0;
  for (; q <= most || q <= needed; q++) {
    Place place = accuracy_place(s, &d, &entries, 1, i, q);
    place.matrix = plus ? "D+" : "D-";
    if (q <= needed) keep_worst(worst, &place);
    if (fails(&place)) break;
  }
  return q - 1;
}

static void check_accuracy(const Subject *s, Verification *v) {
  mpq_t *const both[] = {s->matrices->d_plus, s->matrices->d_minus};
  const Entry *const entries[] = {s->d_plus, s->d_minus};
  Place worst = {0}, central = {0};
  v->boundary_order = MOST_DEGREE;
  for (int32_t i = 0; i < s->n; i++) {
    const int32_t plus = row_degree(s, true, i, &worst), minus = row_degree(s, false, i, &worst);
    const int32_t degree = plus < minus ? plus : minus;
    if (degree < v->boundary_order) v->boundary_order = degree;
    if (i == s->n / 2) v->interior_order = degree;
    Place place = accuracy_place(s, both, entries, 2, i, 1);
    place.matrix = "(D+ + D-)/2";
    keep_worst(&central, &place);
  }
  if (!fails(&worst)) keep_worst(&worst, &central);
  Check *check = &v->checks[IDENTITY_ACCURACY];
  *check = check_at(&worst);
  if (!check->holds)
    FINDING(check, "row %d of %s is not exact for degree %d", worst.row, worst.matrix, worst.degree);
}

/* ---- A.3 ---- */

static long double product_error(Entry a, Entry b) { return a.error * (b.size + b.error) + a.size * b.error; }

static void check_parts(const Subject *s, Verification *v) {
  const Matrices *m = s->matrices;
  const int32_t n = s->n;
  Place worst = {0};
  mpq_t sum;
  mpq_init(sum);
  for (int32_t i = 0; i < n; i++)
    for (int32_t j = 0; j < n; j++) {
      mpq_set_si(sum, i != j ? 0 : (i == 0) - (i == n - 1), 1);
      rational_add_product(sum, m->h[i], m->d_plus[i * n + j]);
      rational_add_product(sum, m->h[j], m->d_minus[j * n + i]);
      const long double allowed =
          product_error(s->h[i], s->d_plus[i * n + j]) + product_error(s->h[j], s->d_minus[j * n + i]);
      keep_worst(&worst, &(Place){rational_magnitude(sum), allowed, .row = i + 1, .column = j + 1});
    }
  mpq_clear(sum);
  Check *check = &v->checks[IDENTITY_PARTS];
  *check = check_at(&worst);
  if (!check->holds) FINDING(check, "H D+ + (H D-)' is not B in row %d, column %d", worst.row, worst.column);
}

/* ---- A.4 ---- */

mpq_t *negated_dissipation(const Matrices *matrices) {
  const int32_t n = matrices->nodes;
  mpq_t *a = rationals_create(n * n);
  for (int32_t i = 0; i < n; i++)
    for (int32_t j = 0; j < n; j++) {
      rational_add_product(a[i * n + j], matrices->h[i], matrices->d_minus[i * n + j]);
      rational_subtract_product(a[i * n + j], matrices->h[i], matrices->d_plus[i * n + j]);
    }
  for (int32_t i = 0; i < n; i++)
    for (int32_t j = 0; j < i; j++) {
      mpq_add(a[i * n + j], a[i * n + j], a[j * n + i]);
      mpq_div_2exp(a[i * n + j], a[i * n + j], 1);
      mpq_set(a[j * n + i], a[i * n + j]);
    }
  return a;
}

static long double dissipation_error(const Subject *s, int32_t i, int32_t j) {
  return product_error(s->h[i], s->d_plus[i * s->n + j]) + product_error(s->h[i], s->d_minus[i * s->n + j]);
}

/* The residual is the largest eigenvalue of S, which errors move by at most their largest row sum. */
static void check_dissipation(const Subject *s, Verification *v) {
  const int32_t n = s->n;
  mpq_t *minus_s = negated_dissipation(s->matrices);
  Place place = {0};
  for (int32_t i = 0; i < n; i++) {
    long double sum = 0;
    for (int32_t j = 0; j < n; j++) sum += (dissipation_error(s, i, j) + dissipation_error(s, j, i)) / 2;
    place.allowed = fmaxl(place.allowed, sum);
  }
  const bool exact = place.allowed == 0;
  place.row = exact ? indefinite_row(minus_s, n) : indefinite_row_shifted(minus_s, n, place.allowed);
  if (place.row || !exact)
    place.residual = definite_shift(minus_s, n, exact ? 1e-300L : 1e-6L * place.allowed);
  rationals_destroy(minus_s, n * n);

  Check *check = &v->checks[IDENTITY_DISSIPATION];
  *check = check_at(&place);
  check->holds = place.row == 0;
  if (!check->holds) FINDING(check, "S = H (D+ - D-) has a positive eigenvalue, met at row %d", place.row);
}

/* ---- The whole ---- */

static long double largest(mpq_t *values, int32_t count) {
  long double size = 0;
  for (int32_t i = 0; i < count; i++) size = fmaxl(size, rational_magnitude(values[i]));
  return size;
}

static void measure(Entry *entries, mpq_t *values, mpq_t *uncertainty, int32_t count, long double error) {
  for (int32_t i = 0; i < count; i++) {
    entries[i].size = rational_magnitude(values[i]);
    entries[i].error =
        (entries[i].size > 0 ? error : 0) + (uncertainty ? rational_magnitude(uncertainty[i]) : 0);
  }
}

static void measure_subject(Subject *s) {
  const Matrices *m = s->matrices, *u = s->claims->uncertainty;
  const int32_t n = s->n;
  const long double tolerance = s->claims->tolerance + (m->bits ? ldexpl(4, -m->bits) : 0);
  measure(s->x, m->x, u ? u->x : NULL, n, tolerance * largest(m->x, n));
  measure(s->h, m->h, u ? u->h : NULL, n, tolerance * largest(m->h, n));
  for (ptrdiff_t row = 0; row < (ptrdiff_t)n * n; row += n) {
    const long double error = tolerance * fmaxl(largest(m->d_plus + row, n), largest(m->d_minus + row, n));
    measure(s->d_plus + row, m->d_plus + row, u ? u->d_plus + row : NULL, n, error);
    measure(s->d_minus + row, m->d_minus + row, u ? u->d_minus + row : NULL, n, error);
  }
  mpq_sub(s->length, m->x[n - 1], m->x[0]);
  s->span = rational_magnitude(s->length);
}

DpsbpStatus verify_matrices(const Matrices *matrices, const Claims *claims, Verification *verification) {
  const int32_t n = matrices->nodes;
  if (n < 2) return FAIL(DPSBP_BAD_INPUT, "an operator needs at least 2 nodes, and this one has %d", n);
  for (int32_t i = 1; i < n; i++)
    if (mpq_cmp(matrices->x[i], matrices->x[i - 1]) <= 0)
      return FAIL(DPSBP_BAD_INPUT, "node %d does not lie right of node %d; the nodes must increase", i + 1,
                  i);
  const size_t nodes = (size_t)n, count = 2 * nodes * (nodes + 1);
  Entry *all = calloc(count, sizeof *all);
  if (!all) return OUT_OF_MEMORY();
  Subject s = {matrices,
               claims,
               n,
               .x = all,
               .h = all + nodes,
               .d_plus = all + 2 * nodes,
               .d_minus = all + (2 + nodes) * nodes};
  mpq_init(s.length);
  measure_subject(&s);

  *verification = (Verification){.holds = true, .exact = true};
  for (size_t i = 0; i < count; i++) verification->exact &= all[i].error == 0;
  check_quadrature(&s, verification);
  check_accuracy(&s, verification);
  check_parts(&s, verification);
  check_dissipation(&s, verification);
  for (int32_t i = 0; i < IDENTITY_COUNT; i++) verification->holds &= verification->checks[i].holds;
  mpq_clear(s.length);
  free(all);
  return DPSBP_OK;
}

const char *identity_name(Identity identity) {
  static const char *const names[IDENTITY_COUNT] = {"A.1", "A.2", "A.3", "A.4"};
  return names[identity];
}

DpsbpStatus verification_status(const Verification *verification) {
  if (verification->holds) return DPSBP_OK;
  Text message = {0};
  for (Identity i = 0; i < IDENTITY_COUNT; i++) {
    const Check *check = &verification->checks[i];
    if (check->holds) continue;
    text_printf(&message, "%s%s fails: %s (residual %.3g)", message.length ? "; " : "", identity_name(i),
                check->finding, check->residual);
  }
  error_set("%s", text_string(&message));
  text_free(&message);
  return DPSBP_FAILED;
}
