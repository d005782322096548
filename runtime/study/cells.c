#include "runtime/study/cells.h"

#include "runtime/output/summary.h"

enum { MOST_COLUMNS = 64, MOST_ROWS = 1000000, LONGEST_CELL = 1000, USUAL_DIGITS = 6 };

static DpsbpStatus add_cell(Value value, json_t *values) {
  lua_State *lua = script_state(value.script);
  const char *string = "";
  if (value_type(value) == LUA_TNUMBER) {
    json_array_append_new(values, summary_number(lua_tonumber(lua, value.index)));
  } else if (value_type(value) == LUA_TBOOLEAN) {
    json_array_append_new(values, json_boolean(lua_toboolean(lua, value.index)));
  } else if (value_type(value) == LUA_TSTRING && lua_rawlen(lua, value.index) <= LONGEST_CELL) {
    TRY(value_string(value, &string));
    json_array_append_new(values, summary_string(string));
  } else {
    return VALUE_FAIL(value, "must be a number, a boolean, or a string of at most %d bytes", LONGEST_CELL);
  }
  value_release(value);
  return DPSBP_OK;
}

static DpsbpStatus add_figure(Study *study, Value key, const Job *job, json_t *values) {
  const char *keys = "";
  json_t *figure = NULL;
  TRY(value_string(key, &keys));
  if (figures_get(study, job, keys, &figure) != DPSBP_OK) return VALUE_FAIL(key, "%s", dpsbp_error_message());
  if (json_is_object(figure) || json_is_array(figure))
    return VALUE_FAIL(key, "%s holds several figures; name one, as in %s%s%s", keys, keys,
                      json_is_array(figure) ? "[1]" : ".",
                      json_object_size(figure) ? json_object_iter_key(json_object_iter(figure)) : "");
  json_array_append_new(values, figure ? json_incref(figure) : json_null());
  return DPSBP_OK;
}

static int push_name(lua_State *lua) {
  lua_pushstring(lua, path_name(((const Job *)lua_touserdata(lua, 1))->name));
  return 1;
}

static DpsbpStatus add_result(Study *study, Value function, const Job *job, json_t *values) {
  Value value;
  study_look_at(study, study->current);
  TRY(script_protect(study->script, push_name, (void *)job, &value));
  DpsbpStatus status = script_call_pushed(function, 1, &value);
  if (status == DPSBP_OK) status = add_cell(value, values);
  if (status == DPSBP_OK || !study->lacking) return status;
  json_array_append_new(values, json_null());
  return DPSBP_OK;
}

static DpsbpStatus read_values(Study *study, Value source, Jobs jobs, json_t *values) {
  if (value_type(source) == LUA_TTABLE) {
    size_t rows = 0;
    TRY(value_list(source, 0, MOST_ROWS, &rows));
    for (size_t i = 0; i < rows; i++) TRY(add_cell(value_item(source, i), values));
    return DPSBP_OK;
  }
  if (value_type(source) != LUA_TSTRING && value_type(source) != LUA_TFUNCTION)
    return VALUE_FAIL(source, "must be the key of a figure, a function of a run, or a list of values");
  if (jobs.count == 0)
    return VALUE_FAIL(source, "this needs runs; add runs = \"NAME\" beside the table or plot");
  for (size_t i = 0; i < jobs.count; i++)
    TRY((value_type(source) == LUA_TSTRING ? add_figure : add_result)(study, source, &jobs.first[i], values));
  return DPSBP_OK;
}

DpsbpStatus cells_read_column(Study *study, Value column, Jobs jobs, json_t *columns) {
  const bool full = value_type(column) == LUA_TTABLE;
  const char *heading = "";
  int32_t digits = USUAL_DIGITS;
  if (!full && value_type(column) != LUA_TSTRING)
    return VALUE_FAIL(column, "must be the key of a figure, or { heading, values }");
  if (full) TRY(value_list(column, 2, 3, NULL));
  TRY(value_string(full ? value_item(column, 0) : column, &heading));
  TRY(value_integer(value_item(column, 2), 1, 17, &digits));
  json_t *values = json_array();
  if (json_array_append_new(columns, json_pack("{s:o, s:o, s:i}", "heading", summary_string(heading),
                                               "values", values, "digits", digits)) != 0)
    return OUT_OF_MEMORY();
  TRY(read_values(study, full ? value_item(column, 1) : column, jobs, values));
  if (json_array_size(values) == cells_rows(columns)) return DPSBP_OK;
  return VALUE_FAIL(column, "has %zu values, and the first column %zu; give each as many",
                    json_array_size(values), cells_rows(columns));
}

DpsbpStatus cells_read(Study *study, Value list, size_t least, Jobs jobs, json_t *columns) {
  size_t count = 0;
  TRY(value_list(list, least, MOST_COLUMNS, &count));
  for (size_t i = 0; i < count; i++) {
    TRY(cells_read_column(study, value_item(list, i), jobs, columns));
    if (cells_rows(columns) > MOST_ROWS / count)
      return VALUE_FAIL(list, "has more than %d values in all; show fewer", MOST_ROWS);
  }
  return DPSBP_OK;
}

const char *cells_heading(const json_t *columns, size_t column) {
  const char *heading = json_string_value(json_object_get(json_array_get(columns, column), "heading"));
  return heading ? heading : "";
}

size_t cells_rows(const json_t *columns) {
  return json_array_size(json_object_get(json_array_get(columns, 0), "values"));
}

const json_t *cells_at(const json_t *columns, size_t column, size_t row) {
  return json_array_get(json_object_get(json_array_get(columns, column), "values"), row);
}

void cells_describe(const json_t *value, int digits, Text *text) {
  if (json_is_integer(value))
    text_printf(text, "%lld", json_integer_value(value));
  else if (json_is_real(value))
    text_printf(text, "%.*g", digits, json_real_value(value));
  else if (json_is_boolean(value))
    text_add(text, json_is_true(value) ? "yes" : "no");
  else
    text_add(text, json_is_string(value) ? json_string_value(value) : "–");
}
