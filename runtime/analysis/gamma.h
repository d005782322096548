/* The factor c(p) in gamma_opt = (1 - alpha) c(p) max |dx U_x|, from the interior stencils.
 *
 * On a smooth base flow the linearised residual flux between nodes j apart is (1 - alpha) j D_j dx U_x times
 * the difference of the perturbation, and the upwind flux is gamma Ds_j times that difference. Where
 * j D_j / Ds_j is the same at every offset, the one flux is a multiple of the other, and c is that ratio. */
#ifndef RUNTIME_ANALYSIS_GAMMA_H
#define RUNTIME_ANALYSIS_GAMMA_H

#include <dpsbp.h>

enum { GAMMA_ORDERS = 10 };

typedef struct {
  double least_ratio, most_ratio; /* over the offsets; NaN if this program lacks the operator */
  bool extrapolated;              /* the ratios differ, so the factor comes from the orders around */
  double factor;
} GammaFactor;

/* For fd1 to fd10. */
void gamma_factors(GammaFactor factors[GAMMA_ORDERS]);

#endif
