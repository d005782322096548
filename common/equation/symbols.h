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
  List *frozen;             /* where initial_max() puts its arguments, or NULL where it is not allowed */
  int32_t first_coordinate; /* among the fixed fields */
  bool uses_coordinates;
  char missing; /* the last of x, y, z and t that a function looked for in vain */
} Symbols;

/* Defines D, U, sqrt and the other globals of equation specs. */
DpsbpStatus symbols_install(Script *script, Symbols *symbols);

/* A table of inputs, parameters or constants, by name. Reading any other key is an error. */
typedef struct {
  const char *what; /* "field", "parameter", ... */
  bool has_coordinates;
  int32_t count;
  const char *names[MOST_PARAMETERS];
  Node nodes[MOST_PARAMETERS];
} Leaves;

static inline void leaves_add(Leaves *leaves, const char *name, Node node) {
  leaves->names[leaves->count] = name, leaves->nodes[leaves->count++] = node;
}

/* The first of these that is not zero, or else nil. */
typedef struct {
  const Leaves *leaves;
  const char *word;
  int32_t integer;
} Argument;

DpsbpStatus symbols_call(Symbols *symbols, Value function, const Argument *arguments, size_t count,
                         Value *result);

/* A symbolic value or a number. */
DpsbpStatus symbols_read(const Symbols *symbols, Value value, Expr *expr);

#endif
