/* What a spectrum says about a scheme. */
#ifndef RUNTIME_ANALYSIS_VERDICT_H
#define RUNTIME_ANALYSIS_VERDICT_H

#include "common/text.h"
#include "runtime/analysis/spectrum.h"
#include "runtime/mesh/mesh.h"

/* The linearised scalar equation v_t + (a v)_x = 0 allows |v(t)| <= factor exp(rate t) |v(0)|. */
typedef struct {
  bool known;
  double rate, factor;
} ContinuousBound;

/* It is known on a periodic interval, for an equation with the derived fields transport_speed and
 * transport_gradient. */
DpsbpStatus continuous_bound(DpsbpSolver *solver, ContinuousBound *bound);

/* The largest real part that round-off alone gives to a spectrum on the imaginary axis. */
double neutral_growth(const Spectrum *spectrum);

/* Of the wave whose differences from node to node are as large as the mode's, along the rougher direction:
 * 2 for a sawtooth, and infinite for a constant. */
double nodes_per_wavelength(const Mesh *mesh, int32_t fields, const double complex *mode);

typedef struct {
  Eigenvalue rightmost;
  bool grows, resolved;
  double nodes_per_wavelength;
  ContinuousBound bound;
} Verdict;

/* The spectrum must not be empty. */
DpsbpStatus verdict_reach(DpsbpSolver *solver, const Spectrum *spectrum, Verdict *verdict);

/* Appends a few sentences, one a line. */
void verdict_describe(const Verdict *verdict, Text *text);

/* Appends "0.279 ± 19.4i", or a real number. */
void eigenvalue_describe(Eigenvalue value, Text *text);

#endif
