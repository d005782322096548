/* A perturbation of a base flow U that is held still: dq/dt = rate(q) - rate(U). */
#ifndef RUNTIME_ANALYSIS_PERTURBATION_H
#define RUNTIME_ANALYSIS_PERTURBATION_H

#include <complex.h>
#include <dpsbp.h>

enum { SAMPLES = 1001 };

/* Start from {0}. */
typedef struct {
  DpsbpSolver *solver;
  double *base, *work;
  double base_size; /* max |U| */
  size_t count;
  double time[SAMPLES];
  double norm[SAMPLES]; /* of q - U, in H */
  size_t linear;        /* the first samples, in which q - U is small and yet above round-off */
} Perturbation;

/* Takes the solver's present state for U, and starts from U + amplitude Re(mode). */
DpsbpStatus perturbation_start(Perturbation *perturbation, DpsbpSolver *solver, const double complex *mode,
                               double amplitude);

/* Records the norm at the solver's present time. */
void perturbation_sample(Perturbation *perturbation);

/* Frees the arrays. The samples stay. */
void perturbation_finish(Perturbation *perturbation);

/* The slope of log(norm) over `count` samples from `first` on. */
double perturbation_rate(const Perturbation *perturbation, size_t first, size_t count);

#endif
