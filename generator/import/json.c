/* {"x": [...], "h": [...], "d_plus": [[...]], "d_minus": [[...]]} */
#include "generator/import/readers.h"

#include "common/names.h"
#include "common/text.h"

#include <jansson.h>
#include <string.h>

static size_t string_length(const char *quote) {
  size_t n = 1;
  while (quote[n] != '\0' && quote[n] != '"') n += quote[n] == '\\' && quote[n + 1] != '\0' ? 2 : 1;
  return n + (quote[n] == '"');
}

/* Jansson would round each number to a double and forget its digits, so it gets them as strings. Bare
 * fractions and NaN come along, to be read or refused by name. */
static void quote_numbers(Text *quoted, const char *at) {
  while (*at != '\0') {
    const size_t word = strcspn(at, "\"[]{}:, \t\n\\");
    const size_t length = *at == '"' ? string_length(at) : word > 0 ? word : 1;
    const char *quote = word > 0 && strchr("+-.0123456789NI", *at) ? "\"" : "";
    text_add(quoted, quote);
    text_add_bytes(quoted, at, length);
    text_add(quoted, quote);
    at += length;
  }
}

static DpsbpStatus parse(const char *text, json_t **root) {
  Text quoted = {0};
  quote_numbers(&quoted, text);
  DpsbpStatus status = text_status(&quoted);
  json_error_t error;
  if (status == DPSBP_OK) *root = json_loads(text_string(&quoted), JSON_REJECT_DUPLICATES, &error);
  if (status == DPSBP_OK && !*root)
    status = FAIL(DPSBP_BAD_INPUT, "line %d: %s; mend the JSON there", error.line, error.text);
  text_free(&quoted);
  return status;
}

static DpsbpStatus add_row(Sheet *sheet, const char *key, const json_t *list, size_t row) {
  for (size_t column = 0; column < json_array_size(list); column++) {
    const char *text = json_string_value(json_array_get(list, column));
    if (!text)
      return FAIL(DPSBP_BAD_INPUT, "%s: item %zu of row %zu is not a number; write it like -0.25 or \"-1/4\"",
                  key, column + 1, row + 1);
    TRY(sheet_add(sheet, (Cell){.text = text, .row = (int32_t)row, .column = (int32_t)column}));
  }
  return DPSBP_OK;
}

static DpsbpStatus add_rows(Sheet *sheet, const char *key, const json_t *list) {
  if (!json_is_array(list)) return FAIL(DPSBP_BAD_INPUT, "%s is not a list; write it in [ ]", key);
  const json_t *first = json_array_get(list, 0);
  if (!json_is_array(first)) return add_row(sheet, key, list, 0);
  for (size_t row = 0; row < json_array_size(list); row++) {
    const json_t *items = json_array_get(list, row);
    if (json_array_size(items) != json_array_size(first))
      return FAIL(DPSBP_BAD_INPUT, "%s: row %zu has %zu entries, but row 1 has %zu; write the zeros too", key,
                  row + 1, json_array_size(items), json_array_size(first));
    TRY(add_row(sheet, key, items, row));
  }
  return DPSBP_OK;
}

static DpsbpStatus explain_missing(json_t *root, Part part) {
  const char *key = NULL;
  const json_t *value = NULL;
  json_object_foreach(root, key, value) {
    const char *meant = names_nearest(key, part_names, PART_COUNT);
    if (meant && strcmp(meant, part_names[part]) == 0)
      return FAIL(DPSBP_BAD_INPUT, "the key \"%s\" is missing; rename \"%.40s\"", meant, key);
  }
  return FAIL(DPSBP_BAD_INPUT, "the key \"%s\" is missing; give an object with x, h, d_plus and d_minus",
              part_names[part]);
}

static DpsbpStatus collect(json_t *root, Sheet sheets[PART_COUNT]) {
  const json_t *version = json_object_get(root, "format_version");
  if (version) TRY(check_version(json_is_string(version) ? json_string_value(version) : ""));
  for (Part part = 0; part < PART_COUNT; part++) {
    const json_t *list = json_object_get(root, part_names[part]);
    if (!list) return explain_missing(root, part);
    TRY(add_rows(&sheets[part], part_names[part], list));
  }
  return DPSBP_OK;
}

DpsbpStatus json_read_table(char *text, Table *table) {
  json_t *root = NULL;
  TRY(parse(text, &root));
  Sheet sheets[PART_COUNT] = {0};
  DpsbpStatus status = collect(root, sheets);
  if (status == DPSBP_OK) status = sheets_to_table(sheets, table);
  sheets_free(sheets);
  json_decref(root);
  return status;
}
