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

/* `key` is "initial", "exact" or "source". Destroy the trace's graph afterwards. */
void trace_function(const DpsbpCase *loaded, const char *key, bool timed, const DpsbpInfo *info,
                    Trace *trace);

#endif
