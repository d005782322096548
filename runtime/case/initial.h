/* An initial state from a result file. */
#ifndef RUNTIME_CASE_INITIAL_H
#define RUNTIME_CASE_INITIAL_H

#include "runtime/case/private.h"

/* Opens the file, if `initial` names one. It stays open, so that it outlives a run that overwrites it. */
DpsbpStatus initial_open(DpsbpCase *loaded);

/* Collective. */
DpsbpStatus initial_read(const DpsbpCase *loaded, const DpsbpSolver *solver, double *state);

#endif
