/* The figures by which operators are compared, in doubles.
 *
 * All but the dispersion error belong to advection on one periodic block [0, 1], du/dt = A u with
 * A = -D- - e1 (e1 - eN)' / h1. The matrices may be on any interval and any number of nodes. */
#ifndef GENERATOR_DESIGN_FIGURES_H
#define GENERATOR_DESIGN_FIGURES_H

#include "generator/operator/matrices.h"

#include <complex.h>

/* Quoted figures are for this many nodes. */
enum { FIGURE_NODES = 49 };

/* errors[i] = |exp(A) f - f|_H for f = exp(2 pi i m x) and m = waves[i]. */
DpsbpStatus wave_errors(const Matrices *matrices, const int32_t *waves, size_t count, double *errors);

/* The geometric mean of wave_errors() over m = 2, 3, 4 and 6. */
DpsbpStatus wave_error(const Matrices *matrices, double *error);

/* The eigenvalues of A / (N - 1); there are N. */
DpsbpStatus advection_spectrum(const Matrices *matrices, double complex *eigenvalues);

/* The largest modulus in advection_spectrum(). */
DpsbpStatus spectral_radius(const Matrices *matrices, double *radius);

/* sigma(kappa) of a stencil at unit spacing, whose `width` coefficients start at the offset `first`. */
double complex stencil_symbol(const double *stencil, int32_t first, int32_t width, double kappa);

/* The largest ||sigma| / kappa - 1| over (0, pi], as a fraction. */
double dispersion_error(const double *stencil, int32_t first, int32_t width);

#endif
