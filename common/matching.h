/* The string library's searches, which refuse one that takes too many steps. Each is for a closure with Lua's
 * own function as its upvalue, and leaves the results and all other errors to that. */
#ifndef COMMON_MATCHING_H
#define COMMON_MATCHING_H

#include <lua.h>

int matching_find(lua_State *lua);
int matching_match(lua_State *lua);
int matching_gmatch(lua_State *lua);
int matching_gsub(lua_State *lua);

#endif
