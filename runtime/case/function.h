/* A case's function on a solver's nodes: compiled if it can be traced, and otherwise interpreted.
 *
 * A function that may jump is taken just inside each element, so that each copy of an interface node gets its
 * own element's side. */
#ifndef RUNTIME_CASE_FUNCTION_H
#define RUNTIME_CASE_FUNCTION_H

#include "runtime/case/trace.h"
#include "runtime/formula/bytecode.h"

/* Of the `node`-th of the nodes that it is wanted on. */
void function_position(const CaseFunction *function, size_t node, bool inner,
                       double position[MOST_DIMENSIONS]);

/* Traces it, and keeps the trace only if that agrees with the interpreter at some nodes, at each of the
 * times. Collective. */
void function_trace(const CaseFunction *function, const double *times, size_t count, Trace *trace);

void function_note_interpretation(const CaseFunction *function, const Trace *trace);

/* Its inputs are the coordinates, and parameter 0 is the time. */
DpsbpStatus function_compile(const CaseFunction *function, const Trace *trace, MathKind math,
                             Bytecode **code);

/* Each puts result k of node i at [k * nodes + i]. The first is not collective. The second uses the trace,
 * unless that has a reason, and the third makes its own. */
DpsbpStatus function_interpret(const CaseFunction *function, bool inner, double time, double *values);
DpsbpStatus function_evaluate(const CaseFunction *function, const Trace *trace, double time, double *values);
DpsbpStatus function_evaluate_once(const CaseFunction *function, double time, double *values);

#endif
