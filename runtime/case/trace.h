/* A case's function as expressions in the coordinates and the time, if it is plain arithmetic. It is run on
 * symbols, in a second Lua state, so that a failed attempt leaves no mark on the case. */
#ifndef RUNTIME_CASE_TRACE_H
#define RUNTIME_CASE_TRACE_H

#include "common/equation/graph.h"
#include "runtime/case/private.h"

typedef struct {
  Graph *graph; /* its inputs are the coordinates, and parameter 0 is the time */
  List fields;
  const char *reason; /* why there is no trace, or NULL */
  bool smooth;        /* it has been traced, and nothing in it can jump */
} Trace;

typedef struct {
  const DpsbpCase *loaded;
  const DpsbpSolver *solver;
  Value value;
  bool timed;   /* its last argument is the time */
  bool scalar;  /* it returns a number, and not the fields */
  bool on_side; /* it is wanted on the nodes of a boundary alone, */
  int32_t side;
  bool along; /* and does not take the coordinate across that */
} CaseFunction;

static inline int32_t function_results(const CaseFunction *f) {
  return f->scalar ? 1 : dpsbp_solver_info(f->solver)->fields;
}

static inline bool function_takes(const CaseFunction *f, int32_t direction) {
  return direction < solver_mesh(f->solver)->dimensions && !(f->along && direction == f->side / 2);
}

/* Destroy the trace's graph afterwards. */
void trace_function(const CaseFunction *function, Trace *trace);

#endif
