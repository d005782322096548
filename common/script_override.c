/* KEY=VALUE from the command line, applied to a script's table. */
#include "common/sandbox.h"
#include "common/script.h"

#include <lauxlib.h>
#include <stdlib.h>
#include <string.h>

#define WORD "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789"

static bool is_bare_word(const char *text) {
  const bool keyword = !strcmp(text, "true") || !strcmp(text, "false") || !strcmp(text, "nil");
  return !keyword && !(*text >= '0' && *text <= '9') && !text[strspn(text, WORD)];
}

/* The parentheses make "1,5" no expression, where it would otherwise pass for 1. */
static void push_value(lua_State *lua, const char *text) {
  if (!is_bare_word(text)) {
    const char *source = lua_pushfstring(lua, "return (%s\n)", text);
    int outcome = luaL_loadbufferx(lua, source, strlen(source), "=--set", "t");
    if (outcome == LUA_OK) outcome = lua_pcall(lua, 0, 1, 0);
    if (outcome == LUA_ERRMEM) sandbox_script(lua)->budget.overrun = OUT_OF_SPACE;
    sandbox_charge(lua, 0);
    if (outcome == LUA_OK && (!lua_isnil(lua, -1) || !strcmp(text, "nil"))) return;
    if (outcome != LUA_OK && (*text == '{' || !strncmp(text, "function(", strlen("function("))))
      lua_error(lua);
  }
  lua_pushstring(lua, text);
}

/* Pushes the key that starts at `at`, as in "name", ".name" or "[2]", and returns where the next starts. */
static const char *push_key(lua_State *lua, const char *assignment, const char *at) {
  const bool bracket = *at == '[';
  const char *start = at + (bracket || (*at == '.' && at > assignment));
  const size_t length = strspn(start, bracket ? "0123456789" : WORD "-");
  const char *next = start + length + (bracket && start[length] == ']');
  if (!length || (bracket && next[-1] != ']') || !*next || !strchr(".[=", *next))
    luaL_error(lua, "--set %s: expected KEY=VALUE, as in mesh.elements=20", assignment);
  if (strspn(start, "0123456789") == length)
    lua_pushinteger(lua, strtoll(start, NULL, 10));
  else
    lua_pushlstring(lua, start, length);
  return next;
}

/* Takes the table and the assignment. */
static int assign(lua_State *lua) {
  const char *assignment = lua_touserdata(lua, 2);
  lua_settop(lua, 1);
  const char *at = push_key(lua, assignment, assignment);
  for (; *at != '='; at = push_key(lua, assignment, at)) {
    lua_pushvalue(lua, 2);
    const int type = lua_rawget(lua, 1);
    if (type != LUA_TTABLE && type != LUA_TNIL)
      return luaL_error(lua, "--set %s: %s is a %s, not a table; set it as a whole", assignment,
                        lua_pushlstring(lua, assignment, (size_t)(at - assignment)), lua_typename(lua, type));
    if (type == LUA_TNIL) {
      lua_newtable(lua);
      lua_replace(lua, 3);
      lua_pushvalue(lua, 2);
      lua_pushvalue(lua, 3);
      lua_rawset(lua, 1);
    }
    lua_copy(lua, 3, 1);
    lua_settop(lua, 1);
  }
  push_value(lua, at + 1);
  lua_copy(lua, -1, 3);
  lua_settop(lua, 3);
  lua_rawset(lua, 1);
  return 0;
}

DpsbpStatus script_override(Value root, const char *assignment) {
  lua_State *lua = root.script->lua;
  if (!lua_checkstack(lua, 3)) return OUT_OF_MEMORY();
  lua_pushcfunction(lua, assign);
  const Value function = script_value(root.script, -1, "");
  lua_pushvalue(lua, root.index);
  lua_pushlightuserdata(lua, (void *)assignment);
  Value result;
  const DpsbpStatus status = script_call_pushed(function, 2, &result);
  value_release(function);
  return status;
}
