#include "runtime/case/tables.h"

#include "common/names.h"
#include "common/sandbox.h"

#include <lauxlib.h>
#include <math.h>
#include <string.h>
#include <time.h>

/* The upvalues of data(), which has the store, and of the functions that it gives, which have a table. */
enum { SUBJECT = 1, TRACER };

static int raise_message(lua_State *lua) { return luaL_error(lua, "%s", dpsbp_error_message()); }

/* ---- Calling a table ---- */

static int trace_call(lua_State *lua, Tracer *tracer, const Lookup *lookup) {
  Node node = {.op = OP_LOOKUP, .table = lookup};
  for (int d = 0; d < lookup->dimensions; d++) node.arguments[d] = tracer_take(lua, tracer, d + 1);
  return tracer_push(lua, tracer, graph_intern(tracer->graph, node));
}

static int call_table(lua_State *lua) {
  const StoredTable *stored = lua_touserdata(lua, lua_upvalueindex(SUBJECT));
  const Lookup *lookup = &stored->table.lookup;
  Tracer *tracer = lua_touserdata(lua, lua_upvalueindex(TRACER));
  if (lua_gettop(lua) != lookup->dimensions)
    return luaL_error(
        lua,
        "%s: the table has %d coordinate%s, but is called with %d; give one for each, or name its "
        "columns, as in data(PATH, { coordinates = { 1, 2 }, column = 3 })",
        stored->name.text, lookup->dimensions, lookup->dimensions == 1 ? "" : "s", lua_gettop(lua));
  double point[MOST_AXES] = {0};
  for (int d = 0; d < lookup->dimensions; d++) {
    if (tracer && lua_type(lua, d + 1) == LUA_TUSERDATA) return trace_call(lua, tracer, lookup);
    point[d] = luaL_checknumber(lua, d + 1);
  }
  const double value = lookup_value(lookup, point);
  lua_pushnumber(lua, value);
  if (!isnan(value)) return 1;
  data_table_explain(&stored->table, point);
  error_prefix("%.300s: ", stored->name.text);
  return raise_message(lua);
}

/* L - L is +0 or NaN, and taking +0 away keeps even the sign of a zero. */
void tables_spread_faults(Graph *graph, List *fields) {
  Expr faults[2] = {ZERO, ZERO}; /* those that are the same at every node stay so */
  for (Expr e = 0, size = graph_size(graph); e < size; e++) {
    if (graph_node(graph, e)->op != OP_LOOKUP) continue;
    const Expr fault = graph_intern(graph, (Node){.op = OP_SUBTRACT, .arguments = {e, e}});
    Expr *sum = &faults[graph_node(graph, e)->varies];
    *sum = *sum == ZERO ? fault : graph_intern(graph, (Node){.op = OP_ADD, .arguments = {*sum, fault}});
  }
  for (size_t kind = 0; kind < COUNT(faults); kind++)
    for (int32_t c = 0; faults[kind] != ZERO && c < fields->count; c++)
      fields->items[c] =
          graph_intern(graph, (Node){.op = OP_SUBTRACT, .arguments = {fields->items[c], faults[kind]}});
}

/* ---- data(PATH, CHOICE) ---- */

static void read_pick(lua_State *lua, int index, Pick *pick) {
  const bool named = lua_type(lua, index) == LUA_TSTRING;
  const lua_Integer number = named ? (lua_Integer)lua_rawlen(lua, index) : lua_tointeger(lua, index);
  if (number < 1 || number >= (named ? LABEL_SIZE : INT32_MAX))
    luaL_error(lua, "data: give a column or a variable by its name, or a column by its number from 1");
  if (named)
    memcpy(pick->name, lua_tostring(lua, index), (size_t)number + 1);
  else
    pick->number = (int32_t)number;
}

static void read_coordinates(lua_State *lua, DataChoice *choice) {
  const bool listed = lua_istable(lua, -1);
  const lua_Unsigned count = listed ? lua_rawlen(lua, -1) : 1;
  if (count < 1 || count > MOST_AXES) luaL_error(lua, "data: coordinates: list 1 to %d columns", MOST_AXES);
  choice->dimensions = (int32_t)count;
  for (int32_t d = 0; d < choice->dimensions; d++) {
    listed ? (void)lua_rawgeti(lua, -1, d + 1) : lua_pushvalue(lua, -1);
    read_pick(lua, -1, &choice->coordinates[d]);
    lua_pop(lua, 1);
  }
}

static double read_finite(lua_State *lua, const char *key) {
  if (lua_type(lua, -1) != LUA_TNUMBER || !isfinite(lua_tonumber(lua, -1)))
    luaL_error(lua, "data: %s: give a finite number", key);
  return lua_tonumber(lua, -1);
}

static void read_options(lua_State *lua, DataChoice *choice) {
  enum { COLUMN, VARIABLE, COORDINATES, MISSING, FILL };
  static const char *const keys[] = {"column", "variable", "coordinates", "missing", "fill"};
  for (lua_pushnil(lua); lua_next(lua, 2); lua_pop(lua, 1)) {
    size_t key = 0;
    const char *name = lua_type(lua, -2) == LUA_TSTRING ? lua_tostring(lua, -2) : "";
    if (names_find("option of data", name, keys, COUNT(keys), &key) != DPSBP_OK) raise_message(lua);
    if (key <= VARIABLE && pick_is_made(&choice->value))
      luaL_error(lua, "data: column and variable both pick the value; keep one");
    if (key <= VARIABLE) read_pick(lua, -1, &choice->value);
    if (key == COORDINATES) read_coordinates(lua, choice);
    if (key == MISSING) choice->missing = read_finite(lua, name), choice->has_missing = true;
    if (key == FILL) choice->fill = read_finite(lua, name), choice->has_fill = true;
  }
}

static double processor_time(void) {
  struct timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* A large table takes longer than a script may, so reading is charged by the file and not by the clock. */
static const StoredTable *read_table(lua_State *lua, DataStore *store, const char *name,
                                     const DataChoice *choice) {
  sandbox_charge(lua, MOST_INSTRUCTIONS / (2 * MOST_TABLES));
  Budget *budget = &sandbox_script(lua)->budget;
  const StoredTable *stored = NULL;
  const double before = processor_time();
  const DpsbpStatus status = data_store_read(store, name, choice, &stored);
  if (budget->start != 0) budget->start += processor_time() - before;
  if (status != DPSBP_OK) raise_message(lua);
  return stored;
}

static int open_table(lua_State *lua) {
  DataStore *store = lua_touserdata(lua, lua_upvalueindex(SUBJECT));
  const char *name = lua_type(lua, 1) == LUA_TSTRING ? lua_tostring(lua, 1) : "";
  if (!*name || strlen(name) != lua_rawlen(lua, 1) || lua_gettop(lua) > 2)
    return luaL_error(lua, "data: give a path, and perhaps a column or options, as in data(\"wave.txt\", 2)");
  DataChoice choice = {0};
  if (lua_istable(lua, 2))
    read_options(lua, &choice);
  else if (!lua_isnoneornil(lua, 2))
    read_pick(lua, 2, &choice.value);
  const StoredTable *stored = data_store_find(store, name, &choice);
  lua_pushlightuserdata(lua, (void *)(stored ? stored : read_table(lua, store, name, &choice)));
  lua_pushvalue(lua, lua_upvalueindex(TRACER));
  lua_pushcclosure(lua, call_table, TRACER);
  return 1;
}

/* ---- Installing ---- */

static int define(lua_State *lua) {
  void *const *upvalues = lua_touserdata(lua, 1);
  for (int k = 0; k < TRACER; k++) lua_pushlightuserdata(lua, upvalues[k]);
  lua_pushcclosure(lua, open_table, TRACER);
  lua_setglobal(lua, "data");
  return 0;
}

static bool name_is_followed_by(const char *text, const char *marks) {
  for (const char *at = text; (at = strstr(at, "data")); at++) {
    const char before = (char)(at == text ? ' ' : at[-1]), after = at[4 + strspn(at + 4, " \t")];
    if (strchr(" \t\n;,(){[=", before) && after && strchr(marks, after)) return true;
  }
  return false;
}

/* A case that assigns to the name and never calls it may count on finding nil, as `data = data or {}` does.
 */
DpsbpStatus tables_install(Script *script, const char *text, DataStore *store, Tracer *tracer) {
  if (name_is_followed_by(text, "=") && !name_is_followed_by(text, "(\"'")) return DPSBP_OK;
  return script_protect(script, define, (void *[]){store, tracer}, NULL);
}
