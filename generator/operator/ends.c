#include "generator/operator/ends.h"

#include "generator/operator/rational.h"

EndKind ends_kind(const Matrices *m) {
  return m->end_nodes == 0 ? ENDS_PERIODIC : m->end_nodes == 1 ? ENDS_ON_NODES : ENDS_INTERPOLATED;
}

const char *ends_kind_name(EndKind kind) {
  static const char *const names[] = {"classical", "generalised", "periodic"};
  return names[kind];
}

int32_t ends_depth(const Matrices *m, End end, int32_t node) {
  return end == END_LOWER ? node : m->nodes - 1 - node;
}

/* Weights with no positive sum, which A.1 refuses, leave the interval as it is. */
static void fit_interval(Ends *e) {
  const Matrices *m = e->matrices;
  mpq_t half, middle;
  mpq_inits(half, middle, NULL);
  for (int32_t i = 0; i < m->nodes; i++) {
    mpq_add(half, half, m->h[i]);
    rational_add_product(middle, m->h[i], m->x[i]);
  }
  if (mpq_sgn(half) > 0) {
    mpq_div(middle, middle, half);
    mpq_div_2exp(half, half, 1);
    mpq_sub(e->at[END_LOWER], middle, half);
    mpq_add(e->at[END_UPPER], middle, half);
  }
  mpq_clears(half, middle, NULL);
}

static void interpolate(Ends *e, End end) {
  const Matrices *m = e->matrices;
  mpq_t above, below;
  mpq_inits(above, below, NULL);
  for (int32_t j = 0; j < m->end_nodes; j++) {
    mpq_ptr weight = e->weights[end][j];
    mpq_set_ui(weight, 1, 1);
    for (int32_t k = 0; k < m->end_nodes; k++) {
      mpq_sub(below, m->x[ends_depth(m, end, j)], m->x[ends_depth(m, end, k)]);
      if (mpq_sgn(below) == 0) continue;
      mpq_sub(above, e->at[end], m->x[ends_depth(m, end, k)]);
      mpq_div(above, above, below);
      mpq_mul(weight, weight, above);
    }
  }
  mpq_clears(above, below, NULL);
}

void ends_init(Ends *e, const Matrices *m) {
  e->matrices = m;
  mpq_inits(e->at[END_LOWER], e->at[END_UPPER], e->length, NULL);
  mpq_set(e->at[END_LOWER], m->x[0]);
  mpq_set(e->at[END_UPPER], m->x[m->nodes - 1]);
  if (ends_kind(m) != ENDS_ON_NODES) fit_interval(e);
  mpq_sub(e->length, e->at[END_UPPER], e->at[END_LOWER]);
  for (End end = 0; end < END_COUNT; end++) {
    e->weights[end] = rationals_create(m->end_nodes + 1);
    interpolate(e, end);
  }
}

void ends_clear(Ends *e) {
  mpq_clears(e->at[END_LOWER], e->at[END_UPPER], e->length, NULL);
  for (End end = 0; end < END_COUNT; end++) rationals_destroy(e->weights[end], e->matrices->end_nodes + 1);
}

mpq_srcptr ends_weight(const Ends *e, End end, int32_t node) {
  const int32_t depth = ends_depth(e->matrices, end, node);
  return depth < e->matrices->end_nodes ? e->weights[end][depth] : NULL;
}

void ends_subtract_boundary(const Ends *e, int32_t i, int32_t j, mpq_t sum) {
  for (End end = 0; end < END_COUNT; end++) {
    mpq_srcptr a = ends_weight(e, end, i), b = ends_weight(e, end, j);
    if (a && b) (end == END_LOWER ? rational_add_product : rational_subtract_product)(sum, a, b);
  }
}

int32_t ends_turns(const Matrices *m, int32_t i, int32_t j, bool ahead) {
  if (ends_kind(m) != ENDS_PERIODIC) return 0;
  const int32_t twice = 2 * (j - i) - ahead;
  return twice >= m->nodes ? -1 : twice < -m->nodes ? 1 : 0;
}

void ends_distance(const Ends *e, int32_t i, int32_t j, bool ahead, mpq_t distance) {
  const int32_t turns = ends_turns(e->matrices, i, j, ahead);
  mpq_sub(distance, e->matrices->x[j], e->matrices->x[i]);
  if (turns != 0) (turns > 0 ? mpq_add : mpq_sub)(distance, distance, e->length);
}
