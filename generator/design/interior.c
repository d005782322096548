#include "generator/design/interior.h"

#include "generator/design/figures.h"
#include "generator/design/minimise.h"
#include "generator/operator/stencil.h"

#include <math.h>

enum { SAMPLES = 128 };

/* The symbol of M stays above this share of its value at pi, so that rounding cannot break A.4. */
static const double least_damping = 0.02;

Interior interior_of(const OperatorSpec *spec) {
  Interior interior = {spec_first(spec), spec->width, .k = spec_boundary_order(spec) + 1};
  for (int32_t j = 0; j < spec->width; j++) interior.c[j] = rational_double(spec->stencil[j]);
  return interior;
}

double interior_at(const Interior *interior, int32_t offset) {
  const int32_t j = offset - interior->first;
  return j >= 0 && j < interior->width ? interior->c[j] : 0;
}

double interior_skew(const Interior *interior, int32_t offset) {
  return (interior_at(interior, offset) - interior_at(interior, -offset)) / 2;
}

/* Divides the stencil of -S by (-1, 2, -1), k times. */
int32_t interior_damping(const Interior *interior, double m[MOST_WIDTH]) {
  int32_t count = interior->first + interior->width;
  for (int32_t j = 0; j < MOST_WIDTH; j++) m[j] = -interior_at(interior, j) - interior_at(interior, -j);
  for (int32_t turn = 0; turn < interior->k; turn++, count--) {
    double quotient[MOST_WIDTH + 2] = {0};
    for (int32_t j = count - 1; j > 0; j--) quotient[j - 1] = 2 * quotient[j] - quotient[j + 1] - m[j];
    for (int32_t j = 0; j < MOST_WIDTH; j++) m[j] = quotient[j];
  }
  return count;
}

typedef struct {
  Interior base;
  int32_t order, spare;
} Minimax;

/* Adding a difference of order p + 1, at any offset, keeps the order p. Each is scaled to symbol 1 at pi. */
static Interior vary(const Minimax *problem, const double *x) {
  Interior interior = problem->base;
  const int32_t q = problem->order + 1;
  for (int32_t shift = 0; shift < problem->spare; shift++) {
    double term = ldexp(x[shift], -q);
    for (int32_t j = 0; j <= q; j++) {
      interior.c[shift + j] += term;
      term *= -(double)(q - j) / (j + 1);
    }
  }
  return interior;
}

static double damping_symbol(const double *m, int32_t count, double kappa) {
  double sum = m[0];
  for (int32_t j = 1; j < count; j++) sum += 2 * m[j] * cos(j * kappa);
  return sum;
}

/* The last unknown bounds the error at every sample. */
static void evaluate(const void *context, const double *x, double *values) {
  const Minimax *problem = context;
  const Interior interior = vary(problem, x);
  double m[MOST_WIDTH];
  const int32_t count = interior_damping(&interior, m);
  const double bound = x[problem->spare], floor = least_damping * damping_symbol(m, count, M_PI);
  *values++ = bound;
  for (int32_t i = 1; i <= SAMPLES; i++) {
    const double kappa = M_PI * i / SAMPLES;
    const double error = cabs(stencil_symbol(interior.c, interior.first, interior.width, kappa)) / kappa - 1;
    *values++ = error - bound;
    *values++ = -error - bound;
    *values++ = ldexp(floor - damping_symbol(m, count, kappa - M_PI / SAMPLES), 2 * interior.k);
  }
}

DpsbpStatus interior_minimax(OperatorSpec *spec) {
  stencil_derive(spec, NULL);
  const Minimax problem = {interior_of(spec), spec->order, .spare = spec->width - spec->order - 1};
  double x[MOST_WIDTH] = {0}, least = 0;
  x[problem.spare] = 1;
  TRY(minimise(&(Minimisation){problem.spare + 1, 3 * SAMPLES, 0, evaluate, &problem, .most_steps = 300}, x,
               &least));
  if (!isfinite(least))
    return FAIL(DPSBP_BAD_INPUT, "width: no stencil of %d points was found that damps every wave; use %d",
                spec->width, 2 * spec_boundary_order(spec) + 4);
  const Interior best = vary(&problem, x);
  stencil_derive(spec, best.c);
  return DPSBP_OK;
}
