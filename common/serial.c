/* Lua shows the start of a table or a closure, but only the end of a userdata. So the number stands in front
 * of every block, and also behind that of a userdata. */
#include "common/serial.h"

#include <lauxlib.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { FRONT = _Alignof(max_align_t) };

/* Beyond any count of allocations. */
static const uint64_t first_unallocated = UINT64_C(1) << 44;

void *serial_allocate(uint64_t *made, void *block, size_t old_size, size_t size) {
  char *start = block ? (char *)block - FRONT : NULL;
  if (size == 0) {
    free(start);
    return NULL;
  }
  const size_t type = block ? LUA_TNIL : old_size; /* of a new object, as lua_Alloc has it */
  start = realloc(start, FRONT + size + (type == LUA_TUSERDATA ? sizeof *made : 0));
  if (!start) return NULL;
  if (type == LUA_TTABLE || type == LUA_TFUNCTION || type == LUA_TUSERDATA) {
    ++*made;
    memcpy(type == LUA_TUSERDATA ? start + FRONT + size : start, made, sizeof *made);
  }
  return start + FRONT;
}

static uint64_t stored_at(const char *place) {
  uint64_t serial;
  memcpy(&serial, place, sizeof serial);
  return serial;
}

static bool is_plain_c_function(lua_State *lua, int index) {
  if (!lua_iscfunction(lua, index)) return false;
  if (!lua_getupvalue(lua, index, 1)) return true;
  lua_pop(lua, 1);
  return false;
}

/* The registry's table is a list of such values, and also maps each to its place. */
static uint64_t number_at_first_sight(lua_State *lua, int index) {
  luaL_getsubtable(lua, LUA_REGISTRYINDEX, "serial numbers");
  lua_pushvalue(lua, index);
  lua_rawget(lua, -2);
  lua_Integer place = lua_tointeger(lua, -1);
  lua_pop(lua, 1);
  if (place == 0) {
    place = (lua_Integer)lua_rawlen(lua, -1) + 1;
    lua_pushvalue(lua, index);
    lua_rawseti(lua, -2, place);
    lua_pushvalue(lua, index);
    lua_pushinteger(lua, place);
    lua_rawset(lua, -3);
  }
  lua_pop(lua, 1);
  return first_unallocated + (uint64_t)place;
}

uint64_t serial_of(lua_State *lua, int index) {
  const int type = lua_type(lua, index);
  if (type == LUA_TUSERDATA)
    return stored_at((const char *)lua_touserdata(lua, index) + lua_rawlen(lua, index));
  if (type == LUA_TTABLE || (type == LUA_TFUNCTION && !is_plain_c_function(lua, index)))
    return stored_at((const char *)lua_topointer(lua, index) - FRONT);
  if (type == LUA_TFUNCTION || type == LUA_TLIGHTUSERDATA || type == LUA_TTHREAD)
    return number_at_first_sight(lua, lua_absindex(lua, index));
  return 0;
}
