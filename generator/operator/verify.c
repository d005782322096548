/* Residuals are computed exactly. What is allowed is the first-order effect of the entries' errors on them.
 */
#include "generator/operator/verify.h"

#include "generator/operator/definite.h"
#include "generator/operator/subject.h"

#include <math.h>
#include <stdio.h>

enum { MOST_DEGREE = 64 };

/* The place where an identity is nearest to failing. */
typedef struct {
  long double residual, allowed;
  int32_t row, column, degree;
  const char *matrix;
  long double share; /* A.2: the residual over the sum of its terms' sizes */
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
  if (degree == 0) mpq_neg(sum, s->ends.length);
  const long double ends = s->length.error;
  long double allowed = degree == 0 ? ends : 0;
  for (int32_t i = 0; i < s->n; i++) {
    rational_add_product(sum, s->matrices->h[i], p[i]);
    allowed += s->h[i].error + s->h[i].size * degree * (degree + 1) * (s->x[i].error + ends) / s->length.size;
  }
  const Place place = {.residual = rational_magnitude(sum) / s->length.size,
                       .allowed = allowed / s->length.size,
                       .degree = degree};
  mpq_clear(sum);
  return place;
}

static int32_t quadrature_degree(const Subject *s, int32_t needed, Place *worst) {
  const int32_t n = s->n, most = 2 * n - 1 < MOST_DEGREE ? 2 * n - 1 : MOST_DEGREE;
  mpq_t *t = rationals_create(n), *p = rationals_create(n), *before = rationals_create(n), product;
  mpq_init(product);
  for (int32_t i = 0; i < n; i++) {
    mpq_sub(t[i], s->matrices->x[i], s->ends.at[END_LOWER]);
    mpq_sub(product, s->matrices->x[i], s->ends.at[END_UPPER]);
    mpq_add(t[i], t[i], product);
    mpq_div(t[i], t[i], s->ends.length);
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

static void check_quadrature(const Subject *s, const Claims *claims, Verification *v) {
  Check *check = &v->checks[IDENTITY_QUADRATURE];
  const int32_t implied = 2 * claims->boundary_order - 1;
  /* Any two weights are right for some interval, so they must do more to show that it is the one meant. */
  const int32_t fewest = ends_kind(s->matrices) == ENDS_INTERPOLATED && s->n == 2 ? 2 : 1;
  Place worst = {0};
  v->quadrature_degree = quadrature_degree(s, implied > fewest ? implied : fewest, &worst);
  *check = check_at(&worst);
  if (!check->holds) FINDING(check, "the weights do not integrate degree %d", worst.degree);

  int32_t least = 0;
  for (int32_t i = 1; i < s->n; i++)
    if (mpq_cmp(s->matrices->h[i], s->matrices->h[least]) < 0) least = i;
  if (mpq_sgn(s->matrices->h[least]) > 0) return;
  *check = (Check){.residual = (double)(s->h[least].size / s->length.size), .row = least + 1};
  FINDING(check, "the weight of row %d is not positive", least + 1);
}

/* ---- A.2 ---- */

typedef enum { OF_PLUS = 1, OF_MINUS = 2, OF_MEAN = OF_PLUS | OF_MINUS } Derivative;

/* How far row i misses the derivative of (x - x_i)^degree. */
static Place accuracy_place(const Subject *s, Derivative of, int32_t i, int32_t degree) {
  static const char *const names[] = {[OF_PLUS] = "D+", [OF_MINUS] = "D-", [OF_MEAN] = "(D+ + D-)/2"};
  const int32_t count = of == OF_MEAN ? 2 : 1;
  mpq_t sum, distance, power;
  mpq_inits(sum, distance, power, NULL);
  if (degree == 1) mpq_set_si(sum, -count, 1);
  long double allowed = 0, terms = 0;
  for (Derivative which = OF_PLUS; which <= OF_MINUS; which++)
    for (int32_t j = 0; (of & which) && j < s->n; j++) {
      const bool plus = which == OF_PLUS;
      const Bound entry = (plus ? s->d_plus : s->d_minus)[i * s->n + j];
      if (entry.size == 0 && entry.error == 0) continue;
      ends_distance(&s->ends, i, j, plus, distance);
      rational_power(power, distance, degree);
      rational_add_product(sum, (plus ? s->matrices->d_plus : s->matrices->d_minus)[i * s->n + j], power);
      const long double size = rational_magnitude(power), apart = rational_magnitude(distance);
      terms += entry.size * size;
      allowed += entry.error * size;
      if (apart > 0) allowed += entry.size * degree * size / apart * subject_distance_error(s, i, j, plus);
    }
  const long double unit = powl(s->length.size, 1 - degree) / count, residual = rational_magnitude(sum);
  mpq_clears(sum, distance, power, NULL);
  return (Place){unit * residual,  unit * allowed,      .row = i + 1,
                 .degree = degree, .matrix = names[of], .share = terms > 0 ? residual / terms : 1};
}

/* Coefficients that were solved for in doubles, or rounded and then rescaled, miss their degrees by more than
 * their digits show. Such misses are minute, and end with a leap to the true truncation error, which grows
 * by no such leaps. `degree` is the first that fails. */
static int32_t degree_past_noise(const Subject *s, Derivative of, int32_t i, int32_t degree, int32_t most,
                                 double *defect) {
  static const long double noise = 1e-8L, leap = 1e4L;
  long double worst = 0;
  for (int32_t q = degree; q <= most + 1; q++) {
    const Place place = accuracy_place(s, of, i, q);
    if (place.share <= noise) {
      worst = fmaxl(worst, place.share);
      continue;
    }
    if (place.share < leap * worst) break;
    *defect = fmax(*defect, (double)worst);
    return q - 1;
  }
  return degree - 1;
}

/* The degree to which row i is exact. It cannot pass the number of other nodes in the row. */
static int32_t row_degree(const Subject *s, const Claims *claims, Derivative of, int32_t i, Place *worst,
                          double *defect) {
  const Bound *entries = of == OF_PLUS ? s->d_plus : s->d_minus;
  const bool interior =
      i >= claims->rows && i < s->n - claims->rows && claims->order > claims->boundary_order;
  const int32_t needed = interior ? claims->order : claims->boundary_order;
  int32_t most = 0;
  for (int32_t j = 0; j < s->n && most < MOST_DEGREE; j++) most += j != i && entries[i * s->n + j].size > 0;
  int32_t q = 0;
  for (; q <= most || q <= needed; q++) {
    const Place place = accuracy_place(s, of, i, q);
    if (q <= needed) keep_worst(worst, &place);
    if (!fails(&place)) continue;
    return claims->uncertainty && q > needed ? degree_past_noise(s, of, i, q, most, defect) : q - 1;
  }
  return q - 1;
}

static void check_accuracy(const Subject *s, const Claims *claims, Verification *v) {
  Place worst = {0}, central = {0};
  v->boundary_order = MOST_DEGREE;
  for (int32_t i = 0; i < s->n; i++) {
    const int32_t plus = row_degree(s, claims, OF_PLUS, i, &worst, &v->order_defect);
    const int32_t minus = row_degree(s, claims, OF_MINUS, i, &worst, &v->order_defect);
    const int32_t degree = plus < minus ? plus : minus;
    if (degree < v->boundary_order) v->boundary_order = degree;
    if (i == s->n / 2) v->interior_order = degree;
    const Place place = accuracy_place(s, OF_MEAN, i, 1);
    keep_worst(&central, &place);
  }
  if (!fails(&worst)) keep_worst(&worst, &central);
  Check *check = &v->checks[IDENTITY_ACCURACY];
  *check = check_at(&worst);
  if (check->holds) return;
  int32_t reached = 0;
  for (int32_t j = 0; j < s->n; j++) reached += s->d_plus[(worst.row - 1) * s->n + j].size > 0;
  const bool spectral = ends_kind(s->matrices) == ENDS_PERIODIC && worst.degree == 1 && reached >= s->n - 2;
  FINDING(check, "row %d of %s is not exact for degree %d%s", worst.row, worst.matrix, worst.degree,
          spectral ? "; it spans the ring, and a Fourier matrix, exact for waves alone, cannot pass" : "");
}

/* ---- A.3 ---- */

static void check_parts(const Subject *s, Verification *v) {
  const Matrices *m = s->matrices;
  const int32_t n = s->n;
  Place worst = {0};
  mpq_t sum;
  mpq_init(sum);
  for (int32_t i = 0; i < n; i++)
    for (int32_t j = 0; j < n; j++) {
      mpq_set_ui(sum, 0, 1);
      ends_subtract_boundary(&s->ends, i, j, sum);
      rational_add_product(sum, m->h[i], m->d_plus[i * n + j]);
      rational_add_product(sum, m->h[j], m->d_minus[j * n + i]);
      long double allowed =
          product_error(s->h[i], s->d_plus[i * n + j]) + product_error(s->h[j], s->d_minus[j * n + i]);
      for (End end = 0; end < END_COUNT; end++)
        allowed += product_error(s->end_weights[end][i], s->end_weights[end][j]);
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

DpsbpStatus verify_matrices(const Matrices *matrices, const Claims *claims, Verification *verification) {
  const int32_t n = matrices->nodes;
  if (n < 2) return FAIL(DPSBP_BAD_INPUT, "an operator needs at least 2 nodes, and this one has %d", n);
  for (int32_t i = 1; i < n; i++)
    if (mpq_cmp(matrices->x[i], matrices->x[i - 1]) <= 0)
      return FAIL(DPSBP_BAD_INPUT, "node %d does not lie right of node %d; the nodes must increase", i + 1,
                  i);
  Subject s;
  TRY(subject_init(&s, matrices, claims->tolerance, claims->uncertainty));
  *verification = (Verification){.holds = true, .exact = s.exact};
  check_quadrature(&s, claims, verification);
  check_accuracy(&s, claims, verification);
  check_parts(&s, verification);
  check_dissipation(&s, verification);
  for (int32_t i = 0; i < IDENTITY_COUNT; i++) verification->holds &= verification->checks[i].holds;
  subject_clear(&s);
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
