/* A case's `fixed`: reading it, and giving its values to a solver. */
#ifndef RUNTIME_CASE_FIXED_H
#define RUNTIME_CASE_FIXED_H

#include "runtime/case/trace.h"

DpsbpStatus fixed_read(DpsbpCase *loaded);

/* Before the solver's start. `values` is room for a grid function. Collective. */
DpsbpStatus fixed_attach(const DpsbpCase *loaded, DpsbpSolver *solver, double *values);

/* Each of the equation's fixed inputs, as a formula in a trace's graph. Collective. */
DpsbpStatus fixed_formulas(const DpsbpCase *loaded, const DpsbpSolver *solver, Trace *trace, List *formulas);

#endif
