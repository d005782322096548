/* A case's `boundary`: reading it, and giving its values to a solver. */
#ifndef RUNTIME_CASE_SIDES_H
#define RUNTIME_CASE_SIDES_H

#include "runtime/case/private.h"

DpsbpStatus sides_read(DpsbpCase *loaded);

/* After the solver's start. Collective. What it makes lasts until sides_free(). */
DpsbpStatus sides_attach(DpsbpCase *loaded, DpsbpSolver *solver);
void sides_free(DpsbpCase *loaded);

#endif
