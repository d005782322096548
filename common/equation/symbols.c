#include "common/equation/symbols.h"

#include "common/equation/algebra.h"
#include "common/names.h"
#include "common/repeatable.h"

#include <lauxlib.h>
#include <string.h>

static const char SYMBOL[] = "symbolic value";

static Symbols *symbols_of(lua_State *lua) { return lua_touserdata(lua, lua_upvalueindex(1)); }

static int push(lua_State *lua, const Symbols *symbols, Expr expr) {
  if (graph_status(symbols->graph) != DPSBP_OK) return luaL_error(lua, "%s", dpsbp_error_message());
  *(Expr *)lua_newuserdatauv(lua, sizeof expr, 0) = expr;
  luaL_setmetatable(lua, SYMBOL);
  return 1;
}

static Expr take(lua_State *lua, int index) {
  if (lua_type(lua, index) == LUA_TNUMBER)
    return graph_constant(symbols_of(lua)->graph, lua_tonumber(lua, index));
  const Expr *expr = luaL_testudata(lua, index, SYMBOL);
  if (expr) return *expr;
  return luaL_error(lua, "found %s in a formula; use a number, or an expression in the fields and parameters",
                    luaL_typename(lua, index));
}

static const struct {
  const char *name;
  Expr (*make)(Graph *, Expr, Expr);
} BINARY[] = {{"__add", expr_add},    {"__sub", expr_subtract}, {"__mul", expr_multiply},
              {"__div", expr_divide}, {"__pow", expr_power},    {"max", expr_max},
              {"min", expr_min}};

static const struct {
  const char *name;
  Op op;
} UNARY[] = {{"__unm", OP_NEGATE}, {"sqrt", OP_SQRT}, {"abs", OP_ABS}, {"exp", OP_EXP},
             {"log", OP_LOG},      {"sin", OP_SIN},   {"cos", OP_COS}};

static int binary(lua_State *lua) {
  const Symbols *symbols = symbols_of(lua);
  Expr result = take(lua, 1);
  for (int k = 2; k == 2 || k <= lua_gettop(lua); k++)
    result = BINARY[lua_tointeger(lua, lua_upvalueindex(2))].make(symbols->graph, result, take(lua, k));
  return push(lua, symbols, result);
}

static int unary(lua_State *lua) {
  const Symbols *symbols = symbols_of(lua);
  const Op op = UNARY[lua_tointeger(lua, lua_upvalueindex(2))].op;
  const Expr a = take(lua, 1);
  return push(lua, symbols,
              op == OP_NEGATE ? expr_negate(symbols->graph, a) : expr_function(symbols->graph, op, a));
}

static int refuse_comparison(lua_State *lua) {
  return luaL_error(lua, "a symbolic value cannot be compared; use max, min, abs or where");
}

static Expr take_pointwise(lua_State *lua, int index) {
  const Expr expr = take(lua, index);
  if (graph_node(symbols_of(lua)->graph, expr)->has_terms)
    luaL_error(lua, "D and U cannot be nested; write a second derivative as Dminus(Dplus(a, d), d)");
  return expr;
}

/* The operand of Dplus or Dminus. */
static Expr take_flux(lua_State *lua, int index) {
  Graph *graph = symbols_of(lua)->graph;
  const Expr expr = take(lua, index);
  if (graph_node(graph, expr)->has_fluxes)
    luaL_error(lua, "Dplus and Dminus go two deep at most; write the equation as a system of lower order");
  if (graph_node(graph, expr)->nonlinear)
    luaL_error(lua, "a flux must be linear in its Dplus and Dminus; multiply them by pointwise values only");
  const List terms = graph_terms(graph, &(List){1, {expr}});
  for (int32_t k = 0; k < terms.count; k++)
    if (!op_bias(graph_node(graph, terms.items[k])->op)) take_pointwise(lua, index);
  return expr;
}

static int32_t take_direction(lua_State *lua, int index) {
  static const char *const choices[] = {"1, or leave it out", "1 for x or 2 for y",
                                        "1 for x, 2 for y or 3 for z"};
  const int32_t dimensions = symbols_of(lua)->dimensions;
  const lua_Integer direction =
      lua_isnoneornil(lua, index) && dimensions == 1 ? 1 : lua_tointeger(lua, index);
  if (direction < 1 || direction > dimensions)
    luaL_error(lua, "the last argument of D and U is the direction; give %s",
               choices[dimensions - (dimensions > 0)]);
  return (int32_t)direction - 1;
}

static int derivative(lua_State *lua) {
  const Symbols *symbols = symbols_of(lua);
  const Op op = (Op)lua_tointeger(lua, lua_upvalueindex(2));
  const Expr operand = (op_bias(op) ? take_flux : take_pointwise)(lua, 1);
  return push(lua, symbols, expr_derivative(symbols->graph, op, take_direction(lua, 2), operand));
}

static int where(lua_State *lua) {
  const Symbols *symbols = symbols_of(lua);
  const Expr sign = take(lua, 1), above = take(lua, 2), otherwise = take(lua, 3);
  const Node *node = graph_node(symbols->graph, sign);
  if (node->op == OP_CONSTANT) return push(lua, symbols, node->value > 0 ? above : otherwise);
  return push(lua, symbols, expr_pick(symbols->graph, sign, ZERO, above, otherwise));
}

static int upwind(lua_State *lua) {
  const Symbols *symbols = symbols_of(lua);
  const Expr speed = take_pointwise(lua, 1), operand = take_pointwise(lua, 2);
  return push(lua, symbols, expr_upwind(symbols->graph, take_direction(lua, 3), operand, speed, speed));
}

static int initial_max(lua_State *lua) {
  const Symbols *symbols = symbols_of(lua);
  if (!symbols->frozen) return luaL_error(lua, "initial_max belongs in a form or a rule; move it there");
  if (graph_node(symbols->graph, take(lua, 1))->has_fluxes)
    return luaL_error(lua, "initial_max takes no second derivative; use a first one");
  const int32_t slot = list_include(symbols->graph, symbols->frozen, take(lua, 1));
  return push(lua, symbols, graph_parameter(symbols->graph, symbols->first_frozen + slot));
}

/* The table on top gets the metamethods, and the rest are globals. */
static void define(lua_State *lua, Symbols *symbols, const char *name, lua_CFunction function,
                   size_t variant) {
  lua_pushlightuserdata(lua, symbols);
  lua_pushinteger(lua, (lua_Integer)variant);
  lua_pushcclosure(lua, function, 2);
  if (name[0] == '_')
    lua_setfield(lua, -2, name);
  else
    lua_setglobal(lua, name);
}

/* An undefined global is nil, as always, unless it is a coordinate. One that looks like a coordinate may
 * explain an error to come. */
static int find_coordinate(lua_State *lua) {
  Symbols *symbols = symbols_of(lua);
  const char *name = lua_type(lua, 2) == LUA_TSTRING ? lua_tostring(lua, 2) : "";
  if (strlen(name) != 1 || !strchr("xyzt", *name)) return 0;
  const int32_t d = *name - 'x';
  if (d < 0 || d >= symbols->dimensions) return symbols->missing = *name, 0;
  symbols->uses_coordinates = true;
  return push(lua, symbols, graph_input(symbols->graph, ROLE_FIXED, symbols->first_coordinate + d));
}

/* Its upvalues are the symbols, the names, what they name, and whether the coordinates are among them. */
static int refuse_key(lua_State *lua) {
  if (lua_toboolean(lua, lua_upvalueindex(4)) && find_coordinate(lua)) return 1;
  const char *names[MOST_PARAMETERS];
  size_t count = 0;
  /* The names stay alive in the upvalue. */
  for (; count < COUNT(names) && lua_rawgeti(lua, lua_upvalueindex(2), (lua_Integer)count + 1) == LUA_TSTRING;
       count++) {
    names[count] = lua_tostring(lua, -1);
    lua_pop(lua, 1);
  }
  names_explain_unknown(lua_tostring(lua, lua_upvalueindex(3)), repeatable_string(lua, 2, NULL), names,
                        count);
  return luaL_error(lua, "%s", dpsbp_error_message());
}

static void push_leaves(lua_State *lua, Symbols *symbols, const Leaves *leaves) {
  lua_newtable(lua);
  for (int32_t k = 0; k < leaves->count; k++) {
    const Node *leaf = &leaves->nodes[k];
    if (leaf->op == OP_CONSTANT)
      lua_pushnumber(lua, leaf->value);
    else
      push(lua, symbols, graph_intern(symbols->graph, *leaf));
    lua_setfield(lua, -2, leaves->names[k]);
  }
  lua_newtable(lua);
  lua_pushlightuserdata(lua, symbols);
  lua_newtable(lua);
  for (int32_t k = 0; k < leaves->count; k++) {
    lua_pushstring(lua, leaves->names[k]);
    lua_rawseti(lua, -2, k + 1);
  }
  lua_pushstring(lua, leaves->what);
  lua_pushboolean(lua, leaves->has_coordinates);
  lua_pushcclosure(lua, refuse_key, 4);
  lua_setfield(lua, -2, "__index");
  lua_setmetatable(lua, -2);
}

static int install(lua_State *lua) {
  Symbols *symbols = lua_touserdata(lua, 1);
  luaL_newmetatable(lua, SYMBOL);
  lua_pushstring(lua, SYMBOL);
  lua_setfield(lua, -2, "__metatable");
  for (size_t k = 0; k < COUNT(BINARY); k++) define(lua, symbols, BINARY[k].name, binary, k);
  for (size_t k = 0; k < COUNT(UNARY); k++) define(lua, symbols, UNARY[k].name, unary, k);
  define(lua, symbols, "__lt", refuse_comparison, 0);
  define(lua, symbols, "__le", refuse_comparison, 0);
  define(lua, symbols, "where", where, 0);
  define(lua, symbols, "D", derivative, OP_DERIVATIVE);
  define(lua, symbols, "Dplus", derivative, OP_PLUS);
  define(lua, symbols, "Dminus", derivative, OP_MINUS);
  define(lua, symbols, "U", upwind, 0);
  define(lua, symbols, "initial_max", initial_max, 0);
  lua_pushglobaltable(lua);
  lua_newtable(lua);
  define(lua, symbols, "__index", find_coordinate, 0);
  lua_setmetatable(lua, -2);
  Leaves mesh = {.what = "property of the mesh"};
  leaves_add(&mesh, "order", (Node){OP_PARAMETER, .index = PARAMETER_ORDER});
  leaves_add(&mesh, "largest_gap", (Node){OP_PARAMETER, .index = PARAMETER_LARGEST_GAP});
  push_leaves(lua, symbols, &mesh);
  lua_setglobal(lua, "mesh");
  return 0;
}

DpsbpStatus symbols_install(Script *script, Symbols *symbols) {
  return script_protect(script, install, symbols, NULL);
}

typedef struct {
  Symbols *symbols;
  Argument argument;
} Push;

static int make_argument(lua_State *lua) {
  const Push *push = lua_touserdata(lua, 1);
  if (push->argument.leaves)
    push_leaves(lua, push->symbols, push->argument.leaves);
  else if (push->argument.integer)
    lua_pushinteger(lua, push->argument.integer);
  else
    lua_pushstring(lua, push->argument.word);
  return 1;
}

DpsbpStatus symbols_call(Symbols *symbols, Value function, const Argument *arguments, size_t count,
                         Value *result) {
  TRY(value_function(function));
  for (size_t k = 0; k < count; k++) {
    Value pushed;
    TRY(script_protect(function.script, make_argument, &(Push){symbols, arguments[k]}, &pushed));
  }
  symbols->missing = '\0';
  const DpsbpStatus status = script_call_pushed(function, (int)count, result);
  if (status == DPSBP_OK || !symbols->missing) return status;
  if (symbols->missing == 't')
    return FAIL(
        status,
        "%s. There is no t here: an equation's formulas cannot use the time, so put such a term in the "
        "case's source",
        dpsbp_error_message());
  return FAIL(status, "%s. There is no %c here: the equation has %d dimension%s", dpsbp_error_message(),
              symbols->missing, symbols->dimensions, symbols->dimensions == 1 ? "" : "s");
}

DpsbpStatus symbols_read(const Symbols *symbols, Value value, Expr *expr) {
  lua_State *lua = script_state(value.script);
  /* Scripts can make no other userdata. */
  if (value_type(value) == LUA_TUSERDATA)
    *expr = *(const Expr *)lua_touserdata(lua, value.index);
  else if (value_type(value) == LUA_TNUMBER)
    *expr = graph_constant(symbols->graph, lua_tonumber(lua, value.index));
  else
    return VALUE_FAIL(value, "found %s; give a number, or an expression in the fields and parameters",
                      lua_typename(lua, value_type(value)));
  return DPSBP_OK;
}
