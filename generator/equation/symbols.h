/* Symbolic values in Lua: arithmetic on them builds the graph. */
#ifndef GENERATOR_EQUATION_SYMBOLS_H
#define GENERATOR_EQUATION_SYMBOLS_H

#include "common/script.h"
#include "generator/equation/graph.h"

/* Parameters are numbered: an equation's own from 0, and then these, which emitters renumber to follow them.
 */
enum { MOST_PARAMETERS = 64, PARAMETER_ORDER = MOST_PARAMETERS, PARAMETER_LARGEST_GAP, PARAMETER_FROZEN };

/* What the functions of a spec see. It must outlive their script. */
typedef struct {
  Graph *graph;
  int32_t dimensions;
  List *frozen; /* where initial_max() puts its arguments, or NULL where it is not allowed */
} Symbols;

/* Defines D, U, sqrt and the other globals of equation specs. */
DpsbpStatus symbols_install(Script *script, Symbols *symbols);

/* A table of the leaves `first`, `first` + 1, ... by name. Reading any other key is an error. */
typedef struct {
  const char *what; /* "field" or "parameter" */
  const char *const *names;
  int32_t count, first;
  Op op;
} Leaves;

/* Calls a function with a table for each of `leaves`, and then `word`, unless that is NULL. */
DpsbpStatus symbols_call(Symbols *symbols, Value function, const Leaves *leaves, int32_t count,
                         const char *word, Value *result);

/* A symbolic value or a number. */
DpsbpStatus symbols_read(const Symbols *symbols, Value value, Expr *expr);

#endif
