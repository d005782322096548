#include "common/matching.h"

#include "common/pattern.h"

#include <lauxlib.h>
#include <string.h>

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
enum { MOST_STEPS = 1000000 };
#else
enum { MOST_STEPS = 100000000 };
#endif

static int call_original(lua_State *lua) { return lua_tocfunction(lua, lua_upvalueindex(1))(lua); }

/* From the first two arguments. */
static PatternSearch search_of(lua_State *lua) {
  size_t n, length;
  const char *subject = luaL_checklstring(lua, 1, &n), *pattern = luaL_checklstring(lua, 2, &length);
  return (PatternSearch){subject,          subject + n,     pattern,
                         pattern + length, .from = subject, .steps = MOST_STEPS};
}

/* From the third argument, which counts from 1, or from the end if it is negative. */
static void take_start(lua_State *lua, PatternSearch *search) {
  const lua_Integer start = luaL_optinteger(lua, 3, 1), n = search->subject_end - search->subject;
  if (start > n + 1)
    search->from += n + 1;
  else if (start > 0)
    search->from += start - 1;
  else if (start < 0 && start >= -n)
    search->from += n + start;
}

static void take_anchor(PatternSearch *search) {
  search->anchored = !search->plain && *search->pattern == '^';
  search->pattern += search->anchored;
}

static void rehearse(lua_State *lua, PatternSearch *search, lua_Integer matches) {
  PatternOutcome outcome = PATTERN_MATCHED;
  for (; matches > 0 && outcome == PATTERN_MATCHED; matches--) outcome = pattern_next(search);
  if (outcome == PATTERN_TOO_SLOW)
    luaL_error(lua,
               "this pattern could take too long: it was stopped after %d million steps; simplify it, "
               "start it with ^, or match a shorter string",
               MOST_STEPS / 1000000);
}

/* For find, which takes a pattern without these for plain text, even with a ) in it. */
static bool has_special(const PatternSearch *search) {
  for (const char *at = search->pattern; at < search->pattern_end; at++)
    if (*at && strchr("$%(*+-.?[^", *at)) return true;
  return false;
}

static int search_once(lua_State *lua, PatternSearch search) {
  take_start(lua, &search);
  take_anchor(&search);
  if (!pattern_is_cheap(&search)) rehearse(lua, &search, 1);
  return call_original(lua);
}

int matching_find(lua_State *lua) {
  PatternSearch search = search_of(lua);
  search.plain = lua_toboolean(lua, 4) || !has_special(&search);
  return search_once(lua, search);
}

int matching_match(lua_State *lua) { return search_once(lua, search_of(lua)); }

int matching_gsub(lua_State *lua) {
  PatternSearch search = search_of(lua);
  take_anchor(&search);
  const lua_Integer most = luaL_optinteger(lua, 4, LUA_MAXINTEGER);
  if (!pattern_is_cheap(&search)) rehearse(lua, &search, search.anchored && most > 1 ? 1 : most);
  return call_original(lua);
}

/* Its upvalues are Lua's iterator, which keeps the texts alive, and the search. */
static int next_match(lua_State *lua) {
  PatternSearch *kept = lua_touserdata(lua, lua_upvalueindex(2)), search = *kept;
  rehearse(lua, &search, 1);
  lua_pushvalue(lua, lua_upvalueindex(1));
  const int base = lua_gettop(lua) - 1;
  /* As in Lua, a search that finds nothing or raises an error starts from the same place again. */
  if (search.previous != kept->previous) kept->from = kept->previous = search.previous;
  lua_call(lua, 0, LUA_MULTRET);
  return lua_gettop(lua) - base;
}

int matching_gmatch(lua_State *lua) {
  PatternSearch search = search_of(lua);
  take_start(lua, &search);
  call_original(lua);
  if (pattern_is_cheap(&search)) return 1;
  *(PatternSearch *)lua_newuserdatauv(lua, sizeof search, 0) = search;
  lua_pushcclosure(lua, next_match, 2);
  return 1;
}
