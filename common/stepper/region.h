/* The region of absolute stability: a step multiplies a mode of eigenvalue lambda by R(dt lambda). */
#ifndef COMMON_STEPPER_REGION_H
#define COMMON_STEPPER_REGION_H

#include "common/stepper/tableau.h"

#include <complex.h>

typedef struct {
  int32_t degree;
  double coefficients[MOST_STAGES + 1]; /* of R, from the constant on */
  double inner, outer;                  /* the least and the largest reach into the left half plane */
} Region;

Region region_of(const Tableau *tableau);

double complex region_factor(const Region *region, double complex z);

/* How far the ray from 0 through `direction` runs before |R| passes 1. */
double region_reach(const Region *region, double complex direction);

#endif
