/* Eigenvalues of the Jacobian at a solver's present state. */
#ifndef RUNTIME_ANALYSIS_SPECTRUM_H
#define RUNTIME_ANALYSIS_SPECTRUM_H

#include <complex.h>
#include <dpsbp.h>

typedef struct {
  double re, im;
  double residual; /* |J x - lambda x| / |x|, or NaN where x was not computed */
} Eigenvalue;

/* Start from {0}, and free it after a failure too. */
typedef struct {
  size_t count;
  Eigenvalue *values;   /* from right to left; of a conjugate pair, the upper one first */
  double complex *mode; /* the eigenvector of values[0], scaled so that its largest entry is 1 */
  double radius;        /* of the whole spectrum; an estimate, from spectrum_rightmost() */
  int64_t stages;       /* of the linearised time stepper that it took */
} Spectrum;

void spectrum_free(Spectrum *spectrum);

/* Refuses a matrix that would not fit this machine's memory. */
DpsbpStatus spectrum_check_dense(const DpsbpSolver *solver);

/* All eigenvalues, with LAPACK on at most `threads` threads (0: as many as OpenMP offers). */
DpsbpStatus spectrum_dense(DpsbpSolver *solver, int32_t threads, Spectrum *spectrum);

enum { DEFAULT_RESTARTS = 30 };

/* Refuses a `wanted` that is too large for the problem. */
DpsbpStatus spectrum_check_rightmost(const DpsbpSolver *solver, int32_t wanted);

/* The `wanted` rightmost eigenvalues, with ARPACK and no matrix; or those of them, perhaps none, that
 * converge within `restarts` restarts. */
DpsbpStatus spectrum_rightmost(DpsbpSolver *solver, int32_t wanted, int32_t restarts, Spectrum *spectrum);

/* ---- Shared by the two methods ---- */

/* For qsort(), in the order of Spectrum.values. */
int eigenvalue_compare(const void *first, const void *second);

/* Sets the residual of an eigenvalue, given the real and then the imaginary part of its eigenvector. */
DpsbpStatus eigenvalue_measure(DpsbpSolver *solver, const double *vector, Eigenvalue *value);

/* Takes such a vector, of n entries a part, as the mode. */
DpsbpStatus spectrum_set_mode(Spectrum *spectrum, const double *vector, size_t n);

/* Turns LAPACK's or ARPACK's `info` into a status. */
DpsbpStatus spectrum_library_status(const char *routine, int info);

#endif
