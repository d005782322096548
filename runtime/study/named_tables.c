#include "runtime/study/named_tables.h"

#include "runtime/case/tables.h"

#include <string.h>

typedef struct {
  json_t *names;
  json_t *lines; /* of the file, on which data() has been called */
} Calls;

static void add_name(json_t *names, const char *name, size_t length) {
  if (length > 0 && length < PATH_SIZE / 2) json_object_setn_new_nocheck(names, name, length, json_null());
}

static int note_and_read(lua_State *lua) {
  const Calls *calls = lua_touserdata(lua, lua_upvalueindex(2));
  lua_Debug caller;
  if (lua_type(lua, 1) == LUA_TSTRING) add_name(calls->names, lua_tostring(lua, 1), lua_rawlen(lua, 1));
  if (lua_getstack(lua, 1, &caller) && lua_getinfo(lua, "Sl", &caller) && caller.source[0] == '@')
    json_object_set_new(calls->lines, text_number(caller.currentline).text, json_null());
  lua_pushvalue(lua, lua_upvalueindex(1));
  lua_insert(lua, 1);
  lua_call(lua, lua_gettop(lua) - 1, 1);
  return 1;
}

static int watch_data(lua_State *lua) {
  if (lua_getglobal(lua, "data") == LUA_TNIL) return 0;
  lua_pushvalue(lua, 1);
  lua_pushcclosure(lua, note_and_read, 2);
  lua_setglobal(lua, "data");
  return 0;
}

static DpsbpStatus load_again(const DpsbpCase *loaded, const Words *overrides, DataStore *store, Calls *calls,
                              Script **script) {
  Value root;
  TRY(script_open(script));
  TRY(tables_install(*script, case_text(loaded), store, NULL));
  TRY(script_protect(*script, watch_data, calls, NULL));
  TRY(script_run_text(*script, script_name(case_table(loaded).script), case_text(loaded), &root));
  for (size_t i = 0; i < overrides->count; i++) TRY(script_override(root, overrides->items[i]));
  return DPSBP_OK;
}

static size_t quoted_length(const char *quote) { return strcspn(quote + 1, *quote == '"' ? "\"\n" : "'\n"); }

/* Whether a call of data() starts here whose first argument is more than a string. */
static bool computes_name(const char *at) {
  if (strncmp(at, "data", strlen("data")) != 0) return false;
  at += strlen("data"), at += strspn(at, " \t");
  if (*at++ != '(') return false;
  at += strspn(at, " \t\n");
  if (*at != '"' && *at != '\'') return true;
  at += 1 + quoted_length(at), at += *at != '\0', at += strspn(at, " \t\n");
  return *at != ',' && *at != ')';
}

/* Adds the strings, and returns whether each call that computes its name stands on one of `lines`. */
static bool scan(const char *text, const json_t *lines, json_t *names) {
  bool complete = true;
  int32_t line = 1;
  for (const char *at = text; *at; line += *at++ == '\n') {
    if (*at == '"' || *at == '\'') add_name(names, at + 1, quoted_length(at));
    if ((at == text || strchr(" \t\n;,({[=+-*/^", at[-1])) && computes_name(at))
      complete &= json_object_get(lines, text_number(line).text) != NULL;
  }
  return complete;
}

DpsbpStatus named_tables(const DpsbpCase *loaded, const Words *overrides, DataStore *store, json_t *names,
                         bool *complete) {
  if (!strstr(case_text(loaded), "data") && !strstr(case_overrides(loaded), "data")) return DPSBP_OK;
  Calls calls = {names, json_object()};
  Script *script = NULL;
  const DpsbpStatus status = load_again(loaded, overrides, store, &calls, &script);
  script_close(script);
  *complete &= scan(case_text(loaded), calls.lines, names);
  *complete &= scan(case_overrides(loaded), NULL, names);
  json_decref(calls.lines);
  return status;
}
