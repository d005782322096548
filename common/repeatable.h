/* Replacements for the library functions whose results follow addresses or the time of day. */
#ifndef COMMON_REPEATABLE_H
#define COMMON_REPEATABLE_H

#include <lua.h>

/* luaL_tolstring(), with a serial number where that has an address. */
const char *repeatable_string(lua_State *lua, int index, size_t *length);

int repeatable_tostring(lua_State *lua);

/* Rewrites the arguments of string.format, so that neither %s nor %p shows an address. */
void repeatable_format_arguments(lua_State *lua);

/* table.sort, which keeps equal items in their order. Lua's own takes pivots from the clock. */
int repeatable_sort(lua_State *lua);

#endif
