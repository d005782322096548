/* Energy spectra: the kinetic energy in shells of wavenumber. */
#ifndef RUNTIME_ANALYSIS_SHELLS_H
#define RUNTIME_ANALYSIS_SHELLS_H

#include "runtime/analysis/fit.h"

#include <dpsbp.h>

/* Wavenumbers count the waves along the longer side of the domain. Start from {0}. */
typedef struct {
  size_t count;    /* out to the corner of the grid, so that the shells add up to the mean energy */
  size_t complete; /* shells below this one lie whole on the grid */
  double *energy;  /* [n]: half the sum of |coefficient|^2 over n <= |k| < n + 1 */
} Shells;

/* Sets the counts alone. */
Shells shells_of_mesh(const DpsbpSolver *solver);

/* Adds a component of the velocity, a grid function. Collective; rank 0 alone gets `energy`. */
DpsbpStatus shells_add(Shells *shells, const DpsbpSolver *solver, const double *component);

void shells_free(Shells *shells);

/* log(energy) against log(n) over the shells from `first` to `last` that hold any. */
Fit shells_fit(const Shells *shells, size_t first, size_t last);

#endif
