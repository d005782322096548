/* The figures of an operator, for the tests that hold it to them. */
#ifndef TESTS_DESIGN_MEASURE_H
#define TESTS_DESIGN_MEASURE_H

#include "generator/design/figures.h"
#include "tests/operator/load.h"

#include <math.h>

typedef struct {
  double error, radius;
} Figures;

/* Destroys the matrices. */
static inline Figures figures_of(Matrices *m) {
  Figures figures = {0};
  assert_ok(wave_error(m, &figures.error));
  assert_ok(spectral_radius(m, &figures.radius));
  matrices_destroy(m);
  return figures;
}

static inline Figures figures(const char *name_or_keys) {
  return figures_of(load_matrices(name_or_keys, FIGURE_NODES));
}

/* The geometric mean over waves that no search looks at on these grids. Destroys the matrices. */
static inline double unseen_error(Matrices *m) {
  static const int32_t waves[] = {2, 3, 5, 7};
  double errors[COUNT(waves)];
  assert_ok(wave_errors(m, waves, COUNT(waves), errors));
  matrices_destroy(m);
  return pow(errors[0] * errors[1] * errors[2] * errors[3], 0.25);
}

static inline double dispersion_of(const Operator *op) {
  const OperatorInfo *info = operator_info(op);
  Matrices *m = matrices_of(op, info->least_nodes + 1);
  double stencil[16];
  for (int32_t j = 0; j < info->width; j++)
    stencil[j] = mpq_get_d(m->d_plus[info->rows * (m->nodes + 1) + info->first + j]);
  matrices_destroy(m);
  return dispersion_error(stencil, info->first, info->width);
}

/* The result lasts until the next call. */
static inline const char *numbered(const char *stem, int32_t order) {
  static char text[80];
  (void)snprintf(text, sizeof text, "%s%d", stem, order);
  return text;
}

/* For a value that is not negative. */
#define assert_at_most(value, limit) assert_near(value, 0, limit)

#endif
