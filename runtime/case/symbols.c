#include "runtime/case/symbols.h"

#include <lauxlib.h>
#include <math.h>

static const char SYMBOL[] = "traced number";

/* The upvalues of every function here. */
enum { TRACER = 1, VARIANT, ORIGINAL };

static Tracer *tracer_of(lua_State *lua) { return lua_touserdata(lua, lua_upvalueindex(TRACER)); }

int tracer_give_up(lua_State *lua, Tracer *tracer, const char *reason) {
  if (!tracer->reason) tracer->reason = reason;
  return luaL_error(lua, "%s", reason);
}

int tracer_push(lua_State *lua, Tracer *tracer, Expr expr) {
  if (graph_status(tracer->graph) != DPSBP_OK)
    return tracer_give_up(lua, tracer, "it has too many operations");
  *(Expr *)lua_newuserdatauv(lua, sizeof expr, 0) = expr;
  luaL_setmetatable(lua, SYMBOL);
  return 1;
}

Expr tracer_take(lua_State *lua, Tracer *tracer, int index) {
  if (lua_type(lua, index) == LUA_TNUMBER) return graph_constant(tracer->graph, lua_tonumber(lua, index));
  const Expr *expr = luaL_testudata(lua, index, SYMBOL);
  return expr ? *expr : tracer_give_up(lua, tracer, "it computes with what is no number");
}

static Expr make(Graph *g, Op op, Expr a, Expr b) {
  return graph_intern(g, (Node){.op = op, .arguments = {a, b}});
}

static Expr pick(Graph *g, Expr a, Expr b, Expr x, Expr y) {
  return graph_intern(g, (Node){.op = OP_PICK, .arguments = {a, b, x, y}});
}

/* The operations that are more than one node. */
enum { FLOOR_DIVIDE = OP_UPWIND + 1, MODULO, CEIL, MIN, DEG, RAD };

static Expr build(Graph *g, int variant, Expr a, Expr b) {
  switch (variant) {
  case OP_POWER: return b == graph_constant(g, 2) ? make(g, OP_MULTIPLY, a, a) : make(g, OP_POWER, a, b);
  case OP_MAX: return make(g, OP_MAX, b, a);
  case MIN: return pick(g, a, b, b, a);
  case FLOOR_DIVIDE: return make(g, OP_FLOOR, make(g, OP_DIVIDE, a, b), ZERO);
  case CEIL: return make(g, OP_SUBTRACT, ZERO, make(g, OP_FLOOR, make(g, OP_NEGATE, a, ZERO), ZERO));
  case DEG: return make(g, OP_MULTIPLY, a, graph_constant(g, 180 / M_PI));
  case RAD: return make(g, OP_MULTIPLY, a, graph_constant(g, M_PI / 180));
  case MODULO: {
    const Expr rest = make(g, OP_REMAINDER, a, b), shifted = make(g, OP_ADD, rest, b);
    return pick(g, ZERO, make(g, OP_MULTIPLY, rest, b), shifted, rest);
  }
  default: return make(g, (Op)variant, a, b);
  }
}

static bool is_unary(int variant) {
  return variant > OP_UPWIND ? variant == CEIL || variant == DEG || variant == RAD
                             : op_arity((Op)variant) == 1;
}

static bool has_symbols(lua_State *lua) {
  for (int k = 1; k <= lua_gettop(lua); k++)
    if (lua_type(lua, k) == LUA_TUSERDATA) return true;
  return false;
}

static int call_original(lua_State *lua) {
  lua_pushvalue(lua, lua_upvalueindex(ORIGINAL));
  lua_insert(lua, 1);
  lua_call(lua, lua_gettop(lua) - 1, LUA_MULTRET);
  return lua_gettop(lua);
}

static int operate(lua_State *lua) {
  if (!has_symbols(lua)) return call_original(lua);
  Tracer *tracer = tracer_of(lua);
  const int variant = (int)lua_tointeger(lua, lua_upvalueindex(VARIANT));
  if (variant == OP_LOG && !lua_isnoneornil(lua, 2))
    return tracer_give_up(lua, tracer, "it gives math.log a base");
  if (variant == OP_ATAN2 && lua_gettop(lua) == 1) lua_pushinteger(lua, 1);
  Expr result = tracer_take(lua, tracer, 1);
  if (is_unary(variant)) result = build(tracer->graph, variant, result, ZERO);
  const int last = variant == OP_MAX || variant == MIN ? lua_gettop(lua) : is_unary(variant) ? 1 : 2;
  for (int k = 2; k <= last; k++) result = build(tracer->graph, variant, result, tracer_take(lua, tracer, k));
  return tracer_push(lua, tracer, result);
}

static int refuse_comparison(lua_State *lua) {
  return tracer_give_up(lua, tracer_of(lua), "it branches on a coordinate or the time");
}

/* For functions that would take a symbol for what it is not. */
static int refuse_symbols(lua_State *lua) {
  return has_symbols(lua) ? tracer_give_up(lua, tracer_of(lua), "it does more than arithmetic with a number")
                          : call_original(lua);
}

static int refuse_chance(lua_State *lua) {
  return tracer_of(lua)->active ? tracer_give_up(lua, tracer_of(lua), "it draws random numbers")
                                : call_original(lua);
}

static int refuse_catching(lua_State *lua) {
  return tracer_of(lua)->active ? tracer_give_up(lua, tracer_of(lua), "it calls pcall") : call_original(lua);
}

static int refuse_printing(lua_State *lua) {
  return tracer_of(lua)->active ? tracer_give_up(lua, tracer_of(lua), "it prints") : 0;
}

static const struct {
  const char *table, *name; /* no table: a metamethod */
  lua_CFunction function;
  int variant;
} replacements[] = {
    {NULL, "__add", operate, OP_ADD},
    {NULL, "__sub", operate, OP_SUBTRACT},
    {NULL, "__mul", operate, OP_MULTIPLY},
    {NULL, "__div", operate, OP_DIVIDE},
    {NULL, "__pow", operate, OP_POWER},
    {NULL, "__unm", operate, OP_NEGATE},
    {NULL, "__idiv", operate, FLOOR_DIVIDE},
    {NULL, "__mod", operate, MODULO},
    {NULL, "__lt", refuse_comparison, 0},
    {NULL, "__le", refuse_comparison, 0},
    {"math", "abs", operate, OP_ABS},
    {"math", "sqrt", operate, OP_SQRT},
    {"math", "exp", operate, OP_EXP},
    {"math", "log", operate, OP_LOG},
    {"math", "sin", operate, OP_SIN},
    {"math", "cos", operate, OP_COS},
    {"math", "tan", operate, OP_TAN},
    {"math", "asin", operate, OP_ASIN},
    {"math", "acos", operate, OP_ACOS},
    {"math", "atan", operate, OP_ATAN2},
    {"math", "floor", operate, OP_FLOOR},
    {"math", "ceil", operate, CEIL},
    {"math", "fmod", operate, OP_REMAINDER},
    {"math", "max", operate, OP_MAX},
    {"math", "min", operate, MIN},
    {"math", "deg", operate, DEG},
    {"math", "rad", operate, RAD},
    {"math", "random", refuse_chance, 0},
    {"math", "randomseed", refuse_chance, 0},
    {"math", "type", refuse_symbols, 0},
    {"math", "tointeger", refuse_symbols, 0},
    {"string", "format", refuse_symbols, 0},
    {"_G", "type", refuse_symbols, 0},
    {"_G", "tonumber", refuse_symbols, 0},
    {"_G", "tostring", refuse_symbols, 0},
    {"_G", "rawequal", refuse_symbols, 0},
    {"_G", "rawget", refuse_symbols, 0},
    {"_G", "pcall", refuse_catching, 0},
    {"_G", "print", refuse_printing, 0},
};

int tracer_install(lua_State *lua) {
  luaL_newmetatable(lua, SYMBOL);
  for (size_t k = 0; k < COUNT(replacements); k++) {
    if (replacements[k].table)
      lua_getglobal(lua, replacements[k].table);
    else
      lua_pushvalue(lua, 2);
    lua_pushvalue(lua, 1);
    lua_pushinteger(lua, replacements[k].variant);
    lua_getfield(lua, -3, replacements[k].name);
    lua_pushcclosure(lua, replacements[k].function, ORIGINAL);
    lua_setfield(lua, -2, replacements[k].name);
    lua_pop(lua, 1);
  }
  return 0;
}
