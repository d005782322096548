#include "runtime/analysis/gamma.h"

#include "runtime/analysis/fit.h"
#include "runtime/catalogue/catalogue.h"

#include <stdio.h>

static GammaFactor stencil_ratios(int order) {
  GammaFactor result = {NAN, NAN, true, NAN};
  char name[16];
  snprintf(name, sizeof name, "fd%d", order);
  OpenOperator op = {0};
  if (catalogue_open_operator(name, &op) != DPSBP_OK) return result;
  const OperatorTable *table = op.table; /* linked, so there is nothing to close */
  for (int32_t j = 1; j <= table->reach; j++) {
    const double ratio = j * table->stencil[0][j] / table->stencil[1][j];
    result.least_ratio = fmin(result.least_ratio, ratio);
    result.most_ratio = fmax(result.most_ratio, ratio);
  }
  result.extrapolated = !(result.most_ratio - result.least_ratio <= 1e-12 * result.most_ratio);
  return result;
}

void gamma_factors(GammaFactor factors[GAMMA_ORDERS]) {
  Fit line = {0};
  for (int i = 0; i < GAMMA_ORDERS; i++) {
    factors[i] = stencil_ratios(i + 1);
    if (!factors[i].extrapolated) fit_add(&line, i + 1, factors[i].most_ratio);
  }
  for (int i = 0; i < GAMMA_ORDERS; i++)
    factors[i].factor = factors[i].extrapolated ? fit_value(&line, i + 1) : factors[i].most_ratio;
}
