/* Symbolic values in Lua: arithmetic on them builds the graph. */
#ifndef COMMON_EQUATION_SYMBOLS_H
#define COMMON_EQUATION_SYMBOLS_H

#include "common/equation/graph.h"
#include "common/script.h"

/* Parameters are numbered: these two of the mesh, an equation's own, and then a scheme's frozen values. */
enum { PARAMETER_ORDER, PARAMETER_LARGEST_GAP, PARAMETER_OWN, MOST_PARAMETERS = 64 };

/* What the functions of a spec see. It must outlive their script. */
typedef struct {
  Graph *graph;
  int32_t dimensions, first_frozen;
  List *frozen;    /* where initial_max() puts its arguments, or NULL where it is not allowed */
  char coordinate; /* the last of x, y, z and t that a function looked for */
} Symbols;

/* Defines D, U, sqrt and the other globals of equation specs. */
DpsbpStatus symbols_install(Script *script, Symbols *symbols);

/* A table of the leaf `first` and those with the next indices, by name. Reading any other key is an error. */
typedef struct {
  const char *what; /* "field" or "parameter" */
  const char *const *names;
  int32_t count;
  Node first;
} Leaves;

/* Calls a function with a table for each of `leaves`, and then `word`, unless that is NULL. */
DpsbpStatus symbols_call(Symbols *symbols, Value function, const Leaves *leaves, int32_t count,
                         const char *word, Value *result);

/* A symbolic value or a number. */
DpsbpStatus symbols_read(const Symbols *symbols, Value value, Expr *expr);

#endif
