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
  *m =
      (Matrices){.nodes = nodes, .x = all, .h = all + n, .d_plus = all + 2 * n, .d_minus = all + (2 + n) * n};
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
