#include "common/script.h"

#include "common/c_locale.h"
#include "common/names.h"
#include "common/sandbox.h"

#include <lauxlib.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- Errors ---- */

/* The message handler. Errors that name no line, such as an overrun, get the innermost line of a file. */
static int note_line(lua_State *lua) {
  lua_Debug frame;
  for (int level = 1; level < LUA_MINSTACK && lua_getstack(lua, level, &frame); level++)
    if (lua_getinfo(lua, "Sl", &frame) && frame.currentline > 0 && frame.source[0] == '@') {
      sandbox_script(lua)->line = frame.currentline;
      break;
    }
  return 1;
}

/* If the message starts with the script's name, which Lua shortens to "...end", returns what follows it. */
static const char *after_name(const char *message, const char *name) {
  const size_t length = strlen(name), kept = LUA_IDSIZE - sizeof "...";
  if (length >= LUA_IDSIZE && !strncmp(message, "...", 3)) {
    message += 3;
    name += length - kept;
  }
  return !strncmp(message, name, strlen(name)) && message[strlen(name)] == ':' ? message + strlen(name)
                                                                               : NULL;
}

static bool blames_global(const char *message, const char *const *names, size_t count, const char **name) {
  for (size_t i = 0; i < count; i++) {
    char phrase[NAME_SIZE];
    snprintf(phrase, sizeof phrase, "nil value (global '%s')", names[i]);
    *name = names[i];
    if (strstr(message, phrase)) return true;
  }
  return false;
}

static void add_hint(const char *message) {
  static const char *const withheld[] = {
      "io",    "os",     "require",   "package",      "dofile",       "load",          "loadfile",
      "debug", "xpcall", "coroutine", "setmetatable", "getmetatable", "collectgarbage"};
  static const char *const in_math[] = {"abs", "atan", "cos", "exp", "floor", "log",
                                        "max", "min",  "pi",  "sin", "sqrt",  "tan"};
  const char *name;
  if (blames_global(message, withheld, COUNT(withheld), &name))
    error_set("%s; specs and cases run in a sandbox without %s, so put what they need in the file itself",
              dpsbp_error_message(), name);
  else if (blames_global(message, in_math, COUNT(in_math), &name))
    error_set("%s; write math.%s", dpsbp_error_message(), name);
  else if (strstr(message, "near '<\\"))
    error_set("%s; that character is not plain ASCII, and may be a no-break space, a curly quote or a dash "
              "from a word processor: retype it",
              dpsbp_error_message());
}

/* Sets the message from the overrun, or from the error on top of the stack. */
static void explain(const Script *script) {
  const char *name = script_name(script), *rest = NULL;
  if (script->budget.overrun == OUT_OF_INSTRUCTIONS) {
    error_set("stopped at the limit of %d million instructions; look for an endless loop",
              MOST_INSTRUCTIONS / 1000000);
  } else if (script->budget.overrun == OUT_OF_TIME) {
    error_set("stopped at the limit of %d seconds; look for an endless loop", MOST_SECONDS);
  } else if (script->budget.overrun == OUT_OF_SPACE && script->starved) {
    error_set("out of memory; raise ulimit -v, or the job's limit on memory");
  } else if (script->budget.overrun == OUT_OF_SPACE) {
    error_set("out of memory, at the limit of %d MiB; look for a table or string that keeps growing",
              MOST_MIB);
  } else if (lua_type(script->lua, -1) != LUA_TSTRING) {
    error_set("error() was given a %s; give it a message", luaL_typename(script->lua, -1));
  } else {
    const char *message = lua_tostring(script->lua, -1);
    rest = after_name(message, name);
    error_set("%.1000s", rest ? rest : message);
    add_hint(message);
  }
  if (rest)
    error_prefix("%s", name);
  else if (script->line)
    error_prefix("%s:%d: ", name, script->line);
  else if (*name)
    error_prefix("%s: ", name);
}

/* ---- Protected calls ---- */

/* Replaces a function and the `count` arguments above it with its result, or removes them on failure. */
static DpsbpStatus call(Script *script, int count) {
  lua_State *lua = script->lua;
  const int base = lua_gettop(lua) - count;
  lua_pushcfunction(lua, note_line);
  lua_insert(lua, base);
  if (script->depth++ == 0) script->budget = (Budget){.tick = script->budget.tick};
  script->line = 0;
  const locale_t previous = c_locale_enter();
  const int outcome = lua_pcall(lua, count, 1, base);
  c_locale_leave(previous);
  script->depth--;
  if (outcome == LUA_OK) {
    lua_replace(lua, base);
    return DPSBP_OK;
  }
  if (outcome == LUA_ERRMEM) script->budget.overrun = OUT_OF_SPACE;
  explain(script);
  lua_settop(lua, base - 1);
  return DPSBP_BAD_INPUT;
}

DpsbpStatus script_protect(Script *script, lua_CFunction body, void *context, Value *result) {
  if (!lua_checkstack(script->lua, 3)) return OUT_OF_MEMORY();
  lua_pushcfunction(script->lua, body);
  lua_pushlightuserdata(script->lua, context);
  TRY(call(script, 1));
  if (result)
    *result = script_value(script, -1, "");
  else
    lua_pop(script->lua, 1);
  return DPSBP_OK;
}

DpsbpStatus script_call_pushed(Value function, int count, Value *result) {
  lua_State *lua = function.script->lua;
  DpsbpStatus status =
      value_present(function) ? value_function(function) : VALUE_FAIL(function, "missing; add this function");
  if (status == DPSBP_OK && !lua_checkstack(lua, 2)) status = OUT_OF_MEMORY();
  if (status != DPSBP_OK) {
    lua_pop(lua, count);
    return status;
  }
  lua_pushvalue(lua, function.index);
  lua_insert(lua, -count - 1);
  TRY(call(function.script, count));
  *result = function;
  result->index = lua_gettop(lua);
  strncat(result->path, "()", sizeof result->path - 1 - strlen(result->path));
  return DPSBP_OK;
}

DpsbpStatus script_call(Value function, const double *arguments, size_t count, Value *result) {
  if (!lua_checkstack(function.script->lua, (int)count)) return OUT_OF_MEMORY();
  for (size_t i = 0; i < count; i++) lua_pushnumber(function.script->lua, arguments[i]);
  return script_call_pushed(function, (int)count, result);
}

/* ---- Scripts ---- */

DpsbpStatus script_open(Script **script) {
  *script = calloc(1, sizeof **script);
  if (!*script) return OUT_OF_MEMORY();
  sandbox_create(*script);
  const DpsbpStatus status =
      (*script)->lua ? script_protect(*script, sandbox_open_libraries, NULL, NULL) : OUT_OF_MEMORY();
  if (status != DPSBP_OK) {
    script_close(*script);
    *script = NULL;
  }
  return status;
}

void script_close(Script *script) {
  if (!script) return;
  if (script->lua) lua_close(script->lua);
  text_free(&script->name);
  text_free(&script->source);
  free(script);
}

lua_State *script_state(const Script *script) { return script->lua; }
const char *script_name(const Script *script) { return text_string(&script->name); }
const char *script_source(const Script *script) { return text_string(&script->source); }

/* Feeds the compiler in pieces, so that compiling is on the budget too. */
static const char *next_piece(lua_State *lua, void *context, size_t *size) {
  const char **rest = context, *piece = *rest;
  sandbox_charge(lua, 0);
  *size = strnlen(piece, 256);
  *rest += *size;
  return piece;
}

static int run_source(lua_State *lua) {
  const Script *script = sandbox_script(lua);
  const char *rest = script_source(script);
  if (!strncmp(rest, "#!", 2)) rest += strcspn(rest, "\n");
  const char *chunk_name = lua_pushfstring(lua, "@%s", script_name(script));
  if (lua_load(lua, next_piece, (void *)&rest, chunk_name, "t") != LUA_OK) return lua_error(lua);
  lua_call(lua, 0, 1);
  return 1;
}

DpsbpStatus script_run_text(Script *script, const char *name, const char *source, Value *root) {
  text_clear(&script->name);
  text_add(&script->name, name);
  text_clear(&script->source);
  text_add(&script->source, source);
  TRY(text_status(&script->name));
  TRY(text_status(&script->source));
  TRY(script_protect(script, run_source, NULL, root));
  if (value_type(*root) == LUA_TTABLE) return DPSBP_OK;
  return VALUE_FAIL(*root, "the file must return a table, not %s; end it with return { ... }",
                    lua_typename(script->lua, value_type(*root)));
}

DpsbpStatus script_run_file(Script *script, const char *path, Value *root) {
  Text source = {0};
  DpsbpStatus status = text_read(&source, path);
  if (status == DPSBP_OK) status = script_run_text(script, path, text_string(&source), root);
  text_free(&source);
  return status;
}
