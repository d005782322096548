/* {"x": [...], "h": [...], "d_plus": [[...]], "d_minus": [[...]]}, or other keys of sheet.h. */
#include "generator/import/readers.h"

#include "common/names.h"
#include "common/text.h"

#include <jansson.h>
#include <math.h>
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

/* A table that cannot be read may have a key that is misspelt. */
static DpsbpStatus explain_missing(json_t *root, DpsbpStatus status) {
  const char *key = NULL;
  const json_t *value = NULL;
  if (!strstr(dpsbp_error_message(), " is missing")) return status;
  json_object_foreach(root, key, value) {
    const char *meant = names_nearest(key, key_names, KEY_COUNT);
    if (meant && json_is_array(value) && !json_object_get(root, meant))
      return FAIL(DPSBP_BAD_INPUT, "the key \"%s\" is missing; rename \"%.40s\"", meant, key);
  }
  return status;
}

static DpsbpStatus read_digits(const json_t *value, int32_t *digits) {
  double number = 0;
  if (!json_is_string(value) || !text_to_number(json_string_value(value), &number) ||
      number != floor(number) || number < TABLE_FEWEST_DIGITS || number > TABLE_MOST_DIGITS)
    return FAIL(DPSBP_BAD_INPUT, "digits: give a whole number from %d to %d, or leave the key out",
                TABLE_FEWEST_DIGITS, TABLE_MOST_DIGITS);
  *digits = (int32_t)number;
  return DPSBP_OK;
}

static bool is_square(const json_t *rows) {
  return json_array_size(rows) > 0 && json_array_size(rows) == json_array_size(json_array_get(rows, 0));
}

/* In version 1, other keys beside a whole D+ and D- may hold anything. */
static DpsbpStatus collect(json_t *root, Sheet sheets[KEY_COUNT], int32_t *digits) {
  const json_t *version = json_object_get(root, "format_version"), *stated = json_object_get(root, "digits");
  const char *text = !version ? "1" : json_is_string(version) ? json_string_value(version) : "";
  double number = 0;
  TRY(check_version(text));
  const bool first = text_to_number(text, &number) && number == TABLE_FIRST_VERSION &&
                     is_square(json_object_get(root, "d_plus")) && json_object_get(root, "d_minus") &&
                     json_object_get(root, "x");
  if (stated && !first) TRY(read_digits(stated, digits));
  for (Key key = 0; key < (first ? KEY_D : KEY_COUNT); key++) {
    const json_t *list = json_object_get(root, key_names[key]);
    if (list) TRY(add_rows(&sheets[key], key_names[key], list));
  }
  return DPSBP_OK;
}

DpsbpStatus json_read_table(char *text, Table *table) {
  json_t *root = NULL;
  TRY(parse(text, &root));
  Sheet sheets[KEY_COUNT] = {0};
  int32_t digits = 0;
  DpsbpStatus status = collect(root, sheets, &digits);
  if (status == DPSBP_OK) status = sheets_to_table(sheets, table);
  if (status == DPSBP_OK)
    table->digits = digits;
  else
    status = explain_missing(root, status);
  sheets_free(sheets);
  json_decref(root);
  return status;
}
