#include "common/stepper/region.h"

#include <math.h>

/* Growth that takes this many steps to show counts as none. Without that, a method of second order would
 * have no stable step on the imaginary axis. */
static const double SLOW_GROWTH = 1e-5;

enum { RAYS = 45, BISECTIONS = 30 };

double complex region_factor(const Region *region, double complex z) {
  double complex factor = 0;
  for (int32_t k = region->degree; k >= 0; k--) factor = factor * z + region->coefficients[k];
  return factor;
}

static bool is_stable(const Region *region, double complex z) {
  const double complex factor = region_factor(region, z);
  return creal(factor) * creal(factor) + cimag(factor) * cimag(factor) <= 1 + 2 * SLOW_GROWTH;
}

double region_reach(const Region *region, double complex direction) {
  const double complex unit = direction / cabs(direction);
  /* No method of s stages reaches past 2 s^2. */
  const double farthest = 2.0 * region->degree * region->degree;
  double reach = 0, stride = 1.0 / 8;
  while (reach < farthest && is_stable(region, (reach + stride) * unit)) reach += stride;
  for (int k = 0; k < BISECTIONS; k++) {
    stride /= 2;
    if (is_stable(region, (reach + stride) * unit)) reach += stride;
  }
  return reach;
}

Region region_of(const Tableau *tableau) {
  const int32_t stages = tableau->stages;
  Region region = {.coefficients = {1}, .inner = INFINITY};
  /* The coefficient of z^k is b A^(k-1) 1. A is strictly lower triangular, so it multiplies in place. */
  double power[TABLEAU_ROWS];
  for (int32_t i = 0; i <= stages; i++) power[i] = 1;
  for (int32_t k = 1; k <= stages; k++) {
    for (int32_t i = stages; i >= 0; i--) {
      power[i] = 0;
      for (int32_t j = 0; j < i; j++) power[i] += tableau->a[i][j] * power[j];
    }
    region.coefficients[k] = power[stages];
    if (power[stages] != 0) region.degree = k;
  }
  for (int ray = 0; ray <= RAYS; ray++) {
    const double reach = region_reach(&region, I * cexp(I * (M_PI / 2 * ray / RAYS)));
    region.inner = fmin(region.inner, reach), region.outer = fmax(region.outer, reach);
  }
  return region;
}
