/* data(), which gives a case's tables as functions. */
#ifndef RUNTIME_CASE_TABLES_H
#define RUNTIME_CASE_TABLES_H

#include "runtime/case/symbols.h"
#include "runtime/data/store.h"

/* Defines it, before the script runs `text`. With a tracer, a call on symbols gives a look-up. */
DpsbpStatus tables_install(Script *script, const char *text, DataStore *store, Tracer *tracer);

/* Makes each field NaN wherever any look-up of the graph is, and changes no other value. The interpreter
 * stops at such a call, even if math.max would drop its value. */
void tables_spread_faults(Graph *graph, List *fields);

#endif
