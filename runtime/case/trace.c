#include "runtime/case/trace.h"

#include "runtime/case/symbols.h"
#include "runtime/case/tables.h"

#include <lauxlib.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  Tracer tracer;
  const DpsbpCase *loaded;
  const DpsbpInfo *info;
  const CaseFunction *function;
  lua_Hook budget_hook;
  int scanned[2]; /* the lines of the function that was last found free of == */
  Trace *trace;
} Attempt;

static const char ATTEMPT[] = "attempt", ROOT[] = "root";

static Attempt *attempt_of(lua_State *lua) {
  lua_getfield(lua, LUA_REGISTRYINDEX, ATTEMPT);
  Attempt *attempt = lua_touserdata(lua, -1);
  lua_pop(lua, 1);
  return attempt;
}

/* ---- What no metamethod sees: == between a symbol and a number, and a symbol as a key ---- */

static bool tests_equality(const char *text, int first_line, int last_line) {
  for (int line = 1; *text && line <= last_line; line += *text++ == '\n') {
    if (strncmp(text, "--", 2) == 0 && text[2] != '[') text += strcspn(text, "\n") - 1;
    if (line >= first_line && (*text == '=' || *text == '~') && text[1] == '=') return true;
  }
  return false;
}

static void watch_calls(lua_State *lua, lua_Debug *event) {
  Attempt *attempt = attempt_of(lua);
  attempt->budget_hook(lua, event);
  if (event->event == LUA_HOOKCOUNT || !lua_getinfo(lua, "S", event) || event->linedefined < 0) return;
  const bool in_file = *event->source == '@';
  if (in_file && event->linedefined == attempt->scanned[0] && event->lastlinedefined == attempt->scanned[1])
    return;
  if (in_file ? tests_equality(case_text(attempt->loaded), event->linedefined, event->lastlinedefined)
              : tests_equality(case_overrides(attempt->loaded), 1, INT32_MAX))
    tracer_give_up(lua, &attempt->tracer, "it branches with == or ~=");
  if (in_file) attempt->scanned[0] = event->linedefined, attempt->scanned[1] = event->lastlinedefined;
}

static int refuse_symbolic_key(lua_State *lua) {
  if (lua_type(lua, 2) != LUA_TUSERDATA) return 0;
  return tracer_give_up(lua, &attempt_of(lua)->tracer, "it looks a number up in a table");
}

/* ---- A fingerprint of all that the function can reach, to tell whether a call changes any of it ---- */

enum { GUARD = 2, FUNCTION, SEEN, DEEPEST = 64 };

static uint64_t mix(uint64_t a, uint64_t b) {
  a = (a ^ a >> 31) * 0x9e3779b97f4a7c15U + b;
  return (a ^ a >> 29) * 0xbf58476d1ce4e5b9U;
}

static uint64_t identity_of(lua_State *lua, int index) {
  uint64_t bits = (uintptr_t)lua_topointer(lua, index);
  const double number = lua_tonumber(lua, index);
  if (lua_type(lua, index) == LUA_TNUMBER) memcpy(&bits, &number, sizeof bits);
  if (lua_type(lua, index) == LUA_TUSERDATA) bits = (uint64_t) * (const Expr *)lua_touserdata(lua, index);
  return mix(bits + (uint64_t)lua_toboolean(lua, index), (uint64_t)lua_type(lua, index));
}

/* Of the value on top, which it pops. It also puts the guard against symbolic keys on every table. */
static uint64_t fingerprint(lua_State *lua, int depth) {
  const int top = lua_gettop(lua);
  const uint64_t self = identity_of(lua, top);
  uint64_t sum = 0;
  luaL_checkstack(lua, 4, NULL);
  if (depth > DEEPEST) tracer_give_up(lua, &attempt_of(lua)->tracer, "its tables are nested too deeply");
  if ((lua_istable(lua, top) || lua_isfunction(lua, top)) &&
      lua_rawgetp(lua, SEEN, lua_topointer(lua, top)) == LUA_TNIL) {
    lua_pushboolean(lua, true);
    lua_rawsetp(lua, SEEN, lua_topointer(lua, top));
    for (int k = 1; lua_isfunction(lua, top) && !lua_iscfunction(lua, top) && lua_getupvalue(lua, top, k);
         k++) {
      sum += mix(mix(self, (uint64_t)k), identity_of(lua, -1));
      sum += fingerprint(lua, depth + 1);
    }
    if (lua_istable(lua, top)) lua_pushvalue(lua, GUARD), lua_setmetatable(lua, top), lua_pushnil(lua);
    while (lua_istable(lua, top) && lua_next(lua, top)) {
      sum += mix(mix(self, identity_of(lua, -2)), identity_of(lua, -1));
      sum += fingerprint(lua, depth + 1);
    }
  }
  lua_settop(lua, top - 1);
  return sum;
}

static uint64_t fingerprint_of_function(lua_State *lua) {
  lua_settop(lua, FUNCTION);
  lua_newtable(lua);
  lua_pushvalue(lua, FUNCTION);
  return fingerprint(lua, 0);
}

/* ---- Tracing ---- */

static List call_on_symbols(lua_State *lua, Attempt *attempt) {
  Tracer *tracer = &attempt->tracer;
  const CaseFunction *function = attempt->function;
  lua_pushvalue(lua, FUNCTION);
  const int top = lua_gettop(lua);
  for (int32_t d = 0; d < MOST_DIMENSIONS; d++)
    if (function_takes(function, d)) tracer_push(lua, tracer, graph_input(tracer->graph, ROLE_COORDINATE, d));
  if (function->timed) tracer_push(lua, tracer, graph_parameter(tracer->graph, 0));
  lua_call(lua, lua_gettop(lua) - top, 1);
  if (function->scalar) return (List){1, {tracer_take(lua, tracer, -1)}};
  List fields = {0};
  for (int32_t c = 0; c < attempt->info->fields; c++) {
    lua_getfield(lua, -1, attempt->info->field_names[c]);
    list_add(tracer->graph, &fields, tracer_take(lua, tracer, -1));
    lua_pop(lua, 1);
  }
  return fields;
}

/* From the table on top, by a path such as boundary.x[1].surface. */
static void follow_path(lua_State *lua, const char *path) {
  while (*path) {
    const bool numbered = *path == '[';
    path += numbered || *path == '.';
    const size_t length = strcspn(path, ".[]");
    if (numbered)
      lua_pushinteger(lua, strtol(path, NULL, 10));
    else
      lua_pushlstring(lua, path, length);
    lua_gettable(lua, -2);
    path += length + (path[length] == ']');
  }
}

/* A function may leave values behind, as in a global that serves as a temporary. It is still a function of
 * its arguments if a second call finds the same, and leaves the same. */
static int trace_twice(lua_State *lua) {
  Attempt *attempt = lua_touserdata(lua, 1);
  lua_pushvalue(lua, 1);
  lua_setfield(lua, LUA_REGISTRYINDEX, ATTEMPT);
  lua_newtable(lua);
  lua_pushcfunction(lua, refuse_symbolic_key);
  lua_setfield(lua, GUARD, "__index");
  lua_getfield(lua, LUA_REGISTRYINDEX, ROOT);
  follow_path(lua, attempt->function->value.path);
  lua_replace(lua, FUNCTION);
  fingerprint_of_function(lua);
  attempt->budget_hook = lua_gethook(lua), attempt->tracer.active = true;
  lua_sethook(lua, watch_calls, lua_gethookmask(lua), lua_gethookcount(lua));
  const List first = call_on_symbols(lua, attempt);
  const uint64_t left = fingerprint_of_function(lua);
  attempt->trace->fields = call_on_symbols(lua, attempt);
  if (fingerprint_of_function(lua) != left || memcmp(&first, &attempt->trace->fields, sizeof first) != 0)
    tracer_give_up(lua, &attempt->tracer, "it remembers something from call to call");
  return 0;
}

static int keep_root(lua_State *lua) {
  lua_setfield(lua, LUA_REGISTRYINDEX, ROOT);
  return 0;
}

static DpsbpStatus run_twin(Script *twin, Attempt *attempt) {
  const DpsbpCase *loaded = attempt->loaded;
  Value root, unused;
  TRY(script_protect(twin, tracer_install, &attempt->tracer, NULL));
  TRY(tables_install(twin, case_text(loaded), loaded->tables, &attempt->tracer));
  TRY(script_run_text(twin, script_name(loaded->script), case_text(loaded), &root));
  for (size_t at = 0; at < loaded->assignments.length; at += strlen(loaded->assignments.data + at) + 1)
    TRY(script_override(root, loaded->assignments.data + at));
  TRY(case_publish_parameters(loaded, twin, attempt->info));
  lua_State *lua = script_state(twin);
  if (!lua_checkstack(lua, 2)) return OUT_OF_MEMORY();
  lua_pushcfunction(lua, keep_root);
  const Value keeper = script_value(twin, -1, "");
  lua_pushvalue(lua, root.index);
  TRY(script_call_pushed(keeper, 1, &unused));
  return script_protect(twin, trace_twice, attempt, NULL);
}

static bool is_smooth(const Graph *graph) {
  for (Expr e = 0; e < graph_size(graph); e++) {
    const Node *node = graph_node(graph, e);
    if (node->op == OP_LOOKUP) continue;
    if (node->varies && (node->op == OP_ABS || node->op == OP_FLOOR || node->op >= OP_ATAN2)) return false;
  }
  return true;
}

void trace_function(const CaseFunction *function, Trace *trace) {
  Attempt attempt = {.loaded = function->loaded,
                     .info = dpsbp_solver_info(function->solver),
                     .function = function,
                     .trace = trace};
  Script *twin = NULL;
  *trace = (Trace){0};
  DpsbpStatus status = graph_create(&trace->graph);
  attempt.tracer.graph = trace->graph;
  if (status == DPSBP_OK) status = script_open(&twin);
  if (status == DPSBP_OK) status = run_twin(twin, &attempt);
  script_close(twin);
  trace->reason = attempt.tracer.reason;
  if (status != DPSBP_OK && !trace->reason) trace->reason = "it does more than arithmetic with a number";
  if (!trace->reason) tables_spread_faults(trace->graph, &trace->fields);
  trace->smooth = !trace->reason && is_smooth(trace->graph);
}
