/* The limits hold because nothing runs out of the hook's sight. Finalisers and error handlers would, so there
 * is no setmetatable and no xpcall; library functions that could loop for long are bounded beforehand. */
#include "common/sandbox.h"

#include "common/matching.h"
#include "common/repeatable.h"
#include "common/serial.h"
#include "common/traversal.h"

#include <lauxlib.h>
#include <lualib.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum { HOOK_PERIOD = 100, PRINT_COST = 10000, LONGEST_LOOP = 1 << 24 };

/* ---- The budget ---- */

Script *sandbox_script(lua_State *lua) {
  void *script;
  lua_getallocf(lua, &script);
  return script;
}

/* Processor time, so that a busy machine changes nothing. Reading it takes a system call, so it is read only
 * when the cheap coarse clock has moved. */
static void watch_clock(Budget *budget) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
  if (now.tv_nsec == budget->tick) return;
  budget->tick = now.tv_nsec;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  const double seconds = (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
  if (budget->start == 0) budget->start = seconds;
  if (seconds - budget->start > MOST_SECONDS && !budget->overrun) budget->overrun = OUT_OF_TIME;
}

void sandbox_charge(lua_State *lua, int64_t instructions) {
  Budget *budget = &sandbox_script(lua)->budget;
  budget->instructions += instructions;
  if (budget->instructions > MOST_INSTRUCTIONS && !budget->overrun) budget->overrun = OUT_OF_INSTRUCTIONS;
  watch_clock(budget);
  if (budget->overrun) luaL_error(lua, "over budget");
}

static void hook(lua_State *lua, lua_Debug *event) {
  sandbox_charge(lua, event->event == LUA_HOOKCOUNT ? HOOK_PERIOD : 0);
}

static void *allocate(void *context, void *block, size_t old_size, size_t size) {
  Script *script = context;
  const size_t others = script->bytes - (block ? old_size : 0);
  if (size > ((size_t)MOST_MIB << 20) - others) return NULL;
  void *moved = serial_allocate(&script->objects, block, old_size, size);
  if (moved || !size) script->bytes = others + size;
  if (size && !moved) script->starved = true;
  return moved;
}

void sandbox_create(Script *script) {
  script->lua = lua_newstate(allocate, script);
  if (script->lua) lua_sethook(script->lua, hook, LUA_MASKCOUNT | LUA_MASKCALL, HOOK_PERIOD);
}

/* ---- Replacements for library functions ---- */

static int call_original(lua_State *lua) { return lua_tocfunction(lua, lua_upvalueindex(1))(lua); }

/* Catches errors, but never an overrun. */
static int bounded_pcall(lua_State *lua) {
  luaL_checkany(lua, 1);
  lua_pushboolean(lua, true);
  lua_insert(lua, 1);
  const int outcome = lua_pcall(lua, lua_gettop(lua) - 2, LUA_MULTRET, 0);
  if (outcome == LUA_ERRMEM) sandbox_script(lua)->budget.overrun = OUT_OF_SPACE;
  sandbox_charge(lua, 0);
  if (outcome == LUA_OK) return lua_gettop(lua);
  lua_pushboolean(lua, false);
  lua_replace(lua, 1);
  return 2;
}

/* Standard output is for results. */
static int print_to_stderr(lua_State *lua) {
  sandbox_charge(lua, PRINT_COST);
  for (int i = 1, count = lua_gettop(lua); i <= count; i++) {
    size_t length;
    const char *string = repeatable_string(lua, i, &length);
    sandbox_charge(lua, 100 * (int64_t)length);
    fprintf(stderr, "%s%s", i > 1 ? "\t" : "", string);
    lua_pop(lua, 1);
  }
  fputc('\n', stderr);
  return 0;
}

static int call_if_short(lua_State *lua, double steps) {
  if (steps > LONGEST_LOOP) return luaL_error(lua, "too many elements; use at most %d", LONGEST_LOOP);
  return call_original(lua);
}

static int bounded_rep(lua_State *lua) { return call_if_short(lua, luaL_checknumber(lua, 2)); }

static int bounded_move(lua_State *lua) {
  const lua_Integer first = luaL_checkinteger(lua, 2), last = luaL_checkinteger(lua, 3);
  return call_if_short(lua, last < first ? 0 : (double)((lua_Unsigned)last - (lua_Unsigned)first));
}

/* A table with a few far-flung keys can have an enormous length. */
static int bounded_shift(lua_State *lua) { return call_if_short(lua, (double)lua_rawlen(lua, 1)); }

static int format_repeatably(lua_State *lua) {
  repeatable_format_arguments(lua);
  return call_original(lua);
}

/* ---- The globals ---- */

static const luaL_Reg libraries[] = {{LUA_GNAME, luaopen_base},
                                     {LUA_MATHLIBNAME, luaopen_math},
                                     {LUA_STRLIBNAME, luaopen_string},
                                     {LUA_TABLIBNAME, luaopen_table},
                                     {LUA_UTF8LIBNAME, luaopen_utf8}};

/* Without a replacement, the function is removed. */
static const struct {
  const char *library, *name;
  lua_CFunction replacement;
} changes[] = {
    {LUA_GNAME, "collectgarbage", NULL},
    {LUA_GNAME, "dofile", NULL},
    {LUA_GNAME, "getmetatable", NULL},
    {LUA_GNAME, "load", NULL},
    {LUA_GNAME, "loadfile", NULL},
    {LUA_GNAME, "pairs", traversal_pairs},
    {LUA_GNAME, "pcall", bounded_pcall},
    {LUA_GNAME, "print", print_to_stderr},
    {LUA_GNAME, "setmetatable", NULL},
    {LUA_GNAME, "tostring", repeatable_tostring},
    {LUA_GNAME, "warn", NULL},
    {LUA_GNAME, "xpcall", NULL},
    {LUA_STRLIBNAME, "dump", NULL},
    {LUA_STRLIBNAME, "find", matching_find},
    {LUA_STRLIBNAME, "format", format_repeatably},
    {LUA_STRLIBNAME, "gmatch", matching_gmatch},
    {LUA_STRLIBNAME, "gsub", matching_gsub},
    {LUA_STRLIBNAME, "match", matching_match},
    {LUA_STRLIBNAME, "rep", bounded_rep},
    {LUA_TABLIBNAME, "insert", bounded_shift},
    {LUA_TABLIBNAME, "move", bounded_move},
    {LUA_TABLIBNAME, "remove", bounded_shift},
    {LUA_TABLIBNAME, "sort", repeatable_sort},
};

/* Without an argument, math.randomseed would take the time of day. And tostring numbers the plain C
 * functions, here in a fixed order, before a script can meet them as keys in Lua's. */
static const char prelude[] =
    "local seed = math.randomseed\n"
    "function math.randomseed(a, b) return seed(a or 1, b or 0) end\n"
    "math.randomseed()\n"
    "local iterators = { ipairs{}, pairs{}, utf8.codes(''), (utf8.codes('', true)) }\n"
    "for _, library in ipairs{ _G, math, string, table, utf8, iterators } do\n"
    "  for _, value in pairs(library) do tostring(value) end\n"
    "end";

int sandbox_open_libraries(lua_State *lua) {
  for (size_t i = 0; i < COUNT(libraries); i++) {
    luaL_requiref(lua, libraries[i].name, libraries[i].func, true);
    lua_pop(lua, 1);
  }
  for (size_t i = 0; i < COUNT(changes); i++) {
    lua_getglobal(lua, changes[i].library);
    if (changes[i].replacement) {
      lua_getfield(lua, -1, changes[i].name);
      lua_pushcclosure(lua, changes[i].replacement, 1);
    } else {
      lua_pushnil(lua);
    }
    lua_setfield(lua, -2, changes[i].name);
    lua_pop(lua, 1);
  }
  lua_register(lua, "next", traversal_next); /* no closure, as it is the very function that pairs returns */
  if (luaL_loadbuffer(lua, prelude, strlen(prelude), "=math.randomseed") != LUA_OK) return lua_error(lua);
  lua_call(lua, 0, 0);
  return 0;
}
