/* The design that needs no search: M is Toeplitz, a linear program bounds the weights from below, and least
 * squares on long waves chooses the rest. Both functions read the gaps from `parameters`, and set the others.
 */
#ifndef GENERATOR_DESIGN_DIRECT_H
#define GENERATOR_DESIGN_DIRECT_H

#include "generator/design/model.h"

/* The linear program alone: makes the least weight as large as can be, or ample. */
DpsbpStatus direct_weights(const Model *model, double *parameters, double *least_weight);

/* The whole design. If `least_weight` is not positive, no closure of this shape has A.1. */
DpsbpStatus direct_closure(const Model *model, double *parameters, double *least_weight);

#endif
