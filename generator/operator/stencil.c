#include "generator/operator/stencil.h"

#include "generator/operator/linear.h"

enum { STENCIL_PLACES = 7 };

static LinearWorth add_order_condition(Linear *system, const OperatorSpec *spec, int32_t degree) {
  for (int32_t j = 0; j < spec->width; j++) {
    mpq_set_si(system->next[j], spec_first(spec) + j, 1);
    rational_power(system->next[j], system->next[j], degree);
  }
  mpq_set_ui(system->next[spec->width], degree == 1, 1);
  return linear_add(system);
}

void stencil_derive(OperatorSpec *spec, const double *model) {
  Linear system;
  linear_init(&system, spec->width);
  for (int32_t q = 0; q < (model ? spec->order + 1 : spec->width); q++) add_order_condition(&system, spec, q);
  for (int32_t turn = 0; model && system.rank < spec->width; turn++) {
    const int32_t j = turn % 2 ? turn / 2 : spec->width - 1 - turn / 2;
    rational_round(spec->stencil[j], model[j], STENCIL_PLACES + turn / 4);
    linear_fix(&system, j, spec->stencil[j]);
  }
  linear_solve(&system, spec->stencil);
  linear_clear(&system);
  spec->has_stencil = true;
}

DpsbpStatus stencil_check(const OperatorSpec *spec) {
  Linear system;
  linear_init(&system, spec->width);
  for (int32_t j = 0; j < spec->width; j++) linear_fix(&system, j, spec->stencil[j]);
  int32_t q = 0;
  while (q <= spec->order && add_order_condition(&system, spec, q) == LINEAR_IMPLIED) q++;
  const double residual = (double)rational_magnitude(system.misfit);
  linear_clear(&system);
  if (q > spec->order) return DPSBP_OK;
  return FAIL(DPSBP_FAILED,
              "A.2 fails: every interior row, the stencil from offset %d on, is not exact for degree %d "
              "(residual %.3g); give exact fractions, or leave the stencil out",
              spec_first(spec), q, residual);
}
