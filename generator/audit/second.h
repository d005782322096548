/* D- D+ as a second derivative. */
#ifndef GENERATOR_AUDIT_SECOND_H
#define GENERATOR_AUDIT_SECOND_H

#include "generator/operator/verify.h"

/* A row that is exact to degree q has the order q - 1. One of order 0 or less does not converge. */
typedef struct {
  int32_t interior_order, boundary_order; /* of the middle row, and of the worst */
  double radius;                          /* as ring_diffusion_radius() has it */
} SecondDerivative;

/* `uncertainty` may be NULL. `defect` is Verification.order_defect. */
DpsbpStatus second_measure(const Matrices *matrices, const Matrices *uncertainty, double defect,
                           double spacing, SecondDerivative *second);

#endif
