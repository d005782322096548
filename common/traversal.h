/* `next` and `pairs` in one order for every process: numbers from the least, strings by their bytes, false,
 * true, and then all else by serial_of(). Lua's own order follows addresses and a random seed.
 *
 * A whole traversal takes O(n log n), and its first step O(n). Fields may be changed or cleared meanwhile. */
#ifndef COMMON_TRAVERSAL_H
#define COMMON_TRAVERSAL_H

#include <lua.h>

int traversal_next(lua_State *lua);
int traversal_pairs(lua_State *lua);

#endif
