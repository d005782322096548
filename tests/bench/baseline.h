/* 2D shallow water, split form, rule `wave`, as an array language would do it: one derivative at a time over
 * whole arrays, with OpenBLAS for DG and vectorised stencils for finite differences. It computes no
 * derivative twice, fuses its pointwise loops, and allocates nothing while it steps. One thread. */
#ifndef TESTS_BENCH_BASELINE_H
#define TESTS_BENCH_BASELINE_H

#include <dpsbp.h>

typedef struct Baseline Baseline;

/* Takes the mesh, the operator and the parameters from a solver on a square mesh; NULL without memory. */
Baseline *baseline_create(const DpsbpSolver *solver);
void baseline_destroy(Baseline *baseline);

/* One step of SSPRK(5,4). */
void baseline_step(Baseline *baseline, double *state, double dt);

#endif
