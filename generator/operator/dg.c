#include "generator/operator/dg.h"

#include <math.h>
#include <mpfr.h>

enum { GUARD_BITS = 64, MOST_NODES = MOST_DG_DEGREE + 1 };
#define NEAR MPFR_RNDN

/* The element [-1, 1]. */
typedef struct {
  int32_t p;
  mpfr_t x[MOST_NODES], legendre[MOST_NODES]; /* the nodes, and P_p there */
  mpfr_t modes[MOST_NODES][MOST_NODES];       /* [mode][node]: the discrete orthonormal polynomials */
  mpfr_t a, b, c;                             /* scratch */
  mpfr_t rounded;                             /* has the spec's precision */
} Element;

static void each_number(Element *e, mpfr_prec_t bits) {
  mpfr_ptr numbers[MOST_NODES * (MOST_NODES + 2) + 3] = {e->a, e->b, e->c};
  size_t count = 3;
  for (int32_t i = 0; i <= e->p; i++) {
    numbers[count++] = e->x[i];
    numbers[count++] = e->legendre[i];
    for (int32_t j = 0; j <= e->p; j++) numbers[count++] = e->modes[i][j];
  }
  for (size_t i = 0; i < count; i++) bits ? mpfr_init2(numbers[i], bits) : mpfr_clear(numbers[i]);
}

/* Sets legendre[i] to P_p and `a` to P_(p-1) at node i. */
static void evaluate_legendre(Element *e, int32_t i) {
  mpfr_ptr value = e->legendre[i];
  mpfr_set_ui(e->a, 1, NEAR);
  mpfr_set(value, e->x[i], NEAR);
  for (int32_t q = 1; q < e->p; q++) {
    mpfr_mul_si(e->b, e->x[i], 2 * q + 1, NEAR);
    mpfr_mul_si(e->a, e->a, q, NEAR);
    mpfr_fms(e->a, e->b, value, e->a, NEAR);
    mpfr_div_si(e->a, e->a, q + 1, NEAR);
    mpfr_swap(e->a, value);
  }
}

/* Newton's method on x P_p - P_(p-1), a multiple of (1 - x^2) P_p' whose derivative is (p + 1) P_p. The
 * Chebyshev start is rounded, so that no bit of the result depends on the C library. */
static void find_node(Element *e, int32_t i, mpfr_prec_t bits) {
  mpfr_set_d(e->x[i], round(-1024 * cos(M_PI * i / e->p)) / 1024, NEAR);
  for (mpfr_prec_t good = 1; good < 16 * bits; good *= 2) {
    evaluate_legendre(e, i);
    mpfr_div(e->a, e->a, e->legendre[i], NEAR);
    mpfr_sub(e->a, e->x[i], e->a, NEAR);
    mpfr_div_si(e->a, e->a, e->p + 1, NEAR);
    mpfr_sub(e->x[i], e->x[i], e->a, NEAR);
  }
  evaluate_legendre(e, i);
}

/* Sets `a` to the Euclidean product of two modes. */
static void mode_product(Element *e, int32_t k, int32_t l) {
  mpfr_set_zero(e->a, 1);
  for (int32_t i = 0; i <= e->p; i++) mpfr_fma(e->a, e->modes[k][i], e->modes[l][i], e->a, NEAR);
}

/* Each mode is x times the one before, made orthonormal to all before. */
static void find_mode(Element *e, int32_t k) {
  mpfr_t *mode = e->modes[k];
  for (int32_t i = 0; i <= e->p; i++)
    k ? mpfr_mul(mode[i], e->x[i], e->modes[k - 1][i], NEAR) : mpfr_set_ui(mode[i], 1, NEAR);
  for (int32_t l = 0; l < k; l++) {
    mode_product(e, k, l);
    mpfr_neg(e->a, e->a, NEAR);
    for (int32_t i = 0; i <= e->p; i++) mpfr_fma(mode[i], e->a, e->modes[l][i], mode[i], NEAR);
  }
  mode_product(e, k, k);
  mpfr_sqrt(e->a, e->a, NEAR);
  for (int32_t i = 0; i <= e->p; i++) mpfr_div(mode[i], mode[i], e->a, NEAR);
}

static void store(Element *e, mpq_t target, mpfr_srcptr value) {
  mpfr_set(e->rounded, value, NEAR);
  mpfr_get_q(target, e->rounded);
}

/* Sets `c` to 1/h on [0, 1], which is p (p + 1) P_p(x_i)^2. */
static void inverse_weight(Element *e, int32_t i) {
  mpfr_sqr(e->c, e->legendre[i], NEAR);
  mpfr_mul_si(e->c, e->c, (long)e->p * (e->p + 1), NEAR);
}

/* D on [0, 1]: 2 P_p(x_i) / (P_p(x_j) (x_i - x_j)) off the diagonal. */
static void collocation_derivative(Element *e, mpq_t d, int32_t i, int32_t j) {
  if (i == j) {
    mpq_set_si(d, ((i == e->p) - (i == 0)) * (long)e->p * (e->p + 1) / 2, 1);
    return;
  }
  mpfr_sub(e->a, e->x[i], e->x[j], NEAR);
  mpfr_mul(e->a, e->a, e->legendre[j], NEAR);
  mpfr_div(e->a, e->legendre[i], e->a, NEAR);
  mpfr_mul_2ui(e->a, e->a, 1, NEAR);
  store(e, d, e->a);
}

/* Ds = H^-1 S / 2, with S = V Lambda V'. */
static void modal_dissipation(Element *e, const OperatorSpec *spec, mpq_t ds, int32_t i, int32_t j) {
  mpfr_set_zero(e->a, 1);
  for (int32_t k = 0; k <= e->p; k++) {
    mpfr_mul_q(e->b, e->modes[k][i], spec->dissipation[k], NEAR);
    mpfr_fma(e->a, e->b, e->modes[k][j], e->a, NEAR);
  }
  inverse_weight(e, i);
  mpfr_mul(e->a, e->a, e->c, NEAR);
  mpfr_div_2ui(e->a, e->a, 1, NEAR);
  store(e, ds, e->a);
}

/* The first half is computed and the second is its mirror image: D odd, and Ds even. */
static void fill(Element *e, const OperatorSpec *spec, Matrices *m) {
  const int32_t n = e->p + 1, last = n * n - 1;
  mpq_t d, ds;
  mpq_inits(d, ds, NULL);
  for (int32_t i = 0; 2 * i <= e->p; i++) {
    mpfr_add_ui(e->a, e->x[i], 1, NEAR);
    mpfr_div_2ui(e->a, e->a, 1, NEAR);
    store(e, m->x[i], e->a);
    mpq_set_ui(d, 1, 1);
    mpq_sub(m->x[e->p - i], d, m->x[i]);
    inverse_weight(e, i);
    mpfr_ui_div(e->c, 1, e->c, NEAR);
    store(e, m->h[i], e->c);
    mpq_set(m->h[e->p - i], m->h[i]);
  }
  for (int32_t at = 0; 2 * at <= last; at++) {
    collocation_derivative(e, d, at / n, at % n);
    modal_dissipation(e, spec, ds, at / n, at % n);
    mpq_add(m->d_plus[at], d, ds);
    mpq_sub(m->d_minus[at], d, ds);
    mpq_neg(m->d_minus[last - at], m->d_plus[at]);
    mpq_neg(m->d_plus[last - at], m->d_minus[at]);
  }
  mpq_clears(d, ds, NULL);
}

void dg_matrices(const OperatorSpec *spec, Matrices *matrices) {
  const mpfr_prec_t bits = spec->precision + GUARD_BITS;
  Element e = {.p = spec->order};
  each_number(&e, bits);
  mpfr_init2(e.rounded, spec->precision);
  for (int32_t i = 0; i <= e.p; i++) find_node(&e, i, bits);
  for (int32_t k = 0; k <= e.p; k++) find_mode(&e, k);
  fill(&e, spec, matrices);
  matrices->bits = spec->precision;
  mpfr_clear(e.rounded);
  each_number(&e, 0);
}

int32_t dg_exact_degree(const OperatorSpec *spec) {
  int32_t mode = 0;
  while (mode <= spec->order && mpq_sgn(spec->dissipation[mode]) == 0) mode++;
  return mode - 1;
}
