#include "generator/audit/second.h"

#include "common/error.h"
#include "generator/audit/ring.h"
#include "generator/operator/subject.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* On a ring, two steps can go round once either way, and a node counts apart for each turn. */
enum { TURNS = 5, MOST_DEGREE = 64 };

typedef struct {
  long double value, error;
} Term;

/* Row i of D- D+. */
static void multiply(const Subject *s, const Ring *r, int32_t i, Term *terms) {
  const int32_t n = s->n;
  memset(terms, 0, TURNS * (size_t)n * sizeof *terms);
  for (int32_t k = 0; k < n; k++) {
    if (r->minus[i * n + k] == 0) continue;
    const int32_t first = TURNS / 2 + ends_turns(s->matrices, i, k, false);
    for (int32_t j = 0; j < n; j++) {
      if (r->plus[k * n + j] == 0) continue;
      Term *term = &terms[(first + ends_turns(s->matrices, k, j, true)) * n + j];
      term->value += (long double)r->minus[i * n + k] * r->plus[k * n + j];
      term->error += product_error(s->d_minus[i * n + k], s->d_plus[k * n + j]);
    }
  }
}

static bool is_exact(const Subject *s, const Ring *r, int32_t i, const Term *terms, int32_t degree) {
  long double residual = degree == 2 ? -2 : 0, allowed = 0;
  for (int32_t k = 0; k < TURNS * s->n; k++) {
    if (terms[k].error == 0) continue;
    const int32_t j = k % s->n, turns = k / s->n - TURNS / 2;
    const long double distance = (long double)r->x[j] - r->x[i] + turns * r->length;
    const long double power = powl(distance, degree);
    const long double shift = s->x[i].error + s->x[j].error + abs(turns) * s->length.error;
    residual += terms[k].value * power;
    allowed += terms[k].error * fabsl(power);
    if (distance != 0) allowed += fabsl(terms[k].value * power / distance) * degree * shift;
  }
  return fabsl(residual) <= allowed;
}

static DpsbpStatus measure_orders(const Subject *s, const Ring *r, SecondDerivative *second) {
  Term *terms = calloc(TURNS * (size_t)s->n, sizeof *terms);
  if (!terms) return OUT_OF_MEMORY();
  second->boundary_order = MOST_DEGREE;
  for (int32_t i = 0; i < s->n; i++) {
    multiply(s, r, i, terms);
    const bool middle = i == s->n / 2;
    int32_t degree = 0;
    while (degree < (middle ? MOST_DEGREE : second->boundary_order + 2) && is_exact(s, r, i, terms, degree))
      degree++;
    if (degree - 2 < second->boundary_order) second->boundary_order = degree - 2;
    if (middle) second->interior_order = degree - 2;
  }
  free(terms);
  return DPSBP_OK;
}

DpsbpStatus second_measure(const Matrices *m, const Matrices *uncertainty, double defect, double spacing,
                           SecondDerivative *second) {
  Ring ring;
  Subject subject;
  TRY(ring_init(&ring, m));
  DpsbpStatus status = subject_init(&subject, m, 4 * (DBL_EPSILON + defect), uncertainty);
  if (status == DPSBP_OK) {
    status = measure_orders(&subject, &ring, second);
    subject_clear(&subject);
  }
  if (status == DPSBP_OK) status = ring_diffusion_radius(&ring, spacing, &second->radius);
  ring_clear(&ring);
  return status;
}
