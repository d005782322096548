/* Typed reading of Lua values. Nothing here allocates inside Lua, so nothing here can raise an error. */
#include "common/value.h"

#include "common/names.h"
#include "common/sandbox.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The index of a value for which the stack had no room. It counts as present, and no reader accepts it. */
enum { NO_SLOT = 0 };

static void extend_path(Value *value, const char *part) {
  strncat(value->path, part, sizeof value->path - 1 - strlen(value->path));
}

Value script_value(Script *script, int index, const char *path) {
  Value value = {.script = script, .index = lua_absindex(script->lua, index)};
  extend_path(&value, path);
  return value;
}

/* Gives the entry a slot that holds nil, with room above it to walk a table. */
static bool open_slot(Value *entry) {
  lua_State *lua = entry->script->lua;
  const bool room = entry->index != NO_SLOT && lua_checkstack(lua, 4);
  if (room) lua_pushnil(lua);
  entry->index = room ? lua_gettop(lua) : NO_SLOT;
  return room;
}

/* The string at a stack index, or NULL if it is something else or holds a zero. */
static const char *string_at(lua_State *lua, int index) {
  if (lua_type(lua, index) != LUA_TSTRING) return NULL;
  size_t length;
  const char *string = lua_tolstring(lua, index, &length);
  return strlen(string) == length ? string : NULL;
}

Value value_field(Value table, const char *key) {
  lua_State *lua = table.script->lua;
  Value entry = table;
  if (entry.path[0]) extend_path(&entry, ".");
  extend_path(&entry, key);
  if (!open_slot(&entry) || value_type(table) != LUA_TTABLE) return entry;
  /* A search, since looking the key up would first allocate it. */
  for (lua_pushnil(lua); lua_next(lua, table.index); lua_pop(lua, 1)) {
    const char *found = string_at(lua, -2);
    if (found && !strcmp(found, key)) {
      lua_replace(lua, entry.index);
      break;
    }
  }
  lua_settop(lua, entry.index);
  return entry;
}

Value value_item(Value table, size_t item) {
  Value entry = table;
  char subscript[24];
  snprintf(subscript, sizeof subscript, "[%zu]", item + 1);
  extend_path(&entry, subscript);
  if (!open_slot(&entry) || value_type(table) != LUA_TTABLE) return entry;
  lua_rawgeti(table.script->lua, table.index, (lua_Integer)item + 1);
  lua_replace(table.script->lua, entry.index);
  return entry;
}

void value_release(Value value) {
  if (value.index != NO_SLOT) lua_settop(value.script->lua, value.index - 1);
}

int value_type(Value value) {
  return value.index == NO_SLOT ? LUA_TNONE : lua_type(value.script->lua, value.index);
}

bool value_present(Value value) { return value_type(value) != LUA_TNIL; }

static void locate(Value value) {
  error_prefix("%s: %s%s", text_string(&value.script->name), value.path, value.path[0] ? ": " : "");
}

void value_explain(Value value, const char *format, ...) {
  Text cause = {0};
  va_list arguments;
  va_start(arguments, format);
  text_vprintf(&cause, format, arguments);
  va_end(arguments);
  error_set("%s", text_string(&cause));
  text_free(&cause);
  locate(value);
}

static DpsbpStatus mismatch(Value value, const char *wanted) {
  lua_State *lua = value.script->lua;
  switch (value_type(value)) {
  case LUA_TNONE: return OUT_OF_MEMORY();
  case LUA_TNUMBER: {
    const double number = lua_tonumber(lua, value.index);
    const Digits digits = text_number(number);
    return VALUE_FAIL(value, "must be %s, not %s", wanted, isnan(number) ? "NaN" : digits.text);
  }
  case LUA_TSTRING:
    return VALUE_FAIL(value, "must be %s, not the string \"%.60s\"", wanted, lua_tostring(lua, value.index));
  case LUA_TBOOLEAN:
    return VALUE_FAIL(value, "must be %s, not %s", wanted,
                      lua_toboolean(lua, value.index) ? "true" : "false");
  default: return VALUE_FAIL(value, "must be %s, not a %s", wanted, lua_typename(lua, value_type(value)));
  }
}

DpsbpStatus value_require(Value table, const char *key, const char *example) {
  TRY(value_table(table));
  const Value entry = value_field(table, key);
  const bool present = value_present(entry);
  value_release(entry);
  return present ? DPSBP_OK : VALUE_FAIL(entry, "missing; add %s = %s", key, example);
}

/* NaN for what is not a finite number, so that every comparison fails. */
static double finite_number(Value value) {
  const double number = value_type(value) == LUA_TNUMBER ? lua_tonumber(value.script->lua, value.index) : NAN;
  return isfinite(number) ? number : NAN;
}

static DpsbpStatus number_from(Value value, double least, const char *wanted, double *number) {
  if (!value_present(value)) return DPSBP_OK;
  const double found = finite_number(value);
  if (!(found >= least)) return mismatch(value, wanted);
  *number = found;
  return DPSBP_OK;
}

DpsbpStatus value_number(Value value, double *number) {
  return number_from(value, -INFINITY, "a finite number", number);
}

DpsbpStatus value_positive(Value value, double *number) {
  return number_from(value, DBL_TRUE_MIN, "a finite number above 0", number);
}

DpsbpStatus value_nonnegative(Value value, double *number) {
  return number_from(value, 0, "a finite number, 0 or more", number);
}

DpsbpStatus value_integer(Value value, int32_t least, int32_t most, int32_t *integer) {
  if (!value_present(value)) return DPSBP_OK;
  const double found = finite_number(value);
  if (found >= least && found <= most && found == floor(found)) {
    *integer = (int32_t)found;
    return DPSBP_OK;
  }
  char wanted[64];
  snprintf(wanted, sizeof wanted, "an integer from %d to %d", least, most);
  return mismatch(value, wanted);
}

static DpsbpStatus check_type(Value value, int type, const char *wanted) {
  return !value_present(value) || value_type(value) == type ? DPSBP_OK : mismatch(value, wanted);
}

DpsbpStatus value_function(Value value) { return check_type(value, LUA_TFUNCTION, "a function"); }

DpsbpStatus value_table(Value value) { return check_type(value, LUA_TTABLE, "a table in braces"); }

DpsbpStatus value_boolean(Value value, bool *boolean) {
  TRY(check_type(value, LUA_TBOOLEAN, "true or false"));
  if (value_present(value)) *boolean = lua_toboolean(value.script->lua, value.index);
  return DPSBP_OK;
}

DpsbpStatus value_string(Value value, const char **string) {
  if (!value_present(value)) return DPSBP_OK;
  TRY(check_type(value, LUA_TSTRING, "a string in quotes"));
  const char *found = string_at(value.script->lua, value.index);
  if (!found) return VALUE_FAIL(value, "holds a zero character; remove it");
  *string = found;
  return DPSBP_OK;
}

DpsbpStatus value_name(Value value, const char **name) {
  const char *found = NULL;
  TRY(value_string(value, &found));
  if (!found) return DPSBP_OK;
  if (names_check(value.path, found) != DPSBP_OK) {
    error_prefix("%s: ", text_string(&value.script->name));
    return DPSBP_BAD_INPUT;
  }
  *name = found;
  return DPSBP_OK;
}

DpsbpStatus value_choice(Value value, const char *const *choices, size_t count, size_t *choice) {
  const char *found = NULL;
  TRY(value_string(value, &found));
  if (!found || names_find("value", found, choices, count, choice) == DPSBP_OK) return DPSBP_OK;
  locate(value);
  return DPSBP_BAD_INPUT;
}

/* Checks for a table, and makes room to walk it. */
static DpsbpStatus prepare_walk(Value value, const char *wanted) {
  TRY(check_type(value, LUA_TTABLE, wanted));
  return lua_checkstack(value.script->lua, 3) ? DPSBP_OK : OUT_OF_MEMORY();
}

DpsbpStatus value_list(Value value, size_t least, size_t most, size_t *length) {
  if (!value_present(value)) return DPSBP_OK;
  TRY(prepare_walk(value, "a list in braces"));
  lua_State *lua = value.script->lua;
  const size_t border = lua_rawlen(lua, value.index);
  size_t count = 0, in_place = 0;
  for (lua_pushnil(lua); lua_next(lua, value.index); lua_pop(lua, 1), count++)
    in_place += lua_isinteger(lua, -2) && (size_t)lua_tointeger(lua, -2) - 1 < border;
  if (count != border || in_place != border)
    return VALUE_FAIL(value, "must be a plain list, as in { a, b }, without named keys or nil items");
  if (least == most && count != least)
    return VALUE_FAIL(value, "must have %zu item%s, not %zu", least, least == 1 ? "" : "s", count);
  if (count < least || count > most)
    return VALUE_FAIL(value, "must have from %zu to %zu items, not %zu", least, most, count);
  if (length) *length = count;
  return DPSBP_OK;
}

static bool is_among(const char *key, const char *const *keys, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (!strcmp(key, keys[i])) return true;
  return false;
}

#define UNNAMED_ENTRY "has an entry without a name; write each as key = value"

DpsbpStatus value_keys(Value value, const char *const *keys, size_t count) {
  if (!value_present(value)) return DPSBP_OK;
  TRY(prepare_walk(value, "a table in braces"));
  lua_State *lua = value.script->lua;
  /* Lua's order changes from run to run, so the unknown key to report is the first by the alphabet. */
  const char *unknown = NULL;
  bool unnamed = false;
  for (lua_pushnil(lua); lua_next(lua, value.index); lua_pop(lua, 1)) {
    const char *key = string_at(lua, -2);
    if (!key)
      unnamed = true;
    else if (!is_among(key, keys, count) && (!unknown || strcmp(key, unknown) < 0))
      unknown = key;
  }
  if (!unknown) return unnamed ? VALUE_FAIL(value, UNNAMED_ENTRY) : DPSBP_OK;
  names_explain_unknown("key", unknown, keys, count);
  locate(value);
  return DPSBP_BAD_INPUT;
}

static int compare_keys(const void *a, const void *b) {
  return strcmp(*(const char *const *)a, *(const char *const *)b);
}

DpsbpStatus value_list_keys(Value value, const char **keys, size_t most, size_t *count) {
  if (!value_present(value)) return DPSBP_OK;
  TRY(prepare_walk(value, "a table in braces"));
  lua_State *lua = value.script->lua;
  size_t found = 0;
  /* A copy of each key stays on the stack, in case the script changes the table later. */
  for (lua_pushnil(lua); lua_next(lua, value.index); lua_copy(lua, -2, -1)) {
    const char *key = string_at(lua, -2);
    if (!key) return VALUE_FAIL(value, UNNAMED_ENTRY);
    if (found == most) return VALUE_FAIL(value, "has too many entries; give at most %zu", most);
    if (!lua_checkstack(lua, 3)) return OUT_OF_MEMORY();
    keys[found++] = key;
  }
  if (found) qsort((void *)keys, found, sizeof *keys, compare_keys);
  *count = found;
  return DPSBP_OK;
}
