/* Numbers that stand for any node. Arithmetic and `math` on them build a graph of just the operations that
 * Lua would do, in its order, so the graph gives the same bits. */
#ifndef RUNTIME_CASE_SYMBOLS_H
#define RUNTIME_CASE_SYMBOLS_H

#include "common/equation/graph.h"
#include "common/script.h"

/* It must outlive its script. */
typedef struct {
  Graph *graph;
  bool active;        /* a function is being traced */
  const char *reason; /* why the graph is not that function, or NULL */
} Tracer;

/* A body for script_protect(), with a Tracer, before the script is run. It also silences print. */
int tracer_install(lua_State *lua);

/* Raises an error, and keeps the first reason. */
int tracer_give_up(lua_State *lua, Tracer *tracer, const char *reason);

/* These may raise errors. The second takes a symbol or a number. */
int tracer_push(lua_State *lua, Tracer *tracer, Expr expr);
Expr tracer_take(lua_State *lua, Tracer *tracer, int index);

#endif
