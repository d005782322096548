#include "common/repeatable.h"

#include "common/serial.h"

#include <inttypes.h>
#include <lauxlib.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

/* ---- Text ---- */

static void push_serial(lua_State *lua, uint64_t serial) {
  char digits[24];
  snprintf(digits, sizeof digits, "0x%012" PRIx64, serial);
  lua_pushstring(lua, serial ? digits : "(null)");
}

const char *repeatable_string(lua_State *lua, int index, size_t *length) {
  index = lua_absindex(lua, index);
  const uint64_t serial = serial_of(lua, index);
  if (serial == 0) return luaL_tolstring(lua, index, length);
  if (luaL_callmeta(lua, index, "__tostring")) return lua_tolstring(lua, -1, length);
  if (luaL_getmetafield(lua, index, "__name") == LUA_TNIL) lua_pushstring(lua, luaL_typename(lua, index));
  lua_pushliteral(lua, ": ");
  push_serial(lua, serial);
  lua_concat(lua, 3);
  return lua_tolstring(lua, -1, length);
}

int repeatable_tostring(lua_State *lua) {
  luaL_checkany(lua, 1);
  repeatable_string(lua, 1, NULL);
  return 1;
}

/* Returns the conversion that prints the argument as it now is. */
static char convert_argument(lua_State *lua, int argument, char conversion) {
  if (conversion == 'p')
    push_serial(lua, serial_of(lua, argument));
  else if (conversion == 's')
    repeatable_string(lua, argument, NULL);
  else
    return conversion;
  lua_replace(lua, argument);
  return 's';
}

void repeatable_format_arguments(lua_State *lua) {
  size_t length;
  const char *given = luaL_checklstring(lua, 1, &length);
  const int count = lua_gettop(lua);
  luaL_Buffer buffer;
  char *format = memcpy(luaL_buffinitsize(lua, &buffer, length), given, length);
  int argument = 2;
  for (size_t i = 0; i < length && argument <= count; i++) {
    if (given[i] != '%' || given[++i] == '%') continue;
    i += strspn(given + i, "-+ #.0123456789");
    if (i < length) format[i] = convert_argument(lua, argument++, given[i]);
  }
  luaL_pushresultsize(&buffer, length);
  lua_replace(lua, 1);
}

/* ---- Sorting ---- */

/* The stack of repeatable_sort(). Each pass merges runs from one list into the other. */
enum { LIST = 1, COMES_FIRST, SPARE };

/* With a function to call, every comparison passes the sandbox's hook. */
static int less_than(lua_State *lua) {
  lua_pushboolean(lua, lua_compare(lua, 1, 2, LUA_OPLT));
  return 1;
}

static bool comes_first(lua_State *lua, int list, lua_Integer a, lua_Integer b) {
  lua_pushvalue(lua, COMES_FIRST);
  lua_geti(lua, list, a);
  lua_geti(lua, list, b);
  lua_call(lua, 2, 1);
  const bool first = lua_toboolean(lua, -1);
  lua_pop(lua, 1);
  return first;
}

/* Merges the run of `width` items at `start` with the next, as far as the list goes. */
static void merge(lua_State *lua, int from, lua_Integer start, lua_Integer width, lua_Integer count) {
  const lua_Integer middle = start + width, end = middle + width <= count ? middle + width : count + 1;
  for (lua_Integer place = start, left = start, right = middle; place < end; place++) {
    const bool take_right = left == middle || (right < end && comes_first(lua, from, right, left));
    lua_geti(lua, from, take_right ? right++ : left++);
    lua_seti(lua, from == LIST ? SPARE : LIST, place);
  }
}

int repeatable_sort(lua_State *lua) {
  luaL_checktype(lua, LIST, LUA_TTABLE);
  const lua_Integer count = luaL_len(lua, LIST);
  luaL_argcheck(lua, count < INT32_MAX, LIST, "array too big");
  if (lua_isnoneornil(lua, COMES_FIRST)) {
    lua_settop(lua, LIST);
    lua_pushcfunction(lua, less_than);
  }
  if (count < 2) return 0;
  luaL_checktype(lua, COMES_FIRST, LUA_TFUNCTION);
  lua_settop(lua, COMES_FIRST);
  lua_createtable(lua, (int)count, 0);
  int from = LIST;
  for (lua_Integer width = 1; width < count || from != LIST; width *= 2, from = from == LIST ? SPARE : LIST)
    for (lua_Integer start = 1; start <= count; start += 2 * width) merge(lua, from, start, width, count);
  return 0;
}
