#include "generator/operator/matrices.h"

#include "common/error.h"

#include <stdlib.h>

static size_t entries(int32_t nodes) { return 2 * (size_t)nodes * ((size_t)nodes + 1); }

DpsbpStatus matrices_create(int32_t nodes, Matrices **matrices) {
  const size_t n = (size_t)nodes;
  Matrices *m = malloc(sizeof *m);
  mpq_t *all = calloc(entries(nodes), sizeof *all);
  if (!m || !all) {
    free(m);
    free(all);
    return OUT_OF_MEMORY();
  }
  for (size_t i = 0; i < entries(nodes); i++) mpq_init(all[i]);
  *m = (Matrices){.nodes = nodes,
                  .end_nodes = 1,
                  .x = all,
                  .h = all + n,
                  .d_plus = all + 2 * n,
                  .d_minus = all + (2 + n) * n};
  *matrices = m;
  return DPSBP_OK;
}

void matrices_destroy(Matrices *matrices) {
  if (!matrices) return;
  for (size_t i = 0; i < entries(matrices->nodes); i++) mpq_clear(matrices->x[i]);
  free(matrices->x);
  free(matrices);
}

void matrices_to_unit_interval(Matrices *matrices) {
  const size_t n = (size_t)matrices->nodes;
  mpq_t start, length;
  mpq_inits(start, length, NULL);
  mpq_set(start, matrices->x[0]);
  mpq_sub(length, matrices->x[n - 1], start);
  for (size_t i = 0; i < n; i++) {
    mpq_sub(matrices->x[i], matrices->x[i], start);
    mpq_div(matrices->x[i], matrices->x[i], length);
    mpq_div(matrices->h[i], matrices->h[i], length);
  }
  for (size_t i = 0; i < n * n; i++) {
    mpq_mul(matrices->d_plus[i], matrices->d_plus[i], length);
    mpq_mul(matrices->d_minus[i], matrices->d_minus[i], length);
  }
  mpq_clears(start, length, NULL);
}

void matrices_copy_row(Matrices *target, int32_t to, const Matrices *source, int32_t from) {
  mpq_set(target->h[to], source->h[from]);
  for (int32_t column = 0; column < source->nodes; column++) {
    const int32_t moved = column + to - from;
    if (moved < 0 || moved >= target->nodes) continue;
    mpq_set(target->d_plus[to * target->nodes + moved], source->d_plus[from * source->nodes + column]);
    mpq_set(target->d_minus[to * target->nodes + moved], source->d_minus[from * source->nodes + column]);
  }
}

void matrices_mean_gap(const Matrices *m, int32_t skipped, mpq_t gap) {
  const int32_t last = m->nodes - 1 - skipped;
  mpq_sub(gap, m->x[last], m->x[skipped]);
  mpz_mul_si(mpq_denref(gap), mpq_denref(gap), last - skipped);
  mpq_canonicalize(gap);
}

DpsbpStatus matrices_resize(const Matrices *m, int32_t rows, int32_t nodes, Matrices **resized) {
  TRY(matrices_create(nodes, resized));
  Matrices *r = *resized;
  r->bits = m->bits;
  r->end_nodes = m->end_nodes;
  mpq_t spacing, gap;
  mpq_inits(spacing, gap, NULL);
  matrices_mean_gap(m, rows - 1, spacing);
  mpq_set(r->x[0], m->x[0]);
  for (int32_t row = 0; row < nodes; row++) {
    const bool left = row < rows, right = row >= nodes - rows;
    const int32_t from = left ? row : right ? row + m->nodes - nodes : (m->nodes - 1) / 2;
    matrices_copy_row(r, row, m, from);
    if (row == 0) continue;
    mpq_sub(gap, m->x[from], m->x[from - 1]);
    mpq_add(r->x[row], r->x[row - 1], left || row > nodes - rows ? gap : spacing);
  }
  mpq_clears(spacing, gap, NULL);
  return DPSBP_OK;
}

int32_t roomy_nodes(int32_t rows, int32_t reach) { return 2 * (rows + reach) + 3; }
