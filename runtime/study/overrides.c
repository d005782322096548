#include "runtime/study/overrides.h"

#include "runtime/catalogue/catalogue.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_KEYS = 64, DEEPEST = 8, MOST_TABLES_OF_A_SET = 256, LONGEST_VALUE = 100000 };

#define TOO_DEEP "tables are nested too deeply, or one holds itself; write the keys out"

typedef struct {
  const char *names[MOST_KEYS];
  size_t named, items;
} Keys;

static int by_name(const void *a, const void *b) {
  return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* No Lua code runs while these are in use, so the table keeps the names alive. */
static DpsbpStatus read_keys(Value table, Keys *keys) {
  lua_State *lua = script_state(table.script);
  *keys = (Keys){0};
  TRY(value_table(table));
  if (!value_present(table)) return DPSBP_OK;
  if (!lua_checkstack(lua, 3)) return OUT_OF_MEMORY();
  const size_t border = lua_rawlen(lua, table.index);
  bool regular = true;
  for (lua_pushnil(lua); lua_next(lua, table.index); lua_pop(lua, 1)) {
    if (lua_type(lua, -2) == LUA_TSTRING && keys->named < MOST_KEYS &&
        strlen(lua_tostring(lua, -2)) == lua_rawlen(lua, -2))
      keys->names[keys->named++] = lua_tostring(lua, -2);
    else if (lua_isinteger(lua, -2) && (size_t)lua_tointeger(lua, -2) - 1 < border)
      keys->items++;
    else
      regular = false;
  }
  qsort((void *)keys->names, keys->named, sizeof *keys->names, by_name);
  if (regular && keys->items == border) return DPSBP_OK;
  return VALUE_FAIL(table, "must have at most %d named keys, and no nil among its items", MOST_KEYS);
}

static bool is_word(const char *text) {
  static const char *const reserved[] = {
      "and",   "break", "do",  "else", "elseif",   "end",  "false", "for",    "goto",   "if",    "in",
      "local", "nil",   "not", "or",   "function", "then", "true",  "repeat", "return", "until", "while"};
  for (size_t i = 0; i < COUNT(reserved); i++)
    if (strcmp(text, reserved[i]) == 0) return false;
  return names_check("", text) == DPSBP_OK && !strchr(text, '-');
}

static DpsbpStatus spell(Value value, int depth, Text *text);

static DpsbpStatus spell_table(Value table, int depth, Text *text) {
  Keys keys;
  if (depth > DEEPEST) return VALUE_FAIL(table, TOO_DEEP);
  TRY(read_keys(table, &keys));
  text_add(text, "{");
  for (size_t i = 0; i < keys.items + keys.named; i++) {
    const char *name = i < keys.items ? NULL : keys.names[i - keys.items];
    text_add(text, i ? "," : "");
    if (name && is_word(name))
      text_printf(text, "%s=", name);
    else if (name)
      text_add(text, "["), text_add_c_string(text, name), text_add(text, "]=");
    const Value entry = name ? value_field(table, name) : value_item(table, i);
    TRY(spell(entry, depth + 1, text));
    value_release(entry);
  }
  text_add(text, "}");
  return DPSBP_OK;
}

static DpsbpStatus spell(Value value, int depth, Text *text) {
  double number = 0;
  bool truth = false;
  const char *string = "";
  switch (value_type(value)) {
  case LUA_TTABLE: TRY(spell_table(value, depth, text)); break;
  case LUA_TNUMBER:
    TRY(value_number(value, &number));
    text_add(text, text_number(number).text);
    break;
  case LUA_TBOOLEAN:
    TRY(value_boolean(value, &truth));
    text_add(text, truth ? "true" : "false");
    break;
  case LUA_TSTRING:
    TRY(value_string(value, &string));
    (depth == 0 && is_word(string) ? text_add : text_add_c_string)(text, string);
    break;
  default:
    return VALUE_FAIL(value, "a function cannot be handed to a run; put it in the case, or give its text as "
                             "an item of set, as in { \"initial=function(x) ... end\" }");
  }
  if (text->length <= LONGEST_VALUE) return text_status(text);
  return VALUE_FAIL(value, "this is too long for a command line; put it in the case");
}

DpsbpStatus overrides_spell(Value value, Text *text) { return spell(value, 0, text); }

static DpsbpStatus list_under(Value table, const Keys *keys, const char *prefix, int depth, Assignment *list,
                              size_t most, size_t *count) {
  if (depth > DEEPEST) return VALUE_FAIL(table, TOO_DEEP);
  for (size_t i = 0; i < keys->named; i++) {
    Assignment next = {.value = value_field(table, keys->names[i])};
    Keys inner = {0};
    if (snprintf(next.key, sizeof next.key, "%s%s%s", prefix, depth ? "." : "", keys->names[i]) >= KEY_SIZE)
      return VALUE_FAIL(next.value, "no key of a case is this long; check its name");
    if (value_type(next.value) == LUA_TTABLE) TRY(read_keys(next.value, &inner));
    if (inner.named > 0 && inner.items == 0)
      TRY(list_under(next.value, &inner, next.key, depth + 1, list, most, count));
    else if (*count == most)
      return VALUE_FAIL(table, "has too many keys; give at most %zu", most);
    else
      list[(*count)++] = next;
  }
  return DPSBP_OK;
}

DpsbpStatus overrides_list(Value table, Assignment *list, size_t most, size_t *count) {
  Keys keys;
  *count = 0;
  TRY(read_keys(table, &keys));
  if (keys.items) return VALUE_FAIL(table, "has an entry without a name; write each as key = { values }");
  return list_under(table, &keys, "", 0, list, most, count);
}

static bool is_relative_path(const char *key, const char *value) {
  static const char *const references[] = {"equation", "operator", "time.method"};
  bool path = strcmp(key, "initial") == 0;
  for (size_t i = 0; i < COUNT(references); i++)
    path |= strcmp(key, references[i]) == 0 && catalogue_is_path(value);
  return path && *value != '/';
}

static DpsbpStatus add_word(Value source, Request *request, const char *key, const char *value) {
  if (request_add(&request->overrides, "%s%s%s", key, *key ? "=" : "", value) == DPSBP_OK) return DPSBP_OK;
  return VALUE_FAIL(source, "%s", dpsbp_error_message());
}

DpsbpStatus overrides_add(const Study *study, const Assignment *assignment, Request *request) {
  const char *string = NULL;
  Path path;
  if (value_type(assignment->value) == LUA_TSTRING) TRY(value_string(assignment->value, &string));
  const bool relative = string && is_relative_path(assignment->key, string);
  if (relative) TRY(path_join(&path, study->folder.text, string));
  Text text = {0};
  if (relative) text_add_c_string(&text, path.text);
  DpsbpStatus status = relative ? text_status(&text) : overrides_spell(assignment->value, &text);
  if (status == DPSBP_OK) status = add_word(assignment->value, request, assignment->key, text_string(&text));
  text_free(&text);
  return status;
}

static DpsbpStatus add_named(const Study *study, Value table, const Keys *keys, Request *request) {
  Assignment list[MOST_KEYS];
  size_t count = 0;
  TRY(list_under(table, keys, "", 0, list, COUNT(list), &count));
  for (size_t i = 0; i < count; i++) TRY(overrides_add(study, &list[i], request));
  return DPSBP_OK;
}

static DpsbpStatus add_table(const Study *study, Value table, int *tables, Request *request) {
  Keys keys;
  if (++*tables > MOST_TABLES_OF_A_SET) return VALUE_FAIL(table, TOO_DEEP);
  TRY(read_keys(table, &keys));
  for (size_t i = 0; i < keys.items; i++) {
    const Value item = value_item(table, i);
    const char *word = "";
    if (value_type(item) != LUA_TTABLE) TRY(value_string(item, &word));
    TRY(value_type(item) == LUA_TTABLE ? add_table(study, item, tables, request)
                                       : add_word(item, request, "", word));
    value_release(item);
  }
  return add_named(study, table, &keys, request);
}

DpsbpStatus overrides_add_table(const Study *study, Value table, Request *request) {
  return add_table(study, table, &(int){0}, request);
}
