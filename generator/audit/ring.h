/* An operator of any kind in doubles, with its two ends joined. */
#ifndef GENERATOR_AUDIT_RING_H
#define GENERATOR_AUDIT_RING_H

#include "generator/operator/ends.h"

#include <complex.h>

typedef struct {
  int32_t n;
  double length;
  double *x, *h, *lower, *upper; /* [n]; x starts at 0, and the last two are t_L and t_R */
  double *plus, *minus;          /* [n][n], by rows */
} Ring;

DpsbpStatus ring_init(Ring *ring, const Matrices *matrices);
void ring_clear(Ring *ring);

/* Again, after a change of Matrices.end_nodes. */
void ring_take_ends(Ring *ring, const Matrices *matrices);

/* The n eigenvalues of A = -D- - H^-1 t_L (t_L - t_R)', times `spacing`. */
DpsbpStatus ring_advection_spectrum(const Ring *ring, double spacing, double complex *eigenvalues);

/* The spectral radius of D- D+, each with its coupling, times the square of `spacing`. */
DpsbpStatus ring_diffusion_radius(const Ring *ring, double spacing, double *radius);

#endif
