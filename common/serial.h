/* Serial numbers for Lua's tables, functions and userdata. They stand in for addresses, which differ from one
 * process to the next. */
#ifndef COMMON_SERIAL_H
#define COMMON_SERIAL_H

#include <lua.h>
#include <stdint.h>

/* A lua_Alloc that numbers objects as they are made; `made` counts them. */
void *serial_allocate(uint64_t *made, void *block, size_t old_size, size_t size);

/* The number of the value at a stack index, or 0 for nil, a boolean, a number or a string. The state must use
 * serial_allocate(). A plain C function is never allocated, and is numbered when it is first asked about. */
uint64_t serial_of(lua_State *lua, int index);

#endif
