#include "generator/operator/subject.h"

#include "generator/operator/rational.h"

#include <math.h>
#include <stdlib.h>

long double product_error(Bound a, Bound b) { return a.error * (b.size + b.error) + a.size * b.error; }

static long double largest(mpq_t *values, int32_t count) {
  long double size = 0;
  for (int32_t i = 0; i < count; i++) size = fmaxl(size, rational_magnitude(values[i]));
  return size;
}

static void measure(Bound *entries, mpq_t *values, mpq_t *uncertainty, int32_t count, long double error) {
  for (int32_t i = 0; i < count; i++) {
    entries[i].size = rational_magnitude(values[i]);
    entries[i].error =
        (entries[i].size > 0 ? error : 0) + (uncertainty ? rational_magnitude(uncertainty[i]) : 0);
  }
}

static void measure_entries(Subject *s, long double tolerance, const Matrices *u) {
  const Matrices *m = s->matrices;
  const int32_t n = s->n;
  measure(s->x, m->x, u ? u->x : NULL, n, tolerance * largest(m->x, n));
  measure(s->h, m->h, u ? u->h : NULL, n, tolerance * largest(m->h, n));
  for (ptrdiff_t row = 0; row < (ptrdiff_t)n * n; row += n) {
    const long double error = tolerance * fmaxl(largest(m->d_plus + row, n), largest(m->d_minus + row, n));
    measure(s->d_plus + row, m->d_plus + row, u ? u->d_plus + row : NULL, n, error);
    measure(s->d_minus + row, m->d_minus + row, u ? u->d_minus + row : NULL, n, error);
  }
}

static long double separation(mpq_srcptr a, mpq_srcptr b) {
  mpq_t difference;
  mpq_init(difference);
  mpq_sub(difference, a, b);
  const long double size = rational_magnitude(difference);
  mpq_clear(difference);
  return size;
}

/* Lagrange's product, with the error of each factor. `shift` is how far the end may be off. */
static Bound end_weight(const Subject *s, End end, int32_t node, long double shift) {
  const Matrices *m = s->matrices;
  Bound weight = {1, 0};
  for (int32_t depth = 0; depth < m->end_nodes; depth++) {
    const int32_t k = ends_depth(m, end, depth);
    if (k == node) continue;
    const long double gap = separation(m->x[node], m->x[k]),
                      size = separation(s->ends.at[end], m->x[k]) / gap;
    const Bound factor = {size, (shift + s->x[k].error + size * (s->x[node].error + s->x[k].error)) / gap};
    weight = (Bound){weight.size * factor.size, product_error(weight, factor)};
  }
  return weight;
}

static void measure_ends(Subject *s) {
  const Matrices *m = s->matrices;
  const bool fitted = ends_kind(m) != ENDS_ON_NODES;
  s->length = (Bound){rational_magnitude(s->ends.length), fitted ? 0 : s->x[0].error + s->x[s->n - 1].error};
  long double shift = 0;
  for (int32_t i = 0; fitted && i < s->n; i++) {
    s->length.error += s->h[i].error;
    shift += s->h[i].error + s->h[i].size * s->x[i].error / s->length.size;
  }
  for (End end = 0; end < END_COUNT; end++)
    for (int32_t i = 0; i < s->n; i++)
      if (ends_weight(&s->ends, end, i)) s->end_weights[end][i] = end_weight(s, end, i, shift);
}

DpsbpStatus subject_init(Subject *s, const Matrices *m, double tolerance, const Matrices *uncertainty) {
  const size_t n = (size_t)m->nodes, count = 2 * n * (n + 1);
  Bound *all = calloc(count + END_COUNT * n, sizeof *all);
  if (!all) return OUT_OF_MEMORY();
  *s = (Subject){m,
                 m->nodes,
                 .exact = true,
                 .x = all,
                 .h = all + n,
                 .d_plus = all + 2 * n,
                 .d_minus = all + (2 + n) * n,
                 .end_weights = {all + count, all + count + n}};
  ends_init(&s->ends, m);
  measure_entries(s, tolerance + (m->bits ? ldexpl(4, -m->bits) : 0), uncertainty);
  measure_ends(s);
  for (size_t i = 0; i < count; i++) s->exact &= all[i].error == 0;
  return DPSBP_OK;
}

void subject_clear(Subject *s) {
  ends_clear(&s->ends);
  free(s->x);
}

long double subject_distance_error(const Subject *s, int32_t i, int32_t j, bool ahead) {
  return s->x[i].error + s->x[j].error + (ends_turns(s->matrices, i, j, ahead) ? s->length.error : 0);
}
