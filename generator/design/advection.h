/* Advection on one periodic block, in doubles: the work behind figures.h, without allocation in its loops. */
#ifndef GENERATOR_DESIGN_ADVECTION_H
#define GENERATOR_DESIGN_ADVECTION_H

#include "common/error.h"

#include <complex.h>

typedef struct {
  int32_t nodes;
  double *x, *h; /* [nodes] */
  double *a;     /* [nodes][nodes], by rows */
  double *work;
} Advection;

DpsbpStatus advection_init(Advection *advection, int32_t nodes);
void advection_clear(Advection *advection);

/* Takes x, h, and D- in `a`, on any interval. Leaves x, h and A = -D- - e1 (e1 - eN)' / h1 on [0, 1]. */
void advection_couple(Advection *advection);

/* As wave_errors(); infinite or NaN if A is not finite or blows up. */
void advection_errors(const Advection *advection, const int32_t *waves, size_t count, double *errors);

/* As advection_spectrum(); false if A is not finite, or LAPACK does not converge. */
bool advection_eigenvalues(const Advection *advection, double complex *eigenvalues);

#endif
