/* A case's function on a solver's nodes: compiled if it can be traced, and otherwise interpreted.
 *
 * A function that may jump is taken just inside each element, so that each copy of an interface node gets its
 * own element's side. */
#ifndef RUNTIME_CASE_FUNCTION_H
#define RUNTIME_CASE_FUNCTION_H

#include "runtime/case/trace.h"

typedef struct {
  const DpsbpCase *loaded;
  const DpsbpSolver *solver;
  Value value;
  bool timed; /* its last argument is the time */
} CaseFunction;

/* Traces it, and keeps the trace only if that agrees with the interpreter at some nodes, at each of the
 * times. Collective. */
void function_trace(const CaseFunction *function, const double *times, size_t count, Trace *trace);

/* Each fills a state. The first is not collective. The second uses the trace, unless that has a reason. */
DpsbpStatus function_interpret(const CaseFunction *function, double time, double *state);
DpsbpStatus function_evaluate(const CaseFunction *function, const Trace *trace, double time, double *state);

#endif
