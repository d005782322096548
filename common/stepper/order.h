/* Butcher's order conditions: one for each rooted tree. */
#ifndef COMMON_STEPPER_ORDER_H
#define COMMON_STEPPER_ORDER_H

#include "common/stepper/tableau.h"

/* Published coefficients have 15 digits. */
#define ORDER_TOLERANCE 1e-13

/* Checks the method and its embedded solution, and sets the residual. */
DpsbpStatus order_verify(Tableau *tableau);

#endif
