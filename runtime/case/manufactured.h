/* The method of manufactured solutions. */
#ifndef RUNTIME_CASE_MANUFACTURED_H
#define RUNTIME_CASE_MANUFACTURED_H

#include "runtime/case/trace.h"

/* Replaces the trace's fields q by dq/dt - rate(q), where the solver's scheme has exact derivatives for D,
 * and no upwinding. */
DpsbpStatus manufacture_source(DpsbpSolver *solver, const List *fixed, Trace *trace);

#endif
